//! The observations of a check's secret runs, and of its covers, as two automata.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::judges::{Judge, Test};
use crate::automata::{ABSENT, Alphabet, Edge, Interrupt, Meter, Nfa, SILENT, StateId};
use crate::model::{Goal, Model, Network, Runs, Shape, Side, System, label};

/// How far a run is. Its judge sees only what follows the mark, where there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    BeforeMark,
    /// Before the mark, with no silent move since the last symbol.
    JustSeen,
    Judged(u32),
}

/// States are numbered breadth first, less those from which no word is accepted.
#[derive(Debug)]
pub(crate) struct Sides {
    pub(crate) automata: [Nfa; 2],
    /// What each state stands for.
    pub(crate) places: [Vec<(StateId, Phase)>; 2],
    pub(crate) alphabet: Alphabet,
    pub(crate) window: Option<u64>,
}

impl Sides {
    pub(super) fn of_model(
        model: &Model,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let system = model.system(goal);
        let alphabet = goal.alphabet(system.view);
        Self::new(system, model, goal.shape, alphabet, goal.window, meter)
    }

    pub(super) fn of_network(network: &Network, meter: &mut Meter) -> Result<Self, Interrupt> {
        let view = network.view();
        let (system, no_model) = (network.system(&view), Model::default());
        Self::new(
            system,
            &no_model,
            network.shape,
            network.alphabet(),
            network.window,
            meter,
        )
    }

    fn new(
        mut system: System,
        model: &Model,
        shape: Shape,
        alphabet: Alphabet,
        window: Option<u64>,
        meter: &mut Meter,
    ) -> Result<Self, Interrupt> {
        let (left, left_places) = automaton(&mut system, model, shape, Side::Secret, meter)?;
        let (right, right_places) = match left.len() {
            0 => Default::default(),
            _ => automaton(&mut system, model, shape, Side::Cover, meter)?,
        };
        Ok(Self {
            automata: [left, right],
            places: [left_places, right_places],
            alphabet,
            window,
        })
    }
}

fn automaton(
    System {
        product,
        view,
        roles,
    }: &mut System,
    model: &Model,
    shape: Shape,
    side: Side,
    meter: &mut Meter,
) -> Result<(Nfa, Vec<(StateId, Phase)>), Interrupt> {
    let runs = shape.runs(side);
    let test = match runs {
        None if shape == Shape::Pairs => Test::on_pairs(model, meter)?,
        None => Test::on_language(model, side, meter)?,
        Some(Runs::Ending) => Test::EndsInRole,
        Some(Runs::Starting | Runs::MarkedAt) => Test::StartsInRole,
        Some(Runs::Visiting) => Test::InRoleAtSome(0..=0),
        Some(Runs::Avoiding | Runs::AvoidingFromMark) => Test::InRoleFrom(0),
    };
    // A strong cover is judged from just after a symbol, so that no silent visit escapes.
    let at_mark = match runs {
        Some(Runs::AvoidingFromMark) => Phase::JustSeen,
        _ => Phase::BeforeMark,
    };
    let (mut judge, mut numbers) = (Judge::new(test, side, roles), Numbering::default());
    let mut initial = Vec::new();
    for state in product.initial(meter)? {
        let phases = match shape.has_mark() {
            true => vec![at_mark],
            false => judge
                .start(product.tuple(state), meter)?
                .into_iter()
                .map(Phase::Judged)
                .collect(),
        };
        initial.extend(phases.into_iter().map(|phase| numbers.of((state, phase))));
    }
    let (mut edges, mut accepting) = (Vec::new(), FixedBitSet::new());
    let (mut source, mut moves, mut tags) = (0, Vec::new(), Vec::new());
    while let Some(&(state, phase)) = numbers.places.get(source) {
        let mut add = |label: u32, place: (StateId, Phase)| {
            edges.push((
                source,
                Edge {
                    label,
                    target: numbers.of(place),
                },
            ))
        };
        product.moves(state, meter)?.clone_into(&mut moves);
        meter.tick(8 * moves.len())?;
        for step in &moves {
            let label = label(view, step.event);
            match phase {
                Phase::Judged(tag) => {
                    judge.step(tag, step.event, product.tuple(step.target), 0, &mut tags)
                }
                _ if label == SILENT => add(label, (step.target, Phase::BeforeMark)),
                _ => add(label, (step.target, at_mark)),
            }
            tags.drain(..)
                .for_each(|tag| add(label, (step.target, Phase::Judged(tag))));
        }
        if phase == at_mark {
            let tags = judge.start(product.tuple(state), meter)?.into_iter();
            tags.for_each(|tag| add(view.symbols.len() as u32, (state, Phase::Judged(tag))));
        }
        accepting.grow(source + 1);
        accepting.set(
            source,
            matches!(phase, Phase::Judged(tag) if judge.accepts(tag, product.tuple(state))),
        );
        source += 1;
    }
    let (nfa, kept) = Nfa::new(edges.into_iter(), initial, accepting).trimmed(meter)?;
    let places = numbers
        .places
        .into_iter()
        .zip(kept)
        .filter(|it| it.1 != ABSENT);
    Ok((nfa, places.map(|it| it.0).collect()))
}

#[derive(Default)]
struct Numbering {
    places: Vec<(StateId, Phase)>,
    numbers: FxHashMap<(StateId, Phase), u32>,
}

impl Numbering {
    fn of(&mut self, place: (StateId, Phase)) -> u32 {
        *self.numbers.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.places.len() as u32 - 1
        })
    }
}
