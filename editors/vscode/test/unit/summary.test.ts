import assert from "node:assert/strict";
import { it } from "node:test";
import { summarise } from "../../src/summary";

const leak = { line: 0, label: "cso", verdict: "leak", expected: false, proved: false } as const;

it("no two states of a model share an icon or a word", () => {
  const states = ["running", "opaque", "leak", "unknown", "stopped", "error", "none"] as const;
  const texts = states.map((state) => summarise({ state, checks: state === "leak" ? [leak] : [] }).text);
  assert.equal(new Set(texts.map((text) => text.split(" ")[0])).size, states.length);
  assert.equal(new Set(texts.map((text) => text.replace(/^\S+/, ""))).size, states.length);
});

it("a model that leaks as expected is not called opaque", () => {
  assert.equal(summarise({ state: "opaque", checks: [{ ...leak, expected: true }] }).text, "$(check) 1 expected leak");
});

it("a model is called proved only once all its checks are", () => {
  const opaque = { ...leak, verdict: "opaque", expected: true } as const;
  const text = (...proofs: boolean[]): string =>
    summarise({ state: "opaque", checks: proofs.map((proved) => ({ ...opaque, proved })) }).text;
  assert.deepEqual([text(true, false), text(true, true)], ["$(shield) opaque", "$(shield) opaque, proved"]);
});

it("a missing leak is not called a leak", () => {
  assert.equal(summarise({ state: "leak", checks: [{ ...leak, verdict: "opaque" }] }).text, "$(error) expected a leak");
});

it("text that the server has not yet read is being checked", () => {
  assert.match(summarise(undefined).text, /checking/);
});
