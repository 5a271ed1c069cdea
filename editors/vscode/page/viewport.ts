import { svg } from "./dom";
import type { Point, Size } from "./geometry";

const MARGIN = 20;
const LARGEST_FIT = 1.15;
const SMALLEST_LEGIBLE = 0.62;
const [LEAST_ZOOM, MOST_ZOOM] = [0.05, 4];
/** A pointer that moves further than this is dragging, not clicking. */
const DRAG_THRESHOLD = 4;

/** A window on a picture, which pans by dragging and zooms by the wheel. */
export class Viewport {
  readonly content = svg("g", { class: "content" });
  readonly element = svg("svg", { class: "viewport" }, this.content);
  private scale = 1;
  private offset: Point = { x: 0, y: 0 };

  constructor() {
    this.element.addEventListener("pointerdown", (event) => this.drag(event));
    this.element.addEventListener("wheel", (event) => {
      event.preventDefault();
      const { left, top } = this.element.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)), {
        x: event.clientX - left,
        y: event.clientY - top,
      });
    });
  }

  /** The scale at which the whole of a picture shows. */
  fittingScale({ width, height }: Size): number {
    const { clientWidth, clientHeight } = this.element;
    const scale = Math.min(clientWidth / (width + 2 * MARGIN), clientHeight / (height + 2 * MARGIN), LARGEST_FIT);
    return Math.max(scale, LEAST_ZOOM);
  }

  fit(picture: Size): void {
    this.centre({ x: picture.width / 2, y: picture.height / 2 }, this.fittingScale(picture));
  }

  /** Shows the whole picture or, where that would be too small to read, the part around a point. */
  frame(picture: Size, focus: Point | undefined): void {
    if (!focus || this.fittingScale(picture) >= SMALLEST_LEGIBLE) {
      this.fit(picture);
      return;
    }
    const within = (at: number, length: number, room: number): number => {
      const half = room / SMALLEST_LEGIBLE / 2 - MARGIN;
      return length < 2 * half ? length / 2 : Math.max(half, Math.min(length - half, at));
    };
    const { clientWidth, clientHeight } = this.element;
    const point = { x: within(focus.x, picture.width, clientWidth), y: within(focus.y, picture.height, clientHeight) };
    this.centre(point, SMALLEST_LEGIBLE);
  }

  /** Pans only if the point is out of sight. */
  reveal(point: Point): void {
    const [x, y] = [point.x * this.scale + this.offset.x, point.y * this.scale + this.offset.y];
    const inside = (at: number, room: number): boolean => at >= MARGIN * this.scale && at <= room - MARGIN * this.scale;
    if (!inside(x, this.element.clientWidth) || !inside(y, this.element.clientHeight)) this.centre(point, this.scale);
  }

  zoom(factor: number, about: Point = this.middle()): void {
    const scale = Math.max(LEAST_ZOOM, Math.min(MOST_ZOOM, this.scale * factor));
    const ratio = scale / this.scale;
    this.place(scale, {
      x: about.x - (about.x - this.offset.x) * ratio,
      y: about.y - (about.y - this.offset.y) * ratio,
    });
  }

  private middle(): Point {
    return { x: this.element.clientWidth / 2, y: this.element.clientHeight / 2 };
  }

  private centre({ x, y }: Point, scale: number): void {
    const middle = this.middle();
    this.place(scale, { x: middle.x - x * scale, y: middle.y - y * scale });
  }

  private place(scale: number, offset: Point): void {
    [this.scale, this.offset] = [scale, offset];
    this.content.setAttribute("transform", `translate(${offset.x} ${offset.y}) scale(${scale})`);
  }

  private drag(press: PointerEvent): void {
    if (press.button !== 0) return;
    const origin = this.offset;
    this.element.onpointermove = ({ clientX, clientY, buttons, pointerId }) => {
      const [x, y] = [clientX - press.clientX, clientY - press.clientY];
      if (buttons === 0) {
        this.element.onpointermove = null;
      } else if (this.element.hasPointerCapture(pointerId) || Math.hypot(x, y) > DRAG_THRESHOLD) {
        // Capturing also keeps the release from counting as a click on a node.
        this.element.setPointerCapture(pointerId);
        this.place(this.scale, { x: origin.x + x, y: origin.y + y });
      }
    };
  }
}
