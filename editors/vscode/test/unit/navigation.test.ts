import assert from "node:assert/strict";
import { it } from "node:test";
import { followed, mostTelling, moved } from "../../src/explorer/navigation";
import type { CheckStatus } from "../../src/protocol";

const check = (label: string, verdict: CheckStatus["verdict"] = "opaque", expected = true): CheckStatus => ({
  line: 0,
  label,
  verdict,
  expected,
  proved: false,
});

it("steps stay within the run, even one that an edit has shortened", () => {
  assert.deepEqual(moved({ step: 1 }, 1, 3), { step: 2 });
  assert.deepEqual(moved({ step: 3 }, 1, 3), { step: 3 });
  assert.deepEqual(moved({ step: 0 }, -1, 3), { step: 0 });
  assert.deepEqual(moved({ step: 9 }, -1, 3), { step: 2 });
});

it("an observation only goes back", () => {
  assert.deepEqual(moved({ observation: ["a", "b"] }, -1, 0), { observation: ["a"] });
  assert.deepEqual(moved({ observation: ["a", "b"] }, -3, 0), { observation: [] });
  assert.deepEqual(moved({ observation: ["a", "b"] }, 1, 0), { observation: ["a", "b"] });
});

it("the explorer opens on a surprise, or else on any leak", () => {
  assert.equal(mostTelling([check("cso"), check("iso", "leak"), check("inso", "leak", false)]), 2);
  assert.equal(mostTelling([check("cso"), check("iso", "leak")]), 1);
  assert.equal(mostTelling([]), 0);
});

it("the explorer stays with its check through edits", () => {
  const before = [check("cso"), check("kso 1")];
  assert.equal(followed(1, before, [check("iso"), ...before]), 2);
  assert.equal(followed(1, before, [check("cso"), check("kso 2")]), 1);
  assert.equal(followed(1, before, [check("cso")]), 0);
});
