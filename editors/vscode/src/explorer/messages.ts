// What the extension and the explorer's page say to each other. The extension keeps the position; the page only draws.

import type { CheckStatus, Position, Scene, Source } from "../protocol";

export interface View {
  checks: CheckStatus[];
  check: number;
  /** With a notice there is none, and the page marks the one that it has as out of date. */
  scene: Scene | undefined;
  notice: string | undefined;
}

export type Intent =
  | { kind: "ready" }
  | { kind: "chooseCheck"; check: number }
  | { kind: "goTo"; position: Position }
  | { kind: "move"; by: number }
  | { kind: "openSource"; sources: Source[] };
