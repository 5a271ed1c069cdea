// The parts of the page that are words: what leaks, what has just happened, and the table of estimates.

import type { Moment, Run, Scene, State, Variable } from "../src/protocol";
import { button, classes, html, type Child } from "./dom";
import { send } from "./host";
import { litTitle, stateText, stateTitle } from "./names";

const code = (text: string): HTMLElement => html("code", {}, text);
const stateName = (state: State): HTMLElement =>
  html("code", { class: classes({ secret: state.secret }) }, stateText(state));
const badge = (): HTMLElement => html("span", { class: "badge", "aria-hidden": true }, "!");

/** The server puts names between backticks. */
const worded = (text: string): Child[] => text.split("`").map((part, index) => (index % 2 === 1 ? code(part) : part));
const sentence = (text: string): Child[] => worded(`${text.charAt(0).toUpperCase()}${text.slice(1)}.`);
const joined = (parts: Child[][], by: string): Child[] => parts.flatMap((part, at) => (at > 0 ? [by, ...part] : part));

export function conclusion({ conclusion, observation }: Scene): Child[] {
  if (!conclusion) {
    const text =
      observation.length > 0
        ? "What you have seen gives nothing away."
        : "Pick what you see, and try to learn the secret.";
    return [html("p", {}, text)];
  }
  const why = conclusion.cover !== null && html("p", { class: "why" }, ...sentence(conclusion.cover));
  return [badge(), html("div", {}, html("p", { class: "finding" }, ...sentence(conclusion.finding)), why)];
}

export function narration(scene: Scene): Child[] {
  return [...lastMove(scene), " ", ...knowledge(scene)];
}

function lastMove({ run, moments, slots }: Scene): Child[] {
  const step = run?.steps.find(({ index }) => index === run.step);
  if (!step) {
    const seen = moments.at(-1)?.seen ?? null;
    return seen === null ? ["You have seen nothing yet."] : ["You saw ", code(seen), "."];
  }
  const only = slots === 1 ? step.states[0] : undefined;
  if (!step.event) return only ? ["The run starts in ", stateName(only), "."] : ["The run starts."];
  const { name, silent, mask } = step.event;
  const sight = silent ? [", unseen."] : mask === null ? [", and is seen."] : [", and is seen as ", code(mask), "."];
  return [code(name), ...(only ? [" leads to ", stateName(only)] : [" happens"]), ...sight];
}

function knowledge({ run, moments, subject, slots, variables }: Scene): Child[] {
  const now = moments.at(-1);
  const [only] = now?.states ?? [];
  if (!now) return ["The intruder's estimates are too large to show."];
  if (!only) return ["The system has no run."];
  const what =
    slots > 1
      ? joined(
          subject.map((name) => [code(name)]),
          ", ",
        )
      : ["the system"];
  const isValue = variables.some(({ name }) => subject.includes(name));
  const is = `${subject.length > 1 ? "are" : "is"}${isValue ? "" : " in"}`;
  if (now.size === 1)
    return [run ? "The intruder knows" : "You know", " that ", ...what, ` ${is} `, stateName(only), "."];
  const which = `which of ${now.size} ${isValue ? "values" : "states"} `;
  return [`${run ? "The intruder" : "You"} cannot tell `, which, ...what, ` ${is}.`];
}

/** A variable's values, lit as an automaton's states are. */
export function values({ name, values, more }: Variable): HTMLElement {
  const chips = values.map((value) => {
    const { secret, possible, current, exposed } = value;
    const look = classes({ chip: true, secret, possible, current, exposed });
    return html("span", { class: look, title: litTitle(value) }, stateText(value));
  });
  const rest = more > 0 && html("span", { class: "hint" }, `+${more} more`);
  return html("div", { class: "chips", role: "group", "aria-label": name }, code(name), ...chips, rest);
}

/** The run of one automaton as a row of steps, each of which a click goes to. */
export function runStrip({ step, length, steps }: Run): Child[] {
  const gap = (): HTMLElement => html("span", { class: "gap" }, "…");
  const shown = steps.flatMap(({ index, event, states }) => {
    const state = states[0] ?? { name: "·", secret: false, neutral: false, sources: [] };
    const ahead = index > step;
    const attributes = {
      class: classes({ chip: true, secret: state.secret, ahead }),
      title: `Step ${index}, ${stateTitle(state)}`,
      "aria-current": index === step && "step",
    };
    return [
      event && html("span", { class: classes({ move: true, silent: event.silent, ahead }) }, event.name),
      button(attributes, () => send({ kind: "goTo", position: { step: index } }), stateText(state)),
    ];
  });
  return [steps[0]?.index !== 0 && gap(), ...shown, steps.at(-1)?.index !== length && gap()];
}

/** A button for each symbol that can be seen next. */
export function choices({ observation, next }: Scene): Child[] {
  if (next.length === 0) return [html("span", { class: "hint" }, "Nothing more can be seen.")];
  const choose = (symbol: string): void => send({ kind: "goTo", position: { observation: [...observation, symbol] } });
  const buttons = next.map(({ symbol, name }) => button({ class: "choice" }, () => choose(symbol), name));
  return [html("span", { class: "hint" }, "See next:"), ...buttons];
}

export function estimateHeading({ slots, subject }: Scene): Child[] {
  if (slots <= 1) return ["Where the system may be"];
  return [
    "What the intruder holds possible of ",
    ...joined(
      subject.map((name) => [code(name)]),
      ", ",
    ),
  ];
}

export function estimateRows({ moments, part }: Scene): HTMLTableRowElement[] {
  const caveat = `The system is large, so only ${part} are followed, and the rest may do anything. What they rule out is ruled out.`;
  const note = part === null ? [] : [html("tr", {}, html("td", { class: "hint", colspan: 3 }, caveat))];
  const rows = moments.flatMap((moment, row) => {
    const skipped = moment.index - (moments[row - 1]?.index ?? -1) - 1;
    const gap = html("tr", {}, html("td", { class: "hint", colspan: 3 }, `… ${skipped} more`));
    return [...(skipped > 0 ? [gap] : []), estimateRow(moment)];
  });
  return [...note, ...rows];
}

function estimateRow({ seen, states, size, revealed }: Moment): HTMLTableRowElement {
  const chips = states.map(({ ruledOut, ...state }) => {
    const attributes = {
      class: classes({ chip: true, secret: state.secret, "ruled-out": ruledOut }),
      title: `${stateTitle(state)}${ruledOut ? ", ruled out by what was seen later" : ""}`,
    };
    return button(attributes, () => send({ kind: "openSource", sources: state.sources }), stateText(state));
  });
  const more = size > states.length && html("span", { class: "hint" }, `+${size - states.length} more`);
  return html(
    "tr",
    { class: classes({ revealed }) },
    html("th", { scope: "row" }, seen === null ? html("span", { class: "hint" }, "start") : code(seen)),
    html("td", {}, html("div", { class: "chips" }, ...chips, more)),
    html("td", { class: "note" }, revealed && badge(), revealed && " revealed"),
  );
}
