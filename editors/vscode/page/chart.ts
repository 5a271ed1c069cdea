// The run of several automata as a sequence chart: a lane for each, and a row for each step.

import type { Label, Run, Scene, Step } from "../src/protocol";
import { button, classes, code, html, type Child } from "./dom";
import { send } from "./host";
import { stateText, stateTitle } from "./names";

export function chart({ lanes, subject }: Scene, run: Run): HTMLTableElement {
  const { steps, length } = run;
  const hasOthers = steps.some(({ others }) => others !== "");
  const heading = (name: string): HTMLElement =>
    html("th", { scope: "col", class: classes({ lane: true, subject: subject.includes(name) }) }, ...breakable(name));
  const gap = (count: number, when: string, step: number): Child => {
    const link = button({ class: "hint" }, () => send({ kind: "goTo", position: { step } }), `… ${count} ${when}`);
    return count > 0 && html("tr", {}, html("td", {}, link));
  };
  const [first, last] = [steps[0]?.index ?? 0, steps.at(-1)?.index ?? 0];
  const headings = [html("th", {}, "Event"), ...lanes.map(heading)];
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...headings, hasOthers && html("th", {}, "Also in"))),
    html(
      "tbody",
      {},
      gap(first - 1, "earlier", first - 1),
      ...steps.map((step) => row(step, run, hasOthers)),
      gap(length - last, "later", last + 1),
    ),
  );
}

/** A long name may break after each underscore. */
const breakable = (name: string): Child[] => name.split(/(?<=_)/).flatMap((piece) => [piece, html("wbr")]);

/** What the intruder sees stands out, and what it does not see stands in parentheses, as in the terminal. */
function eventName(event: Label | null): Child[] {
  if (!event) return [html("span", { class: "hint" }, "start")];
  if (event.silent) return [`(${event.name})`];
  return event.mask === null ? [code(event.name)] : [`${event.name} as `, code(event.mask)];
}

function row({ index, event, states, others }: Step, run: Run, hasOthers: boolean): HTMLTableRowElement {
  // The first row gives every lane's state, so it cannot show who took part.
  const joins = event !== null && index !== run.steps[0]?.index;
  const [from, to] = [states.findIndex(Boolean), states.findLastIndex(Boolean)];
  const cells = states.map((state, lane) => {
    const isJoined = joins && from <= lane && lane <= to;
    const look = classes({ lane: true, left: isJoined && from < lane, right: isJoined && lane < to });
    const before = run.steps.findLast((step) => step.index < index && step.states[lane]);
    const same = before?.states[lane]?.name === state?.name;
    const chip = state && { class: classes({ chip: true, secret: state.secret, same }), title: stateTitle(state) };
    return html("td", { class: look }, chip && html("span", chip, stateText(state)));
  });
  const silent = event?.silent ?? false;
  const element = html(
    "tr",
    {
      class: classes({ seen: event !== null && !silent, silent, ahead: index > run.step }),
      "aria-current": index === run.step && "step",
      title: `Step ${index}`,
    },
    html("th", { scope: "row" }, ...eventName(event)),
    ...cells,
    hasOthers && html("td", { class: "hint others" }, others),
  );
  element.addEventListener("click", () => send({ kind: "goTo", position: { step: index } }));
  return element;
}
