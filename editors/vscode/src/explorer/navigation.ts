import type { CheckStatus, Position } from "../protocol";

/** Where a leak gives its secret away, however long its run. */
export const END = { step: 2 ** 31 };

/** The position some steps on or back. An observation has no single way on, so it only goes back. */
export function moved(position: Position, by: number, runLength: number): Position {
  if ("observation" in position) {
    return { observation: position.observation.slice(0, Math.max(0, position.observation.length + by)) };
  }
  return { step: Math.max(0, Math.min(runLength, Math.min(position.step, runLength) + by)) };
}

/** The check to open when none is named: a leak, and first of all one that nobody expected. */
export function mostTelling(checks: CheckStatus[]): number {
  const leak = checks.findIndex((check) => check.verdict === "leak");
  const surprise = checks.findIndex((check) => check.verdict === "leak" && !check.expected);
  return surprise >= 0 ? surprise : Math.max(leak, 0);
}

/** Where a check stands after an edit, which may have added or removed others. */
export function followed(index: number, before: CheckStatus[], after: CheckStatus[]): number {
  const label = before[index]?.label;
  if (after[index]?.label === label) return index;
  const same = after.findIndex((check) => check.label === label);
  return same >= 0 ? same : Math.max(0, Math.min(index, after.length - 1));
}
