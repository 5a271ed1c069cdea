// Measures a graph for Graphviz, and draws it where Graphviz put it.

import type { Cell } from "../src/protocol";
import { svg } from "./dom";
import type { Layout, Outline, Point, Route, Size } from "./geometry";

/** Something written in the picture, which a click may act on. */
export interface Item {
  lines: string[];
  class: string;
  title: string;
  action: (() => void) | undefined;
}

export interface DiagramNode extends Item {
  initial: boolean;
  /** It gets dots, for the edges that are left out. */
  cut: boolean;
  /** It gets a ring. */
  current: boolean;
  /** It gets a badge. */
  exposed: boolean;
}

export interface Diagram {
  nodes: DiagramNode[];
  edges: { source: number; target: number; class: string; title: string; labels: Item[] }[];
  /** Where it is a grid. */
  cells: Cell[] | null;
}

const FONT_SIZE = 13;
const LINE_HEIGHT = 17;
const RING_GAP = 4;
const ENTRY_LENGTH = 22;
const ARROW_HALF_WIDTH = 3.6;

const ruler = document.createElement("canvas").getContext("2d");

function measure(lines: string[]): Size {
  const widths = lines.map((line) => ruler?.measureText(line).width ?? line.length * FONT_SIZE);
  return { width: Math.ceil(Math.max(0, ...widths)), height: lines.length * LINE_HEIGHT };
}

export function outline({ nodes, edges, cells }: Diagram): Outline {
  const family = getComputedStyle(document.body).getPropertyValue("--vscode-editor-font-family");
  if (ruler) ruler.font = `bold ${FONT_SIZE}px ${family}`;
  const padding = cells ? { width: 10, height: 9 } : { width: 22, height: 15 };
  return {
    nodes: nodes.map(({ lines, initial }) => {
      const { width, height } = measure(lines);
      return { width: Math.max(width + padding.width, 34), height: height + padding.height, initial };
    }),
    edges: edges.map(({ source, target, labels }) => {
      const { width, height } = measure(cells ? [] : labels.flatMap((label) => label.lines));
      return { source, target, width: width + 10, height: height + 2 };
    }),
  };
}

export function draw(diagram: Diagram, sizes: Outline, layout: Layout): SVGGElement[] {
  const edges = diagram.edges.flatMap((edge, index) => {
    const route = layout.routes[index];
    if (!route) return [];
    let top = route.label.y - (edge.labels.flatMap(({ lines }) => lines).length * LINE_HEIGHT) / 2;
    const labels = edge.labels.map((label) => {
      const height = label.lines.length * LINE_HEIGHT;
      top += height;
      return item(label, "label", { x: route.label.x, y: top - height / 2 }, [], []);
    });
    return [svg("g", { class: `edge ${edge.class}` }, svg("title", {}, edge.title), ...arrow(route), ...labels)];
  });
  const nodes = diagram.nodes.flatMap((node, index) => {
    const [centre, size] = [layout.centres[index], sizes.nodes[index]];
    return centre && size ? [drawNode(node, centre, size)] : [];
  });
  // On a grid, a label has no room of its own.
  return diagram.cells ? [...nodes, ...edges] : [...edges, ...nodes];
}

function drawNode(node: DiagramNode, centre: Point, { width, height }: Size): SVGGElement {
  const box = (name: string, gap: number): SVGRectElement => {
    const [x, y] = [-width / 2 - gap, -height / 2 - gap];
    return svg("rect", { class: name, x, y, width: -2 * x, height: -2 * y, rx: 11 + gap });
  };
  const behind: SVGElement[] = [box("body", 0)];
  if (node.current) behind.unshift(box("ring", RING_GAP));
  if (node.initial) {
    // From the upper left, because edges come in level or from straight above.
    const tip = { x: -width / 2 + 1, y: -height / 2 + 1 };
    const along = (distance: number): Point => ({ x: tip.x - distance * 0.8, y: tip.y - distance * 0.6 });
    behind.push(
      svg("g", { class: "entry" }, ...arrow({ curve: [along(ENTRY_LENGTH), along(8), along(8), along(8)], tip })),
    );
  }
  if (node.cut) behind.push(svg("g", { class: "cut" }, svg("text", { x: width / 2 + 8, y: height / 2 - 2 }, "…")));
  const corner = `translate(${width / 2 - 2} ${-height / 2 + 1})`;
  const badge = svg("g", { class: "badge", transform: corner }, svg("circle", { r: 8 }), svg("text", {}, "!"));
  return item(node, "node", centre, behind, node.exposed ? [badge] : []);
}

function item(
  { lines, title, action, class: look }: Item,
  kind: string,
  at: Point,
  behind: SVGElement[],
  inFront: SVGElement[],
): SVGGElement {
  const text = lines.map((line, row) => svg("text", { y: (row - (lines.length - 1) / 2) * LINE_HEIGHT }, line));
  const role = action ? { role: "button", tabindex: kind === "node" ? 0 : -1 } : { role: "img" };
  const attributes = {
    class: `${kind} ${look}`,
    transform: `translate(${at.x} ${at.y})`,
    "font-size": FONT_SIZE,
    ...role,
  };
  const group = svg("g", attributes, svg("title", {}, title), ...behind, ...text, ...inFront);
  group.addEventListener("click", () => action?.());
  group.addEventListener("keydown", ({ key }) => {
    if (key === "Enter" || key === " ") action?.();
  });
  return group;
}

function arrow({ curve, tip }: Omit<Route, "label">): SVGElement[] {
  const pair = ({ x, y }: Point): string => `${x},${y}`;
  const [start = tip, ...rest] = curve;
  const base = rest.at(-1) ?? start;
  const scale = ARROW_HALF_WIDTH / (Math.hypot(tip.x - base.x, tip.y - base.y) || 1);
  const wing = (side: number): Point => ({
    x: base.x + side * scale * (tip.y - base.y),
    y: base.y - side * scale * (tip.x - base.x),
  });
  return [
    svg("path", { d: `M${pair(start)} C${rest.map(pair).join(" ")}` }),
    svg("polygon", { points: [tip, wing(1), wing(-1)].map(pair).join(" ") }),
  ];
}
