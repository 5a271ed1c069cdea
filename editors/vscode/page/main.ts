// The leak explorer's page. It draws the views that the extension sends, and sends back what the user means to do.

import type { View } from "../src/explorer/messages";
import { END } from "../src/explorer/navigation";
import type { Scene, Verdict } from "../src/protocol";
import { chart } from "./chart";
import { button, html, iconButton, setChildren } from "./dom";
import { enlarger, shrink } from "./enlarge";
import { estimateTable } from "./estimates";
import { send } from "./host";
import { SECRET_SIGN } from "./names";
import { panes, showPanes } from "./panes";
import { choices, conclusion, narration, runStrip, values } from "./story";

const ALL_THE_WAY = END.step;
const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, Home: -ALL_THE_WAY, End: ALL_THE_WAY };
const VERDICTS: Record<Verdict, string> = {
  running: "… checking",
  opaque: "✓ opaque",
  leak: "✕ leak",
  unknown: "? unknown",
  stopped: "‖ stopped",
};

let shown: Scene | undefined;

const mover = (by: number) => () => send({ kind: "move", by });
const checks = html("select", { "aria-label": "Check" });
const verdict = html("span");
const follow = button({}, () => send({ kind: "goTo", position: END }), "Follow the leak");
const play = button(
  {},
  () => send({ kind: "goTo", position: { observation: shown?.run ? [] : (shown?.observation ?? []) } }),
  "Play the intruder",
);
const first = iconButton("first", "To the start (Home)", mover(-ALL_THE_WAY));
const back = iconButton("back", "Step back (←)", mover(-1));
const forward = iconButton("forward", "Step forward (→)", mover(1));
const last = iconButton("last", "To the exposure (End)", mover(ALL_THE_WAY));
const counter = html("span", { class: "counter" });
const strip = html("div", { class: "strip" });
const notice = html("p", { class: "notice", role: "status" });
const finding = html("div", { class: "conclusion", role: "status" });
const story = html("p", { class: "narration", role: "status" });
const steps = html("div", { class: "steps" });
const stepsCaption = html("span", { class: "caption" });
const sequence: HTMLElement = html(
  "section",
  { class: "chart", "aria-label": "Run" },
  html(
    "header",
    {},
    html("h2", {}, "Run"),
    stepsCaption,
    enlarger(() => sequence),
  ),
  steps,
);
const variables = html("section", { class: "variables", "aria-label": "Variables" });
const estimates = html("table");

const key = (look: string, sample: string, meaning: string): HTMLElement =>
  html("li", {}, html("span", { class: `key ${look}` }, sample), meaning);

const main = html(
  "main",
  { hidden: true },
  finding,
  html(
    "nav",
    { "aria-label": "Steps" },
    html("div", { class: "stepper" }, first, back, counter, forward, last),
    strip,
    story,
  ),
  sequence,
  variables,
  panes,
  html("section", { class: "estimates", "aria-label": "Estimates" }, estimates),
  html(
    "ul",
    { class: "legend", "aria-label": "Legend" },
    key("secret", SECRET_SIGN, "secret"),
    key("possible", "", "in the estimate"),
    key("current", "", "now"),
    key("silent", "", "unseen"),
    key("ruled-out", "q", "ruled out later"),
    key("badge", "!", "exposed"),
  ),
);

function showChecks(view: View): void {
  const check = view.checks[view.check];
  setChildren(
    checks,
    view.checks.map(({ label }) => html("option", {}, `check ${label}`)),
  );
  checks.selectedIndex = view.check;
  checks.hidden = !check;
  verdict.className = `verdict ${check?.verdict ?? ""}`;
  verdict.textContent = check ? VERDICTS[check.verdict] + (check.proved ? ", proved" : "") : "no check";
  follow.disabled = check?.verdict !== "leak";
}

function showControls(scene: Scene): void {
  const { run } = scene;
  follow.ariaPressed = String(run !== null);
  play.ariaPressed = String(run === null);
  first.ariaDisabled = back.ariaDisabled = String((run?.step ?? scene.observation.length) === 0);
  forward.ariaDisabled = last.ariaDisabled = String(run?.step === run?.length);
  forward.hidden = last.hidden = counter.hidden = !run;
  counter.textContent = run && `${run.step} / ${run.length}`;
  const hadFocus = strip.contains(document.activeElement);
  strip.classList.toggle("choices", !run);
  setChildren(strip, run ? runStrip(run) : choices(scene));
  strip.hidden = run !== null && scene.slots > 1;
  const current = strip.querySelector<HTMLElement>("[aria-current], .choice");
  current?.scrollIntoView({ block: "nearest", inline: "center" });
  if (hadFocus) current?.focus();
}

function showChart(scene: Scene): void {
  const { run, slots, lanes } = scene;
  sequence.hidden = !run || slots <= 1;
  if (!run || sequence.hidden) return;
  const part = lanes.length < slots ? `, in ${lanes.length} of ${slots} parts` : "";
  stepsCaption.textContent = `what really happens${part}; shaded events are seen`;
  setChildren(steps, [chart(scene, run)]);
}

function showScene(scene: Scene): void {
  showControls(scene);
  main.classList.toggle("product", scene.slots > 1);
  finding.classList.toggle("exposed", scene.conclusion !== null);
  setChildren(finding, conclusion(scene));
  setChildren(story, narration(scene));
  showChart(scene);
  variables.hidden = scene.variables.length === 0;
  setChildren(variables, scene.variables.map(values));
  setChildren(estimates, estimateTable(scene));
  showPanes(scene);
  steps.querySelector("[aria-current] th")?.scrollIntoView({ block: "nearest" });
  (estimates.querySelector(".revealed") ?? estimates.querySelector("tbody tr:last-child"))?.scrollIntoView({
    block: "nearest",
  });
}

function show(view: View): void {
  showChecks(view);
  notice.textContent = view.notice ?? "";
  document.body.classList.toggle("stale", view.notice !== undefined);
  main.inert = view.notice !== undefined;
  if (!view.scene || JSON.stringify(view.scene) === JSON.stringify(shown)) return;
  shown = view.scene;
  main.hidden = false;
  showScene(shown);
}

const modes = html("div", { class: "modes", role: "group", "aria-label": "Mode" }, follow, play);
document.body.append(html("header", {}, checks, verdict, modes), notice, main);
checks.addEventListener("change", () => {
  send({ kind: "chooseCheck", check: checks.selectedIndex });
  checks.blur();
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") shrink();
  const by = KEYS[event.key];
  if (by === undefined || event.target === checks || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  send({ kind: "move", by });
});
addEventListener("message", ({ data }: MessageEvent<View>) => show(data));
send({ kind: "ready" });
