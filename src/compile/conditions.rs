//! Resolves conditions: sets of states, and comparisons.

use super::builder::{Builder, NAME_WORK};
use super::mention::Mention;
use super::parts::unknown_state;
use super::unit::{Owners, Unit};
use super::{Diagnostic, Location, Symbol};
use crate::automata::{Interrupt, StateExpr, StateId};
use crate::syntax::tree::Condition;
use crate::syntax::{Hint, TextEdit, show_name, write_name};

impl Builder<'_, '_> {
    /// `owner` is the automaton in whose block it stands. A name with an error stands for no state.
    pub(super) fn condition(
        &mut self,
        written: &Condition,
        owner: Option<usize>,
    ) -> Result<StateExpr, Interrupt> {
        self.context.meter.tick(NAME_WORK)?;
        if let Condition::All(word) | Condition::None(word) | Condition::Marked(word) = written {
            let (word, name) = (self.at(*word), self.text(self.at(*word)));
            let namesake = self.automata_with(name, owner);
            let namesake = namesake.and_then(|(it, _)| self.unit.automata.items[it].place_of(name));
            self.warn_of_namesake(word, namesake);
        }
        let mut listed = Vec::new();
        match written {
            Condition::All(_) => return Ok(StateExpr::All),
            Condition::None(_) => {}
            Condition::Marked(_) => return Ok(StateExpr::Marked(owner)),
            Condition::Compare(comparison, sides) => return self.comparison(*comparison, sides),
            Condition::Not(inner) => {
                return Ok(match self.condition(inner, owner)? {
                    StateExpr::All if compares(inner) => StateExpr::None,
                    StateExpr::None if compares(inner) => StateExpr::All,
                    states => StateExpr::Not(Box::new(states)),
                });
            }
            Condition::And(terms) => {
                return self.joined(
                    terms,
                    owner,
                    [StateExpr::All, StateExpr::None],
                    StateExpr::And,
                );
            }
            Condition::Or(terms) => {
                return self.joined(
                    terms,
                    owner,
                    [StateExpr::None, StateExpr::All],
                    StateExpr::Or,
                );
            }
            Condition::State(name) => self.each_name(name, |this, state| {
                listed.extend(this.bare_state(state, owner));
                Ok(())
            })?,
            Condition::Qualified(automaton, name) => {
                self.each_name(automaton, |this, automaton| {
                    let Some(automaton) = this.automaton(automaton) else {
                        return Ok(());
                    };
                    this.each_name(name, |this, state| {
                        listed.extend(this.state_of(automaton, state));
                        Ok(())
                    })
                })?
            }
        }
        Ok(match listed.len() {
            0 | 1 => listed.pop().unwrap_or(StateExpr::None),
            _ => StateExpr::Or(listed),
        })
    }

    /// A comparison of constants is settled here, and what it makes needless is not read: in
    /// `i > 1 and x[i - 1] == 0`, there need be no `x[0]`.
    fn joined(
        &mut self,
        terms: &[Condition],
        owner: Option<usize>,
        [idle, decisive]: [StateExpr; 2],
        join: fn(Vec<StateExpr>) -> StateExpr,
    ) -> Result<StateExpr, Interrupt> {
        let mut kept = Vec::new();
        for term in terms {
            match self.condition(term, owner)? {
                states if states == decisive && compares(term) => return Ok(decisive),
                states if states == idle && compares(term) => {}
                states => kept.push(states),
            }
        }
        Ok(match kept.len() {
            0 | 1 => kept.pop().unwrap_or(idle),
            _ => join(kept),
        })
    }

    /// The first two automata whose state a bare name could be.
    fn automata_with(
        &mut self,
        name: &str,
        owner: Option<usize>,
    ) -> Option<(usize, Option<usize>)> {
        match owner.or((self.unit.automata.items.len() == 1).then_some(0)) {
            Some(only) => Some((only, None)),
            None => self
                .owners
                .get_or_insert_with(|| Owners::new(&self.unit))
                .of(name),
        }
    }

