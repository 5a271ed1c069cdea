// The table of what the intruder holds possible at each moment.

import type { Moment, Scene, State } from "../src/protocol";
import { badge, button, classes, code, codeList, html, type Child } from "./dom";
import { send } from "./host";
import { stateText, stateTitle } from "./names";

const hint = (text: string): HTMLElement => html("span", { class: "hint" }, text);
const heading = (...words: Child[]): HTMLElement => html("th", { scope: "col" }, ...words);
const remark = (text: string): HTMLElement => html("tr", {}, html("td", { class: "hint", colspan: 4 }, text));

export function estimateTable({ moments, part, slots, subject }: Scene): Child[] {
  const isStrong = moments.some(({ clear }) => clear);
  const what = slots > 1 ? ["Possible for ", ...codeList(subject)] : ["Where the system may be"];
  const headings = [heading("Seen"), heading(...what), isStrong && heading("If never secret"), heading()];
  const rows = moments.flatMap((moment, at) => {
    const skipped = moment.index - (moments[at - 1]?.index ?? -1) - 1;
    return [skipped > 0 && remark(`… ${skipped} more`), row(moment, isStrong)];
  });
  const notes = [
    part !== null && remark(`Judged by ${part} alone; the rest may rule out more.`),
    moments.length === 0 && remark("The estimates are too large to show."),
  ];
  return [html("thead", {}, html("tr", {}, ...headings)), html("tbody", {}, ...notes, ...rows)];
}

function row({ seen, states, size, clear, revealed }: Moment, isStrong: boolean): HTMLElement {
  return html(
    "tr",
    { class: classes({ revealed }) },
    html("th", { scope: "row" }, seen === null ? hint("start") : code(seen)),
    html("td", {}, chips(states, size)),
    isStrong && html("td", { class: "clear" }, clear && (clear.size > 0 ? chips(clear.states, clear.size) : "none")),
    html("td", { class: "note" }, revealed && badge(), revealed && " revealed"),
  );
}

function chips(states: (State & { ruledOut?: boolean })[], size: number): HTMLElement {
  const all = states.map(({ ruledOut = false, ...state }) => {
    const attributes = {
      class: classes({ chip: true, secret: state.secret, "ruled-out": ruledOut }),
      title: `${stateTitle(state)}${ruledOut ? ", ruled out by what was seen later" : ""}`,
    };
    return button(attributes, () => send({ kind: "openSource", sources: state.sources }), stateText(state));
  });
  return html("div", { class: "chips" }, ...all, size > states.length && hint(`+${size - states.length} more`));
}
