// What the server says beyond the Language Server Protocol. `src/ide/explorer/scene.rs` is the other side of `Scene`.

export type Verdict = "running" | "opaque" | "leak" | "unknown" | "stopped";

export interface CheckStatus {
  line: number;
  label: string;
  verdict: Verdict;
  /** Whether the verdict is the one that the check expects. */
  expected: boolean;
  /** Whether a proof of "opaque" has been checked. */
  proved: boolean;
}

/** The notification `desc/status`. */
export interface Status {
  uri: string;
  version: number;
  state: Verdict | "error" | "none";
  checks: CheckStatus[];
}

/** A step of the leak's run, or an observation of the user's choice. */
export type Position = { step: number } | { observation: string[] };

/** The request `desc/explore`. */
export interface ExploreParams {
  uri: string;
  check: number;
  position: Position;
}

export type Exploration = { scene: Scene } | { unavailable: string };

export interface Source {
  uri: string;
  range: Record<"start" | "end", { line: number; character: number }>;
}

/** All that the explorer shows at one position. */
export interface Scene {
  /** On a run, what it gives away in the end. Else what the observation has, if anything. */
  conclusion: { finding: string; cover: string | null } | null;
  /** The number of automata and variables in the model. */
  slots: number;
  /** The names of those that matter here. */
  lanes: string[];
  automata: Picture[];
  variables: Variable[];
  /** Only for one automaton that is no grid. */
  observer: Graph<ObserverNode> | null;
  /** The position's observation, as far as some run shows it. Empty on a run. */
  observation: string[];
  /** What can be seen next: each symbol as a position holds it, and as it is shown. */
  next: { symbol: string; name: string }[];
  /** The automata and variables whose states `moments` lists. */
  subject: string[];
  /** Where the system is too large, those that the estimates follow. */
  part: string | null;
  /** The number of symbols seen. */
  now: number;
  /** The estimates so far: of many, the last few and the one that is revealed. Of a large product, some may lack. */
  moments: Moment[];
  /** Absent where the position is an observation, or the check has no leak. */
  run: Run | null;
  /** The text that made the last move. */
  sources: Source[];
}

export interface Graph<Node> {
  nodes: Node[];
  edges: Edge[];
  /** False where this is only the part around the position. */
  complete: boolean;
}

/** One automaton. */
export interface Picture extends Graph<LitState> {
  name: string;
  /** On a grid, the column and the row of each node. */
  cells: Cell[] | null;
}

export type Cell = [column: number, row: number];

export interface Variable {
  name: string;
  /** Of many, those that matter. */
  values: LitState[];
  more: number;
}

export interface State {
  name: string;
  secret: boolean;
  neutral: boolean;
  sources: Source[];
}

/** An automaton's state or a variable's value, at the position. */
export interface LitState extends State {
  initial: boolean;
  /** Some of its moves are not drawn. */
  cut: boolean;
  /** The intruder holds it possible that the system is here. */
  possible: boolean;
  /** The run is here. */
  current: boolean;
  /** The secret state that the observation gives away. */
  exposed: boolean;
}

export interface ObserverNode {
  /** The first few of `size` states. */
  states: State[];
  size: number;
  initial: boolean;
  /** Some of its moves are not drawn. */
  cut: boolean;
  current: boolean;
  exposed: boolean;
  /** An observation that leads here, unless that is long. */
  observation: string[] | null;
}

export interface Edge {
  source: number;
  target: number;
  labels: Label[];
  /** The number of labels left out. */
  more: number;
}

export interface Label {
  name: string;
  silent: boolean;
  /** What the intruder sees in its place, under a mask. */
  mask: string | null;
  /** The guard and the assignments. */
  clause: string | null;
  taken: "now" | "earlier" | null;
  sources: Source[];
}

export interface Moment {
  /** The number of symbols seen by then. */
  index: number;
  /** The last of them. */
  seen: string | null;
  /** The first few of `size` states. Later symbols may have ruled some out. */
  states: (State & { ruledOut: boolean })[];
  size: number;
  allSecret: boolean;
  /** For a strong check that leaks: the first few states of the runs that have met no secret. */
  clear: { states: State[]; size: number } | null;
  revealed: boolean;
}

export interface Run {
  step: number;
  length: number;
  /** The steps around `step`. */
  steps: Step[];
}

export interface Step {
  index: number;
  /** The event that leads here; the start has none. */
  event: Label | null;
  /** For each lane that takes part, or at the first step for all, its state after the step. */
  states: (State | null)[];
  /** The automata without a lane that take part. */
  others: string;
}
