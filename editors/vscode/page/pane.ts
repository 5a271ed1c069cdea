import { draw, outline, type Diagram } from "./diagram";
import { html, iconButton, setChildren } from "./dom";
import { enlarger } from "./enlarge";
import type { Layout, LayoutReply, Outline } from "./geometry";
import { gridLayout } from "./grid";
import { layOut } from "./layouter";
import { Viewport } from "./viewport";

const ZOOM_STEP = 1.3;
/** The title and the margins. */
const FRAME_HEIGHT = 76;
/** Large graphs all ask for the same, so that the panes stay still from step to step. */
const MOST_WANTED_HEIGHT = 300;

/** A graph that has the whole panel has room to say more. */
export type Drawer = (isEnlarged: boolean) => Diagram;

/** A titled graph. It is laid out again only when its shape changes, so stepping leaves it still. */
export class Pane {
  readonly element: HTMLElement;
  private readonly caption = html("span", { class: "caption" });
  private readonly viewport = new Viewport();
  private diagram: Diagram = { nodes: [], edges: [], cells: null };
  private shape = "";
  private isEnlarged = false;
  private showAgain: (() => void) | undefined;
  private sizes: Outline = { nodes: [], edges: [] };
  private layouts: Layout[] = [];
  private layout: Layout | undefined;

  constructor(title: string) {
    const { viewport } = this;
    const tools = [
      iconButton("zoomOut", "Zoom out", () => viewport.zoom(1 / ZOOM_STEP)),
      iconButton("zoomIn", "Zoom in", () => viewport.zoom(ZOOM_STEP)),
      iconButton("fit", "Show all", () => this.layout && viewport.fit(this.layout)),
      enlarger(() => this.element),
    ];
    const header = html("header", {}, html("h2", {}, title), this.caption, ...tools);
    this.element = html("section", { class: "pane", "aria-label": title }, header, viewport.element);
    new ResizeObserver(() => {
      if (this.isEnlarged !== this.element.classList.contains("whole")) this.showAgain?.();
      this.arrange();
    }).observe(this.element);
  }

  show(drawer: Drawer, caption: string): void {
    this.showAgain = () => this.show(drawer, caption);
    this.isEnlarged = this.element.classList.contains("whole");
    const diagram = drawer(this.isEnlarged);
    const sizes = outline(diagram);
    const shape = JSON.stringify([sizes, diagram.cells]);
    const sameShape = shape === this.shape;
    [this.diagram, this.sizes, this.shape] = [diagram, sizes, shape];
    this.element.classList.toggle("grid", diagram.cells !== null);
    this.caption.textContent = this.caption.title = caption;
    if (sameShape) {
      this.paint();
      const focus = this.layout?.centres[this.focus()];
      if (focus) this.viewport.reveal(focus);
      return;
    }
    [this.layouts, this.layout] = [[], undefined];
    this.element.ariaBusy = "true";
    if (diagram.cells) this.accept({ layouts: [gridLayout(sizes, diagram.cells)] });
    else layOut(sizes, () => shape === this.shape, this.accept.bind(this));
  }

  private accept(reply: LayoutReply): void {
    if ("layouts" in reply) this.layouts = reply.layouts;
    else this.caption.textContent = `Graphviz could not draw this: ${reply.error}`;
    this.viewport.content.replaceChildren();
    this.askForRoom();
    this.arrange();
    this.element.ariaBusy = "false";
  }

  /** Panes share the room by what their graphs need. */
  private askForRoom(): void {
    const wanted = Math.min(MOST_WANTED_HEIGHT, ...this.layouts.map(({ height }) => height + FRAME_HEIGHT));
    this.element.style.setProperty("--wanted-height", String(wanted));
    this.element.style.setProperty("--wanted-width", String(Math.min(...this.layouts.map(({ width }) => width))));
  }

  /** The node to keep in sight. */
  private focus(): number {
    const current = this.diagram.nodes.findIndex((node) => node.current);
    return current >= 0 ? current : this.diagram.nodes.findIndex((node) => node.class.includes("possible"));
  }

  /** Takes the layout that shows largest in the room that there is. */
  private arrange(): void {
    const scale = (layout: Layout): number => this.viewport.fittingScale(layout);
    [this.layout] = this.layouts.toSorted((a, b) => scale(b) - scale(a));
    this.paint();
    if (this.layout) this.viewport.frame(this.layout, this.layout.centres[this.focus()]);
  }

  private paint(): void {
    if (this.layout) setChildren(this.viewport.content, draw(this.diagram, this.sizes, this.layout));
  }
}
