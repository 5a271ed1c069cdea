// The graphs of a scene, as diagrams.

import type { Edge, Graph, Label, ObserverNode, Picture, Source } from "../src/protocol";
import type { Diagram, Item } from "./diagram";
import { classes } from "./dom";
import { send } from "./host";
import { litTitle, stateText } from "./names";

const WRAP_AT = 22;
const CLAUSE_WIDTH = 30;
const MOST_CLAUSE_LINES = 3;
/** A grid has room for the labels of the last move, if it is one of so few. */
const MOST_GRID_LABELS = 2;

/** A brief one leaves guards, assignments and masks to the tooltips. */
export function automatonDiagram({ nodes, edges, cells }: Picture, isBrief: boolean): Diagram {
  const stems = new Set(nodes.flatMap(({ name }) => /^.*\[/.exec(name) ?? []));
  const isCrowded = edges.filter(({ labels }) => labels.some(isNow)).length > MOST_GRID_LABELS;
  const onGrid = (edge: Edge): Diagram["edges"][number] => ({
    ...diagramEdge(edge),
    labels: edge.labels.filter((label) => !isCrowded && isNow(label)).map(diagramLabel),
  });
  return {
    nodes: nodes.map((node) => {
      const { secret, neutral, possible, current, exposed, cut } = node;
      const name = cells && stems.size === 1 ? node.name.replace(/^.*\[(.*)\]"?$/, "$1") : node.name;
      return {
        lines: [stateText({ ...node, name })],
        class: classes({ secret, neutral, possible, current, exposed }),
        title: litTitle(node),
        action: opener(node.sources),
        // Arrows into every cell would hide the floor.
        initial: node.initial && !(cells && nodes.every(({ initial }) => initial)),
        cut,
        current,
        exposed,
      };
    }),
    edges: edges.map(cells ? onGrid : isBrief ? briefEdge : diagramEdge),
    cells,
  };
}

const isNow = ({ taken }: Label): boolean => taken === "now";

export function observerDiagram({ nodes, edges }: Graph<ObserverNode>): Diagram {
  return {
    nodes: nodes.map(({ states, size, initial, cut, current, exposed, observation }) => {
      const more = size > states.length ? [`+${size - states.length} more`] : [];
      const names = [...states.map(stateText), ...more];
      return {
        lines: wrapped(names, ",", WRAP_AT),
        class: classes({ possible: current, current, exposed }),
        title: `${names.join(", ")}${exposed ? ": gives the secret away" : ""}`,
        action: observation ? () => send({ kind: "goTo", position: { observation } }) : undefined,
        initial,
        cut,
        current,
        exposed,
      };
    }),
    edges: edges.map(diagramEdge),
    cells: null,
  };
}

function diagramEdge({ source, target, labels, more }: Edge): Diagram["edges"][number] {
  const rest = { lines: [`+${more} more`], class: "", title: `${more} more events`, action: undefined };
  const now = labels.some(isNow);
  return {
    source,
    target,
    class: classes({
      silent: labels.every(({ silent }) => silent),
      now,
      earlier: !now && labels.some(({ taken }) => taken),
    }),
    title: labels.map((label) => diagramLabel(label).title).join("\n"),
    labels: [...labels.map(diagramLabel), ...(more > 0 ? [rest] : [])],
  };
}

function briefEdge(edge: Edge): Diagram["edges"][number] {
  const whole = diagramEdge(edge);
  const labels = [...new Set(edge.labels.map(({ name }) => name))].flatMap((name) => {
    const alike = edge.labels.filter((label) => label.name === name);
    const label = alike.find(isNow) ?? alike[0];
    const title = alike.map((it) => diagramLabel(it).title).join("\n");
    const clause = label?.clause?.replace(/ .*/, "…");
    return label ? [{ ...diagramLabel(label), lines: [clause ? `${name} ${clause}` : name], title }] : [];
  });
  return { ...whole, labels: [...labels, ...whole.labels.slice(edge.labels.length)] };
}

function diagramLabel({ name, silent, mask, clause, taken, sources }: Label): Item {
  const lines = wrapped(clause?.split(" ") ?? [], "", CLAUSE_WIDTH);
  if (lines.length > MOST_CLAUSE_LINES) lines.splice(MOST_CLAUSE_LINES - 1, Infinity, "…");
  return {
    lines: [mask === null ? name : `${name} as ${mask}`, ...lines],
    class: classes({ silent, now: taken === "now", untaken: taken === null }),
    title: `${[name, clause ?? []].flat().join(" ")}: ${silent ? "not seen" : mask === null ? "seen" : `seen as ${mask}`}`,
    action: opener(sources),
  };
}

function opener(sources: Source[]): (() => void) | undefined {
  return sources.length > 0 ? () => send({ kind: "openSource", sources }) : undefined;
}

function wrapped(names: string[], comma: string, width: number): string[] {
  const lines: string[] = [];
  for (const name of names) {
    const last = lines.pop();
    if (last === undefined) lines.push(name);
    else if (last.length + name.length < width) lines.push(`${last}${comma} ${name}`);
    else lines.push(last + comma, name);
  }
  return lines;
}
