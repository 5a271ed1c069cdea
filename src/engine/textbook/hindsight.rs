//! The notions that look back: INSO (section 4.2.4 of the paper) and K-SO (section 4.3.4).

use super::construction::{AT, Construction, Counterexample, OBSERVER, PRODUCT, PROJECTED};
use super::subsets::{Estimate, Knowledge, Seen, product, shortest_path};
use crate::automata::StateId;
use crate::model::{Notion, Role};
use crate::transform::Built;
use crate::transform::nfa::Nfa;

/// The observer, and the `@` transitions from it into the paper's C.
struct Linked {
    observer: Nfa<Estimate>,
    /// Its initial states are the paper's Y.
    c: Nfa<(StateId, Knowledge)>,
    /// For each state of the observer, where `@` leads in C.
    entries: Vec<Vec<StateId>>,
}

/// A state of the observer, or one of C with a state of the counter D.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Before(StateId),
    After(StateId, u64),
}

impl Construction<'_> {
    pub(super) fn delayed(&mut self, system: &Nfa<Role>, notion: Notion) -> Counterexample {
        let linked = self.link(system)?;
        let (c, limits) = (&linked.c, &mut self.work.limits);
        let k = if notion == Notion::KsoMax {
            let soonest = shortest_path(c, limits, |(_, cover)| cover.is_none())?;
            soonest.map(|path| path.len() as u64)
        } else {
            notion.window()
        };
        // A shortest witness is in no state of C twice, so a larger K needs no counter.
        let counted = k.filter(|&k| k < c.states.len() as u64);
        self.search(&linked, counted)
    }

    /// Steps 1 to 4 for INSO. The test for CSO in step 4(a) is a pair (x, ∅) in Y.
    fn link(&mut self, system: &Nfa<Role>) -> Built<Linked> {
        let (events, limits) = (&self.work.events, &mut self.work.limits);
        let seen = Seen { system, events };
        let observer = seen.observer(vec![seen.start(limits)?], limits)?;
        self.sizes.of(OBSERVER, &observer);
        let projected = seen.projected(limits)?;
        self.sizes.of(PROJECTED, &projected);
        let mut split: Vec<(StateId, Vec<StateId>)> = Vec::new();
        let mut nonsecret_parts = Vec::new();
        for (id, x) in observer.ids().zip(&observer.states) {
            limits.tick(x.len())?;
            let part = |has: fn(&Role) -> bool| -> Vec<StateId> {
                x.iter().copied().filter(|&q| has(&system[q])).collect()
            };
            if seen.has_secret(x) {
                split.push((id, part(|role| role.secret)));
                // A cover may leave its non-secret state silently, so X_NS is closed again.
                nonsecret_parts.push(seen.closed(part(|role| role.nonsecret), limits)?);
            }
        }
        // X_NS need not be an estimate of G, so the observer is continued from each.
        let covers = seen.observer(nonsecret_parts, limits)?;
        self.sizes.of(COVERS, &covers);
        let y = split.iter().zip(&covers.initial);
        let y = y.flat_map(|((_, x_s), &x_ns)| {
            let cover = (!covers[x_ns].is_empty()).then_some(x_ns);
            x_s.iter().map(move |&x| (x, cover))
        });
        let c = product(&projected, &covers, y, limits)?;
        self.sizes.of(PRODUCT, &c);
        let mut entries = vec![Vec::new(); observer.states.len()];
        let mut y = c.initial.iter().copied();
        for (id, x_s) in split {
            entries[id.index()] = y.by_ref().take(x_s.len()).collect();
        }
        Ok(Linked {
            observer,
            c,
            entries,
        })
    }

    /// The last step: a shortest path through `@` to some (q, ∅), in C or, with a `k`, in C × D.
    fn search(&mut self, linked: &Linked, k: Option<u64>) -> Counterexample {
        let (observer, c, limits) = (&linked.observer, &linked.c, &mut self.work.limits);
        let starts = observer.initial.iter().copied().map(Node::Before);
        let graph = Nfa::explore(starts, limits, |&node, _| {
            Ok(match node {
                Node::Before(x) => {
                    let marks = linked.entries[x.index()].iter();
                    let marks = marks.map(|&pair| (AT, Node::After(pair, 0)));
                    let moves = observer.moves_from(x).iter();
                    let moves = moves.map(|step| (step.event, Node::Before(step.target)));
                    marks.chain(moves).collect()
                }
                Node::After(_, d) if Some(d) == k => Vec::new(),
                Node::After(pair, d) => {
                    let d = d + u64::from(k.is_some());
                    let moves = c.moves_from(pair).iter();
                    let moves = moves.map(|step| (step.event, Node::After(step.target, d)));
                    moves.collect()
                }
            })
        })?;
        if k.is_some() {
            let counted = graph.states.len() - observer.states.len();
            self.sizes.count("product states with the counter", counted);
        }
        let is_leak = |node: &Node| matches!(*node, Node::After(pair, _) if c[pair].1.is_none());
        shortest_path(&graph, limits, is_leak)
    }
}

const COVERS: [&str; 2] = ["cover observer states", "cover observer transitions"];
