//! Supervisors and insertion against the definitions, on observations of bounded length.

use std::collections::{BTreeMap, BTreeSet};

use super::insertion::{InsertionOptions, insert};
use super::knowledge::Knowledge;
use super::supervisor::{Harm, supervise};
use super::{Machine, Stop};
use crate::automata::{Budget, EventId, StateExpr, SymbolId};
use crate::engine::tests::reference::Reference;
use crate::engine::tests::{random, seeds};
use crate::model::{Limit, Model};
use crate::transform::tests::varied;

/// One or two checks of a random model, for every notion in turn.
fn case(seed: u64) -> (Model, Vec<usize>) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut model = match seed % 4 {
        0 => random::guarded(seed),
        1 => varied(seed),
        _ => random::sparse(seed),
    };
    let events = (0..model.events.len()).map(EventId::new);
    model.uncontrollable = events.filter(|_| rng.u8(..4) == 0).collect();
    let mut checks: Vec<usize> = (0..1 + usize::from(seed.is_multiple_of(5)))
        .map(|_| rng.usize(..model.checks.len()))
        .collect();
    let intruder = model.checks[checks[0]].intruder;
    checks.retain(|&check| model.checks[check].intruder == intruder);
    (model, checks)
}

/// The definitions: what the system can show, and what leaks.
struct Oracle<'m> {
    model: &'m Model,
    intruder: Option<usize>,
    references: Vec<Reference<'m>>,
}

impl<'m> Oracle<'m> {
    fn new(model: &'m Model, checks: &[usize]) -> Self {
        let references = checks
            .iter()
            .map(|&check| Reference::new(model, &model.checks[check]));
        Self {
            model,
            intruder: model.checks[checks[0]].intruder,
            references: references.collect(),
        }
    }

    /// The events that can follow an observation and are seen, with their symbols.
    fn next(&self, observation: &[SymbolId]) -> Option<BTreeSet<(SymbolId, EventId)>> {
        let (mut observer, budget) = (self.model.observer(self.intruder), Budget::default());
        let meter = &mut budget.meter();
        let mut estimate = observer.start(meter).unwrap();
        for &symbol in observation {
            estimate = observer.after(&estimate, symbol, meter).unwrap();
        }
        let mut next = BTreeSet::new();
        for &state in &estimate {
            let moves = observer.product.moves(state, meter).unwrap().iter();
            next.extend(
                moves.filter_map(|step| Some((observer.view.symbol(step.event)?, step.event))),
            );
        }
        (!estimate.is_empty()).then_some(next)
    }

    fn observations(&self, depth: usize) -> Vec<Vec<SymbolId>> {
        let mut all = Vec::from_iter(self.next(&[]).map(|_| Vec::new()));
        let mut at = 0;
        while let Some(known) = all.get(at).filter(|it| it.len() < depth).cloned() {
            let symbols: BTreeSet<SymbolId> =
                self.next(&known).unwrap().iter().map(|it| it.0).collect();
            all.extend(
                symbols
                    .into_iter()
                    .map(|symbol| [&known[..], &[symbol]].concat()),
            );
            at += 1;
        }
        all
    }

    fn leaks(&self, observation: &[SymbolId]) -> bool {
        self.references
            .iter()
            .any(|it| (0..=observation.len()).any(|at| it.reveals(observation, at)))
    }

    fn forced(&self, observation: &[SymbolId]) -> BTreeSet<SymbolId> {
        let next = self.next(observation).unwrap().into_iter();
        next.filter(|(_, event)| self.model.uncontrollable.contains(event))
            .map(|it| it.0)
            .collect()
    }

    fn is_doomed(&self, observation: &[SymbolId], depth: usize) -> bool {
        let after =
            |symbol: SymbolId| self.is_doomed(&[observation, &[symbol]].concat(), depth - 1);
        self.leaks(observation) || (depth > 0 && self.forced(observation).into_iter().any(after))
    }
}

fn allows(machine: &Machine, observation: &[SymbolId]) -> bool {
    observation
        .iter()
        .try_fold(0, |state, &symbol| {
            machine.reaction(state, symbol).unwrap().to
        })
        .is_some()
}

#[test]
fn the_knowledge_of_every_notion_leaks_where_the_reference_does() {
    let mut leaks = BTreeMap::<_, usize>::new();
    for seed in seeds(300) {
        let ((model, checks), budget) = (case(seed), Budget::default());
        let (oracle, mut known) = (
            Oracle::new(&model, &checks),
            Knowledge::new(&model, &checks, &budget).unwrap(),
        );
        for observation in oracle.observations(3) {
            let step = |node, symbol: &SymbolId| {
                known
                    .moves(node)
                    .unwrap()
                    .iter()
                    .find(|it| it.0 == *symbol)
                    .unwrap()
                    .1
            };
            let node = observation.iter().fold(Knowledge::START, step);
            assert_eq!(
                known.leak(node).is_some(),
                oracle.leaks(&observation),
                "seed {seed}: {observation:?}"
            );
            if let Some(check) = known.leak(node).map(|check| model.checks[check]) {
                *leaks
                    .entry((check.notion.keyword(), check.strong))
                    .or_default() += 1;
            }
        }
    }
    assert_eq!(leaks.len(), 10, "{leaks:?}");
}

