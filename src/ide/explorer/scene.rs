//! What the explorer shows at one position. `editors/vscode/src/protocol.ts` is the other side.

use serde::Serialize;

/// A place in the source, in the editor's own terms.
pub(crate) type Source = serde_json::Value;

#[derive(Debug, Serialize)]
pub(crate) struct Scene {
    /// On a run, what it gives away in the end. Else what the observation has, if anything.
    pub(super) conclusion: Option<Conclusion>,
    /// The number of automata and variables in the model.
    pub(super) slots: usize,
    /// The names of those that matter here.
    pub(super) lanes: Vec<String>,
    pub(super) automata: Vec<Picture>,
    pub(super) variables: Vec<Variable>,
    /// Only for one automaton that is no grid: other estimates make no legible graph.
    pub(super) observer: Option<Graph<ObserverNode>>,
    /// The position's observation, as far as some run shows it. Empty on a run.
    pub(super) observation: Vec<String>,
    pub(super) next: Vec<Choice>,
    /// The automata and variables whose states `moments` lists.
    pub(super) subject: Vec<String>,
    /// Where the system is too large, those that the estimates follow.
    pub(super) part: Option<String>,
    /// The number of symbols seen.
    pub(super) now: usize,
    /// Where the estimates are too large to list, only those that the leak's report has.
    pub(super) moments: Vec<Moment>,
    pub(super) run: Option<Run>,
    /// The text that made the last move.
    pub(super) sources: Vec<Source>,
}

#[derive(Debug, Serialize)]
pub(super) struct Conclusion {
    pub(super) finding: String,
    /// Why the last cover fails.
    pub(super) cover: Option<String>,
}

/// One automaton.
#[derive(Debug, Serialize)]
pub(super) struct Picture {
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) graph: Graph<LitState>,
    /// On a grid, the column and the row of each node.
    pub(super) cells: Option<Vec<[usize; 2]>>,
}

#[derive(Debug, Serialize)]
pub(super) struct Variable {
    pub(super) name: String,
    /// Of many, those that matter.
    pub(super) values: Vec<LitState>,
    pub(super) more: usize,
}

/// A symbol that can be seen next: as a position holds it, and as it is shown.
#[derive(Debug, Serialize)]
pub(super) struct Choice {
    pub(super) symbol: String,
    pub(super) name: String,
}

#[derive(Debug, Serialize)]
pub(super) struct Graph<Node> {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) complete: bool,
}

#[derive(Debug, Serialize)]
pub(super) struct State {
    pub(super) name: String,
    pub(super) secret: bool,
    pub(super) neutral: bool,
    pub(super) sources: Vec<Source>,
}

/// An automaton's state or a variable's value, at the position.
#[derive(Debug, Serialize)]
pub(super) struct LitState {
    #[serde(flatten)]
    pub(super) state: State,
    pub(super) initial: bool,
    /// Some of its moves are not drawn.
    pub(super) cut: bool,
    /// It is in the intruder's estimate.
    pub(super) possible: bool,
    pub(super) current: bool,
    pub(super) exposed: bool,
}

#[derive(Debug, Serialize)]
pub(super) struct ObserverNode {
    /// The first few of `size` states.
    pub(super) states: Vec<State>,
    pub(super) size: usize,
    pub(super) initial: bool,
    /// Some of its moves are not drawn.
    pub(super) cut: bool,
    pub(super) current: bool,
    pub(super) exposed: bool,
    /// An observation that leads here, unless that is long.
    pub(super) observation: Option<Vec<String>>,
}

#[derive(Debug, Serialize)]
pub(super) struct Edge {
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) labels: Vec<Label>,
    /// The number of labels left out.
    pub(super) more: usize,
}

#[derive(Debug, Default, Serialize)]
pub(super) struct Label {
    pub(super) name: String,
    pub(super) silent: bool,
    pub(super) mask: Option<String>,
    /// The guard and the assignments.
    pub(super) clause: Option<String>,
    pub(super) taken: Option<Taken>,
    pub(super) sources: Vec<Source>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Taken {
    Earlier,
    Now,
}

impl Taken {
    /// Older moves are not marked, so that a very long path costs no more than a short one.
    pub(super) const MEMORY: usize = 1000;

    /// Of the move at `at`, among the first `made` moves of a path.
    pub(super) fn at(at: usize, made: usize) -> Self {
        match at + 1 == made {
            true => Self::Now,
            false => Self::Earlier,
        }
    }
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Moment {
    /// The number of symbols seen by then.
    pub(super) index: usize,
    pub(super) seen: Option<String>,
    /// The first few of `size` states.
    pub(super) states: Vec<Candidate>,
    pub(super) size: usize,
    pub(super) all_secret: bool,
    pub(super) clear: Option<Clear>,
    pub(super) revealed: bool,
}

/// For a strong check that leaks: where the runs are that have met no secret.
#[derive(Debug, Serialize)]
pub(super) struct Clear {
    /// The first few of `size`.
    pub(super) states: Vec<State>,
    pub(super) size: usize,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Candidate {
    #[serde(flatten)]
    pub(super) state: State,
    /// What was seen later shows that the system was not here.
    pub(super) ruled_out: bool,
}

#[derive(Debug, Serialize)]
pub(super) struct Run {
    pub(super) step: usize,
    pub(super) length: usize,
    /// The steps around `step`.
    pub(super) steps: Vec<Step>,
}

#[derive(Debug, Serialize)]
pub(super) struct Step {
    pub(super) index: usize,
    pub(super) event: Option<Label>,
    /// For each lane that takes part, or at the first step for all, its state after the step.
    pub(super) states: Vec<Option<State>>,
    /// The automata without a lane that take part.
    pub(super) others: String,
}
