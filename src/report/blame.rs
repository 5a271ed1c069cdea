//! The places in the source that have a part in a leak.

use super::run::{self, Taken};
use super::timeline::Blocked;
use super::{Explanation, knowledge, slots, words};
use crate::compile::{Compilation, Label, Location, SecretKind, TransitionPlace};
use crate::model::{Check, Model, Notion, Run, Verdict, Witness};

pub(super) use run::in_words as run_in_words;

fn place(
    compilation: &Compilation,
    automaton: usize,
    transition: usize,
) -> Option<TransitionPlace> {
    let mut places = compilation.map.automata[automaton].transitions(&compilation.sources);
    places.nth(transition)
}

/// A line in a loop stands for many transitions, so a message ends in the loop's values.
fn in_its_turn(compilation: &Compilation, place: &TransitionPlace, message: String) -> String {
    match compilation.map.scopes.loop_values(place.round) {
        values if values.0.is_empty() => message,
        values => format!("{message} (`{values}`)"),
    }
}

/// The transitions of a run in their order, one for each automaton that moves, or else for one that
/// takes part. Of a run longer than `most` steps, only the ends and the step into the secret.
pub(super) fn run_places(compilation: &Compilation, witness: &Witness, most: usize) -> Vec<Label> {
    const MOST_MOVERS: usize = 4;
    let (model, run) = (&compilation.model, &witness.run);
    let length = run.events.len();
    let mut steps: Vec<usize> = (0..length.min(most / 2)).collect();
    steps.extend(witness.secret_step.checked_sub(1));
    steps.extend(length.saturating_sub(most - most / 2)..length);
    steps.sort_unstable();
    steps.dedup();
    let mut taken = Vec::new();
    for parts in run::taken(model, run, &steps).chunk_by(|a, b| a.step == b.step) {
        let movers = Vec::from_iter(
            parts
                .iter()
                .filter(|part| moves(run, part))
                .take(MOST_MOVERS),
        );
        taken.extend(
            if movers.is_empty() {
                vec![&parts[0]]
            } else {
                movers
            }
            .into_iter()
            .copied(),
        );
    }
    // Each automaton's places are read once, in their order.
    let mut order: Vec<&Taken> = taken.iter().collect();
    order.sort_by_key(|part| (part.automaton, part.transition));
    let mut labels = Vec::new();
    for own in order.chunk_by(|a, b| a.automaton == b.automaton) {
        let automaton = own[0].automaton;
        let mut places = compilation.map.automata[automaton]
            .transitions(&compilation.sources)
            .enumerate()
            .peekable();
        for part in own {
            while places
                .next_if(|(index, _)| *index < part.transition)
                .is_some()
            {}
            let [source, target] = [part.step, part.step + 1]
                .map(|at| words::slot_value(model, automaton, run.state(at)[automaton]));
            let event = words::name(&model.events[run.events[part.step].index()]);
            let owner = match model.automata.len() {
                1 => String::new(),
                _ => format!(" in {}", words::subject(model, automaton)),
            };
            let message = format!(
                "event {} of the run: `{source} -{event}-> {target}`{owner}",
                part.step + 1
            );
            labels.extend(places.peek().map(|(_, place)| {
                (
                    **part,
                    Label {
                        location: place.event,
                        message: in_its_turn(compilation, place, message),
                    },
                )
            }));
        }
    }
    labels.sort_by_key(|(part, _)| *part);
    labels.into_iter().map(|(_, label)| label).collect()
}

fn moves(run: &Run, part: &Taken) -> bool {
    run.state(part.step)[part.automaton] != run.state(part.step + 1)[part.automaton]
}

/// For a leak of the model's `index`-th check: what makes the run secret, the event that gives it
/// away, and where the last cover fails.
pub(super) fn culprits(
    compilation: &Compilation,
    index: usize,
    verdict: &Verdict,
    explanation: &Explanation,
) -> Vec<Label> {
    let Verdict::Leak(witness) = verdict else {
        return Vec::new();
    };
    let (model, check) = (&compilation.model, &compilation.model.checks[index]);
    let telling = slots::telling(model, check, &[witness.run.state(witness.secret_step)]);
    let leak = Leak {
        compilation,
        model,
        check,
        witness,
        telling,
    };
    let cover = explanation.blocked().map(|it| last_cover(compilation, it));
    [leak.secret(), leak.last_seen(), cover]
        .into_iter()
        .flatten()
        .collect()
}

struct Leak<'a> {
    compilation: &'a Compilation,
    model: &'a Model,
    check: &'a Check,
    witness: &'a Witness,
    /// The slots that make the run secret.
    telling: Vec<usize>,
}

