//! A regular expression over events, as an automaton with silent moves.

use super::{Model, Regex};
use crate::automata::{Edge, EventId, Interrupt, Meter, Nfa, SILENT, bits};

/// The label of an edge that takes any event. Other labels are events, or [`SILENT`].
pub(crate) const ANY: u32 = SILENT - 1;

pub(crate) fn takes(edge: &Edge, event: EventId) -> bool {
    edge.label == event.0 || edge.label == ANY
}

pub(crate) fn compile(regex: &Regex, model: &Model, meter: &mut Meter) -> Result<Nfa, Interrupt> {
    let mut builder = Builder {
        model,
        states: 0,
        edges: Vec::new(),
    };
    let whole = builder.fragment(regex, meter)?;
    meter.reserve(builder.edges.len() * size_of::<Edge>())?;
    let edges = builder
        .edges
        .iter()
        .map(|&(source, edge)| (source as usize, edge));
    Ok(Nfa::new(
        edges,
        whole.entries,
        bits(builder.states as usize, whole.exits),
    ))
}

/// The sorted set of `states` and all that they reach silently.
pub(crate) fn closed(pattern: &Nfa, states: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut pending: Vec<u32> = states.into_iter().collect();
    let mut found = std::collections::BTreeSet::new();
    while let Some(state) = pending.pop() {
        if found.insert(state) {
            pending.extend(pattern.silent_targets(state));
        }
    }
    found.into_iter().collect()
}

/// One step of the subset construction.
pub(crate) fn after(pattern: &Nfa, states: &[u32], event: EventId) -> Vec<u32> {
    let edges = states.iter().flat_map(|&state| pattern.edges(state));
    closed(
        pattern,
        edges
            .filter(|edge| takes(edge, event))
            .map(|edge| edge.target),
    )
}

#[derive(Debug, Default)]
struct Fragment {
    entries: Vec<u32>,
    exits: Vec<u32>,
}

struct Builder<'m> {
    model: &'m Model,
    states: u32,
    edges: Vec<(u32, Edge)>,
}

impl Builder<'_> {
    fn fragment(&mut self, regex: &Regex, meter: &mut Meter) -> Result<Fragment, Interrupt> {
        meter.tick(8)?;
        Ok(match regex {
            Regex::None => Fragment::default(),
            Regex::Eps => self.or_empty(Fragment::default()),
            Regex::Any => self.one_event(ANY),
            Regex::Event(event) => self.one_event(event.0),
            Regex::Language(index) => self.language(*index, meter)?,
            Regex::Sequence(parts) => {
                let Some((first, rest)) = parts.split_first() else {
                    return self.fragment(&Regex::Eps, meter);
                };
                let mut whole = self.fragment(first, meter)?;
                for part in rest {
                    let next = self.fragment(part, meter)?;
                    self.link(&whole.exits, &next.entries);
                    whole.exits = next.exits;
                }
                whole
            }
            Regex::Choice(options) => {
                let mut whole = Fragment::default();
                for option in options {
                    let option = self.fragment(option, meter)?;
                    whole.entries.extend(option.entries);
                    whole.exits.extend(option.exits);
                }
                whole
            }
            Regex::Star(inner) | Regex::Plus(inner) | Regex::Optional(inner) => {
                let whole = self.fragment(inner, meter)?;
                if !matches!(regex, Regex::Optional(_)) {
                    self.link(&whole.exits, &whole.entries);
                }
                if matches!(regex, Regex::Plus(_)) {
                    whole
                } else {
                    self.or_empty(whole)
                }
            }
        })
    }

    fn state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    fn or_empty(&mut self, mut fragment: Fragment) -> Fragment {
        let state = self.state();
        fragment.entries.push(state);
        fragment.exits.push(state);
        fragment
    }

    fn one_event(&mut self, label: u32) -> Fragment {
        let (source, target) = (self.state(), self.state());
        self.edges.push((source, Edge { label, target }));
        Fragment {
            entries: vec![source],
            exits: vec![target],
        }
    }

    /// Through one new state, so that the edges are a sum and not a product.
    fn link(&mut self, sources: &[u32], targets: &[u32]) {
        let hub = self.state();
        let silent = |source: u32, target: u32| {
            (
                source,
                Edge {
                    label: SILENT,
                    target,
                },
            )
        };
        self.edges
            .extend(sources.iter().map(|&source| silent(source, hub)));
        self.edges
            .extend(targets.iter().map(|&target| silent(hub, target)));
    }

    fn language(&mut self, index: usize, meter: &mut Meter) -> Result<Fragment, Interrupt> {
        let (language, first) = (&self.model.languages[index], self.states);
        meter.tick(language.transitions.len())?;
        let states = u32::try_from(first as usize + language.states.len());
        self.states = states
            .ok()
            .filter(|&states| states < ANY / 2)
            .ok_or(Interrupt::Memory)?;
        self.edges
            .extend(language.transitions.iter().map(|transition| {
                let (label, target) = (transition.event.0, first + transition.target.0);
                (first + transition.source.0, Edge { label, target })
            }));
        Ok(Fragment {
            entries: language
                .initial
                .iter()
                .map(|state| first + state.0)
                .collect(),
            exits: language
                .marked
                .iter()
                .map(|state| first + state.0)
                .collect(),
        })
    }
}