#[test]
fn a_supervisor_forbids_just_what_forces_a_leak() {
    let (mut forbidding, mut hopeless) = (0, 0);
    for seed in seeds(250) {
        let (model, checks) = case(seed);
        let oracle = Oracle::new(&model, &checks);
        match supervise(&model, &checks, false, &Budget::default()).unwrap() {
            Err(unavoidable) => {
                let seen = &unavoidable.observation;
                assert!(
                    matches!(unavoidable.harm, Harm::Leak(_)) && oracle.leaks(seen),
                    "seed {seed}"
                );
                assert!(
                    (0..seen.len()).all(|at| oracle.forced(&seen[..at]).contains(&seen[at])),
                    "seed {seed}"
                );
                hopeless += usize::from(!seen.is_empty());
            }
            Ok(supervisor) => {
                let (machine, closed) = (
                    &supervisor.machine,
                    Oracle::new(&supervisor.supervised, &checks),
                );
                for seen in oracle.observations(3) {
                    assert_eq!(
                        closed.next(&seen).is_some(),
                        allows(machine, &seen),
                        "seed {seed}"
                    );
                    if allows(machine, &seen) {
                        assert!(!oracle.is_doomed(&seen, 1), "seed {seed}: {seen:?}");
                    } else if allows(machine, &seen[..seen.len() - 1]) {
                        assert!(
                            (0..12).any(|depth| oracle.is_doomed(&seen, depth)),
                            "seed {seed}: {seen:?}"
                        );
                    }
                }
                forbidding += usize::from(supervisor.ban_count > 0);
            }
        }
    }
    assert!(forbidding > 20 && hopeless > 10, "{forbidding} {hopeless}");
}

#[test]
fn under_a_nonblocking_supervisor_a_marked_state_stays_within_reach() {
    let mut stricter = 0;
    for seed in seeds(400) {
        let ((mut model, checks), budget) = (case(seed), Budget::default());
        let mut rng = fastrand::Rng::with_seed(seed);
        for part in &mut model.automata {
            part.marked = (0..part.states.len())
                .filter(|_| rng.u8(..4) > 0)
                .map(crate::automata::StateId::new)
                .collect();
        }
        let Ok(supervisor) = supervise(&model, &checks, true, &budget).unwrap() else {
            continue;
        };
        let (closed, meter) = (&supervisor.supervised, &mut budget.meter());
        let (mut product, marked) = (closed.product(), closed.predicate(&StateExpr::Marked(None)));
        let mut open = product.reachable(meter).unwrap();
        open.retain(|&state| !marked.holds(product.tuple(state)));
        while let Some(at) = open.iter().position(|&state| {
            product
                .moves(state, meter)
                .unwrap()
                .iter()
                .any(|step| !open.contains(&step.target))
        }) {
            open.swap_remove(at);
        }
        assert_eq!(open, [], "seed {seed}");
        let loose = supervise(&model, &checks, false, &budget).unwrap().unwrap();
        stricter += usize::from(loose.machine != supervisor.machine);
    }
    assert!(stricter > 5, "{stricter}");
}

#[test]
fn a_device_shows_only_safe_observations_of_the_system() {
    let (mut inserting, mut forgetful, mut beaten) = (0, 0, 0);
    for seed in seeds(400) {
        let (model, checks) = case(seed);
        let oracle = Oracle::new(&model, &checks);
        let symbols = (0..model.view_of(oracle.intruder).symbols.len()).map(SymbolId::new);
        let options = InsertionOptions {
            symbols: (seed % 3 == 0).then(|| symbols.skip(1).collect()),
            most: (seed % 7 == 0).then_some(1),
            positions_at_first: None,
        };
        let hasty = InsertionOptions {
            positions_at_first: Some(0),
            ..options.clone()
        };
        let results =
            [&options, &hasty].map(|it| insert(&model, &checks, it, &Budget::default()).unwrap());
        match results {
            [Ok(first), Ok(second)] => {
                let mut outputs = BTreeSet::new();
                for seen in oracle
                    .observations(3)
                    .iter()
                    .filter(|_| first.leak.is_some())
                {
                    for device in [&first, &second] {
                        assert!(allows(&device.machine, seen), "seed {seed}");
                        let shown = Vec::from_iter(device.output(seen).iter().map(|it| it.0));
                        outputs.extend((0..=shown.len()).map(|end| shown[..end].to_vec()));
                    }
                }
                for shown in outputs {
                    assert!(
                        oracle.next(&shown).is_some() && !oracle.leaks(&shown),
                        "seed {seed}: {shown:?}"
                    );
                }
                for (_, reaction) in first.machine.reactions().chain(second.machine.reactions()) {
                    assert!(reaction.inserts.len() <= options.most.unwrap_or(usize::MAX));
                    assert!(options.symbols.is_none() || !reaction.inserts.contains(&SymbolId(0)));
                    assert!(first.leak.is_some() || reaction.inserts.is_empty());
                }
                inserting += usize::from(first.leak.is_some());
                forgetful += usize::from(first.machine != second.machine);
            }
            [Err(defeat), Err(_)] => {
                assert!(oracle.next(&defeat.real).is_some(), "seed {seed}");
                let last = [
                    &defeat.shown[..],
                    &defeat.real[defeat.real.len().saturating_sub(1)..],
                ]
                .concat();
                assert!(
                    oracle.next(&last).is_none() || oracle.leaks(&last),
                    "seed {seed}"
                );
                beaten += usize::from(!defeat.real.is_empty());
            }
            _ => panic!("seed {seed}: the two games disagree"),
        }
    }
    assert!(
        inserting > 10 && forgetful > 0 && beaten > 10,
        "{inserting} {forgetful} {beaten}"
    );
}

#[test]
fn a_limit_ends_the_search() {
    let (model, checks) = case(2);
    let spent = Budget::default().with_timeout(Some(std::time::Duration::ZERO));
    assert!(matches!(
        supervise(&model, &checks, true, &spent),
        Err(Stop::Limit(Limit::Time))
    ));
    let options = InsertionOptions::default();
    assert!(matches!(
        insert(&model, &checks, &options, &spent),
        Err(Stop::Limit(Limit::Time))
    ));
}