    fn bare_state(&mut self, mention: &Mention, owner: Option<usize>) -> Option<StateExpr> {
        match self.automata_with(&mention.name, owner) {
            Some((automaton, None)) => return self.state_of(automaton, mention),
            Some((first, Some(second))) => {
                let written = self.text(mention.location);
                self.unknown(mention, |unit, _| {
                    ambiguous_state(unit, written, mention, [first, second])
                });
            }
            None => self.unknown(mention, |unit, _| {
                let states = unit
                    .automata
                    .items
                    .iter()
                    .flat_map(|part| part.states.names.iter());
                no_such_state(unit, mention, states)
            }),
        }
        None
    }

    fn state_of(&mut self, automaton: usize, mention: &Mention) -> Option<StateExpr> {
        let part = &mut self.unit.automata.items[automaton];
        let Some(state) = part.states.get(&mention.name).map(StateId::new) else {
            self.unknown(mention, |unit, _| {
                let mut error = no_such_state(
                    unit,
                    mention,
                    unit.automata.items[automaton].states.names.iter(),
                );
                if unit.automata.items.len() > 1 {
                    error.message += &format!(" in {}", show_name(unit.automata.name(automaton)));
                }
                error
            });
            return None;
        };
        part.mention(state, mention.location);
        part.in_conditions.insert(state);
        self.note(mention, Symbol::State(automaton, state));
        Some(StateExpr::In(automaton, state))
    }

    fn automaton(&mut self, mention: &Mention) -> Option<usize> {
        let found = self
            .unit
            .automata
            .find(&mention.name)
            .filter(|_| !mention.name.is_empty());
        match found {
            Some(index) => self.note(mention, Symbol::Automaton(index)),
            None => self.unknown(mention, |unit, _| {
                let message = format!("there is no automaton {}", mention.shown());
                let dotted = || {
                    let hint = "a state with a dot in its name is written in double quotes";
                    (!mention.name.ends_with(']')).then(|| Hint::new(hint))
                };
                let hint = mention.did_you_mean(unit.automata.names()).or_else(dotted);
                Diagnostic::error("unknown-automaton", mention.location, message).with_hint(hint)
            }),
        }
        found
    }
}

/// Whether it is made of comparisons, in part at least.
fn compares(condition: &Condition) -> bool {
    match condition {
        Condition::Compare(..) => true,
        Condition::Not(inner) => compares(inner),
        Condition::And(terms) | Condition::Or(terms) => terms.iter().any(compares),
        _ => false,
    }
}

fn no_such_state<'n>(
    unit: &Unit,
    mention: &Mention,
    states: impl Iterator<Item = &'n str> + Clone,
) -> Diagnostic {
    let name = &*mention.name;
    let hint = if unit.variables.find(name).is_some() {
        Some(format!(
            "it is a variable: compare it, as in `{} != 0`",
            write_name(name)
        ))
    } else if unit.event_names.get(name).is_some() || unit.languages.find(name).is_some() {
        Some("a secret over events is written `secret language …`".into())
    } else {
        None
    };
    unknown_state(mention, states).with_hint(hint.map(Hint::new))
}

fn ambiguous_state(
    unit: &Unit,
    written: &str,
    mention: &Mention,
    automata: [usize; 2],
) -> Diagnostic {
    let Location { span, .. } = mention.location;
    let message = format!("more than one automaton has a state {}", mention.shown());
    let mut error = Diagnostic::error("ambiguous-name", mention.location, message);
    for automaton in automata.map(|automaton| unit.automata.name(automaton)) {
        let state = if mention.is_indexed() {
            written.into()
        } else {
            write_name(&mention.name)
        };
        let qualified = format!("{}.{state}", write_name(automaton));
        let hint = Hint::new(format!(
            "write `{qualified}` for the one in {}",
            show_name(automaton)
        ));
        error = error.with_hint(hint.with_fix(
            format!("Change to `{qualified}`"),
            TextEdit::new(span, qualified),
        ));
    }
    error
}
