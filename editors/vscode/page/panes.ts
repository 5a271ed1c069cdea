// A pane for each graph of a scene.

import type { Graph, Scene } from "../src/protocol";
import { html } from "./dom";
import { automatonDiagram, observerDiagram } from "./graphs";
import { Pane, type Drawer } from "./pane";

export const panes = html("div", { class: "panes" });

/** By title, so that a graph keeps its zoom from step to step. */
let open = new Map<string, Pane>();

function caption(whole: string, { nodes, complete }: Graph<unknown>, noun: string): string {
  if (complete) return whole;
  return nodes.length === 0 ? "too large to draw" : `too large to draw whole: ${nodes.length} ${noun} around here`;
}

export function showPanes({ automata, observer, slots }: Scene): void {
  const graphs = automata.map((picture): [string, Drawer, string] => {
    const whole = picture.cells
      ? "the first index runs across, the second down"
      : slots > 1
        ? ""
        : "what really happens";
    const draw: Drawer = (isEnlarged) => automatonDiagram(picture, slots > 1 && !isEnlarged);
    return [slots > 1 ? picture.name : "System", draw, caption(whole, picture, "states")];
  });
  if (observer) {
    graphs.push([
      "Observer",
      () => observerDiagram(observer),
      caption("what the intruder can tell", observer, "estimates"),
    ]);
  }
  open = new Map(graphs.map(([title]) => [title, open.get(title) ?? new Pane(title)]));
  const elements = [...open.values()].map(({ element }) => element);
  if (elements.length !== panes.children.length || elements.some((element, at) => element !== panes.children[at])) {
    panes.replaceChildren(...elements);
  }
  for (const [title, draw, words] of graphs) open.get(title)?.show(draw, words);
}
