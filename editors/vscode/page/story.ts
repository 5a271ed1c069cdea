// The parts of the page that are words: what leaks, and what has just happened.

import type { Run, Scene, State, Variable } from "../src/protocol";
import { badge, button, classes, code, codeList, html, type Child } from "./dom";
import { send } from "./host";
import { litTitle, stateText, stateTitle } from "./names";

const stateName = (state: State): HTMLElement =>
  html("code", { class: classes({ secret: state.secret }) }, stateText(state));

/** The server puts names between backticks. */
const worded = (text: string): Child[] => text.split("`").map((part, index) => (index % 2 === 1 ? code(part) : part));
const sentence = (text: string): Child[] => worded(`${text.charAt(0).toUpperCase()}${text.slice(1)}.`);

export function conclusion({ conclusion, observation, part, moments }: Scene): Child[] {
  if (!conclusion) {
    if (moments.length === 0) return [html("p", {}, "This system is too large to play the intruder in.")];
    if (observation.length === 0) return [html("p", {}, "Pick what you see, and try to learn the secret.")];
    const doubt = part === null ? "" : `, as far as ${part} alone can tell`;
    return [html("p", {}, `What you have seen gives nothing away${doubt}.`)];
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

function knowledge({ run, now, moments, subject, slots, variables, part }: Scene): Child[] {
  const moment = moments.find(({ index }) => index === now);
  const [only] = moment?.states ?? [];
  if (!moment) return [];
  if (!only) return ["The system has no run."];
  const what = slots > 1 ? codeList(subject) : ["the system"];
  const isValue = variables.some(({ name }) => subject.includes(name));
  if (moment.size === 1) {
    const is = `${subject.length > 1 ? "are" : "is"}${isValue ? "" : " in"}`;
    return [run ? "The intruder knows" : "You know", " that ", ...what, ` ${is} `, stateName(only), "."];
  }
  const noun = subject.length > 1 ? "combinations" : isValue ? "values" : "states";
  const count = `${part === null ? "" : "At most "}${moment.size} ${noun}`;
  const whose = slots > 1 ? [" of ", ...what] : [];
  return [count, ...whose, ` fit what ${run ? "the intruder" : "you"} saw${moment.allSecret ? ", all secret" : ""}.`];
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
