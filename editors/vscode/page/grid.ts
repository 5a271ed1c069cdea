// Lays out a graph whose nodes have their places on a grid. It needs no Graphviz.

import type { Cell } from "../src/protocol";
import type { Layout, Outline, Point, Route, Size } from "./geometry";

const GAP = { x: 26, y: 24 };
const HEAD = 6;
/** Keeps the two directions between neighbours apart. */
const SIDE_STEP = 4;
const BEND = 0.2;

const moved = (from: Point, along: Point, by: number): Point => ({
  x: from.x + along.x * by,
  y: from.y + along.y * by,
});

function direction(from: Point, to: Point): Point {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  return { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** Where the way from a node's centre to a point leaves its box. */
function border(centre: Point, { width, height }: Size, towards: Point): Point {
  const along = direction(centre, towards);
  return moved(centre, along, 1 + Math.min(width / 2 / Math.abs(along.x), height / 2 / Math.abs(along.y)));
}

function loop({ x, y }: Point, { width, height }: Size): Route {
  const at = (right: number, down: number): Point => ({ x: x + width / 2 + right, y: y + height / 2 + down });
  return { curve: [at(0, -6), at(15, -2), at(8, 17), at(-5, 6)], tip: at(-8, 1), label: at(10, 20) };
}

/** An edge that passes other cells bends, so as not to seem to stop at them. */
function line(from: Point, fromSize: Size, to: Point, toSize: Size, isFar: boolean): Route {
  const along = direction(from, to);
  const across = { x: -along.y, y: along.x };
  const [a, b] = [moved(from, across, SIDE_STEP), moved(to, across, SIDE_STEP)];
  const bend = isFar ? BEND * Math.hypot(b.x - a.x, b.y - a.y) : 0;
  const middle = moved({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, across, bend);
  const [start, tip] = [border(a, fromSize, middle), border(b, toSize, middle)];
  const end = moved(tip, direction(tip, middle), HEAD);
  return { curve: [start, middle, middle, end], tip, label: moved(middle, across, isFar ? -bend / 4 : 14) };
}

export function gridLayout({ nodes, edges }: Outline, cells: Cell[]): Layout {
  const tile = {
    width: Math.max(...nodes.map(({ width }) => width)),
    height: Math.max(...nodes.map(({ height }) => height)),
  };
  const centres = cells.map(([column, row]) => ({
    x: column * (tile.width + GAP.x) + tile.width / 2,
    y: row * (tile.height + GAP.y) + tile.height / 2,
  }));
  const route = ({ source, target }: Outline["edges"][number]): Route => {
    const [from = { x: 0, y: 0 }, to = from] = [centres[source], centres[target]];
    const [fromSize = tile, toSize = tile] = [nodes[source], nodes[target]];
    const isFar = Math.abs(to.x - from.x) > tile.width + GAP.x || Math.abs(to.y - from.y) > tile.height + GAP.y;
    return source === target ? loop(from, fromSize) : line(from, fromSize, to, toSize, isFar);
  };
  return {
    width: Math.max(...centres.map(({ x }) => x)) + tile.width / 2,
    height: Math.max(...centres.map(({ y }) => y)) + tile.height / 2,
    centres,
    routes: edges.map(route),
  };
}