impl Leak<'_> {
    fn secret(&self) -> Option<Label> {
        let (model, run) = (self.model, &self.witness.run);
        let entry = run::entry_into_secret(model, self.check, self.witness);
        let (location, message) = match (self.check.notion, entry.checked_sub(1)) {
            (Notion::Lbo, _) => (
                self.only_secret(SecretKind::Language),
                "the run spells a string of this language".into(),
            ),
            (Notion::Ifo, _) => {
                let (first, last) = (self.state(0), self.state(run.events.len()));
                (
                    self.only_secret(SecretKind::Pairs),
                    format!("the run goes from `{first}` to `{last}`, a secret pair"),
                )
            }
            (_, None) => {
                let named_initial = || {
                    let [slot] = self.telling[..] else {
                        return None;
                    };
                    let initial = &self.compilation.map.automata.get(slot)?.initial;
                    Some(
                        initial
                            .iter()
                            .find(|place| place.0 == run.state(0)[slot])?
                            .1,
                    )
                };
                let statement = || {
                    self.only_secret(SecretKind::States)
                        .filter(|_| self.check.secret.is_none())
                };
                let variable = || {
                    let index = self.telling.first()?.checked_sub(model.automata.len())?;
                    Some(self.compilation.map.variables[index])
                };
                (
                    named_initial().or_else(statement).or_else(variable),
                    format!("the run starts in the secret state `{}`", self.state(0)),
                )
            }
            (_, Some(step)) => {
                let place = self.culprit(step)?;
                let message = format!("the run enters the secret state `{}`", self.state(entry));
                (
                    Some(place.target),
                    in_its_turn(self.compilation, &place, message),
                )
            }
        };
        Some(Label {
            location: location?,
            message,
        })
    }

    fn last_seen(&self) -> Option<Label> {
        let (model, run, view) = (
            self.model,
            &self.witness.run,
            self.model.view_of(self.check.intruder),
        );
        let step = run
            .events
            .iter()
            .rposition(|&at| view.symbol(at).is_some())?;
        let symbol = *self.witness.observation.last()?;
        let (who, seen) = (
            words::intruder(model, self.check.intruder),
            words::symbol_name(view, symbol),
        );
        let masked = view.symbols[symbol.index()] != model.events[run.events[step].index()];
        let this = if masked { "this as " } else { "" };
        let message = match self.witness.shortest {
            true => format!("{who} sees {this}`{seen}`, which gives the secret away"),
            false => format!("last, {who} sees {this}`{seen}`"),
        };
        let place = self.culprit(step)?;
        Some(Label {
            location: place.event,
            message: in_its_turn(self.compilation, &place, message),
        })
    }

    /// The run's `at`-th state, as far as the secret is about it.
    fn state(&self, at: usize) -> String {
        const MOST_SLOTS: usize = 3;
        let (model, tuple) = (self.model, self.witness.run.state(at));
        if tuple.len() <= 1 {
            return words::state_name(model, tuple);
        }
        let values = self
            .telling
            .iter()
            .map(|&slot| words::slot_with_value(model, slot, tuple[slot]));
        words::list(values, MOST_SLOTS)
    }

    /// Of the transitions of a step, the one with the most to do with the secret.
    fn culprit(&self, step: usize) -> Option<TransitionPlace> {
        let (model, run) = (self.model, &self.witness.run);
        let secret = model.predicate(model.secret_states(self.check.secret));
        let moved = run::moved(run, step + 1);
        let rank = |part: &Taken| {
            let assignments = model.automata[part.automaton]
                .clause(part.transition)
                .into_iter()
                .flat_map(|it| &it.assignments);
            let own = assignments
                .map(|it| model.automata.len() + it.variable)
                .chain([part.automaton]);
            let own: Vec<usize> = own.filter(|slot| moved.contains(slot)).collect();
            let mut undone = run.state(step + 1).to_vec();
            own.iter()
                .for_each(|&slot| undone[slot] = run.state(step)[slot]);
            let changes_the_secret = own.iter().any(|slot| self.telling.contains(slot));
            let is_needed = changes_the_secret && !secret.holds(&undone);
            (
                !is_needed,
                !changes_the_secret,
                own.is_empty(),
                !self.telling.contains(&part.automaton),
            )
        };
        let part = run::taken(model, run, &[step])
            .into_iter()
            .min_by_key(rank)?;
        place(self.compilation, part.automaton, part.transition)
    }

    /// The `secret` statement of a kind, unless there are several.
    fn only_secret(&self, kind: SecretKind) -> Option<Location> {
        let secrets = self.compilation.map.secrets.iter();
        let mut statements = secrets
            .filter(|place| place.secret && place.kind == kind)
            .map(|place| place.statement);
        let first = statements.next()?;
        statements.all(|other| other == first).then_some(first)
    }
}

/// At the transition whose guard fails, or else at the state in which the automaton is stuck.
fn last_cover(compilation: &Compilation, blocked: &Blocked) -> Label {
    let (model, slot) = (&compilation.model, blocked.automaton);
    let (state, transitions) = (blocked.state, &model.automata[slot].transitions);
    let transition = match &blocked.guard {
        Some((transition, _)) => Some(*transition),
        None => transitions.iter().position(|it| it.source == state),
    };
    let message = format!(
        "the last cover fails: {}",
        knowledge::refusal(model, blocked)
    );
    match transition.and_then(|transition| place(compilation, slot, transition)) {
        Some(place) => Label {
            location: blocked.guard.as_ref().map_or(place.source, |_| place.event),
            message: in_its_turn(compilation, &place, message),
        },
        None => Label {
            location: compilation.map.automata[slot].states[state.index()],
            message,
        },
    }
}

/// The places for a diagnostic, at most seven: a short run of one automaton whole, or else the
/// culprits, and the rest of the run if it fits.
pub(crate) fn blamed(
    compilation: &Compilation,
    index: usize,
    verdict: &Verdict,
    explanation: &Explanation,
) -> Vec<Label> {
    const MOST: usize = 7;
    let Verdict::Leak(witness) = verdict else {
        return Vec::new();
    };
    let mut steps = run_places(compilation, witness, MOST);
    if !explanation.is_of_a_product
        && (1..=MOST).contains(&witness.run.events.len())
        && !steps.is_empty()
    {
        return steps;
    }
    let mut labels = culprits(compilation, index, verdict, explanation);
    steps.retain(|step| labels.iter().all(|label| label.location != step.location));
    if labels.len() + steps.len() <= MOST && witness.run.events.len() <= MOST {
        labels.append(&mut steps);
    }
    labels
}
