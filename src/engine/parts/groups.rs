//! Splits a system into groups of automata whose secrets and hidden moves are their own affair.

use crate::automata::{Automaton, EventId, Names, Product, StateId, Transition, View};
use crate::model::System;
use crate::model::{Model, Predicate, Roles};

/// Some automata, and the share of the secret that speaks of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Group {
    /// Sorted.
    pub(super) parts: Vec<usize>,
    pub(super) secret: Predicate,
}

/// How far groups are kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Apart {
    /// The intruder sees each event that two groups share, under a symbol of its own.
    InEvents,
    /// It can also tell of every symbol which groups took part.
    InSymbols,
}

/// The system is secret exactly when one of the groups is. `None` if there would be only one.
pub(super) fn split(
    model: &Model,
    view: &View,
    secret: &Predicate,
    apart: Apart,
) -> Option<Vec<Group>> {
    let mut leaders = Leaders((0..model.automata.len()).collect());
    let mut owners: Vec<Vec<usize>> = vec![Vec::new(); model.events.len()];
    for (part, automaton) in model.automata.iter().enumerate() {
        automaton
            .alphabet
            .iter()
            .for_each(|event| owners[event.index()].push(part));
    }
    let mut look_alikes: Vec<Vec<&[usize]>> = vec![Vec::new(); view.symbols.len()];
    for (shown, owners) in view
        .shown
        .iter()
        .zip(&owners)
        .filter(|(_, owners)| !owners.is_empty())
    {
        match shown {
            Some(symbol) => look_alikes[symbol.index()].push(owners),
            None => leaders.join(owners),
        }
    }
    for events in look_alikes.iter().filter(|events| events.len() > 1) {
        match apart {
            Apart::InEvents => events.iter().for_each(|owners| leaders.join(owners)),
            Apart::InSymbols => leaders.join(&events.concat()),
        }
    }
    let terms = match secret {
        Predicate::Any(terms) => terms,
        term => std::slice::from_ref(term),
    };
    terms.iter().for_each(|term| leaders.join(&term.parts()));
    let mut members: Vec<(Vec<usize>, Vec<Predicate>)> =
        vec![Default::default(); model.automata.len()];
    for part in 0..model.automata.len() {
        members[leaders.of(part)].0.push(part);
    }
    for term in terms {
        // A term that speaks of no automaton may go to any group.
        let part = term.parts().first().copied().unwrap_or(0);
        members[leaders.of(part)].1.push(term.clone());
    }
    let members = members.into_iter().filter(|(parts, _)| !parts.is_empty());
    let groups: Vec<Group> = members
        .map(|(parts, terms)| Group {
            parts,
            secret: Predicate::Any(terms),
        })
        .collect();
    (groups.len() > 1).then_some(groups)
}

impl Group {
    pub(super) fn has_secret(&self) -> bool {
        self.secret != Predicate::Any(Vec::new())
    }

    /// The group with no one to block it.
    pub(super) fn alone<'m>(&self, model: &Model, view: &'m View) -> System<'m> {
        self.beside(None, model, view)
    }

    /// The group alone, while any event of the others may be seen at any time.
    fn in_chaos<'m>(&self, model: &Model, view: &'m View) -> System<'m> {
        // An event in no alphabet never happens, and must not pass for one that looks like it.
        let mut is_foreign = vec![false; model.events.len()];
        for event in model.automata.iter().flat_map(|part| &part.alphabet) {
            is_foreign[event.index()] = view.symbol(*event).is_some();
        }
        for event in self
            .parts
            .iter()
            .flat_map(|&part| &model.automata[part].alphabet)
        {
            is_foreign[event.index()] = false;
        }
        let alphabet: Vec<EventId> = (0..is_foreign.len())
            .filter(|&event| is_foreign[event])
            .map(EventId::new)
            .collect();
        let only = StateId(0);
        let chaos = Automaton {
            states: Names::from_iter([""]),
            initial: vec![only],
            transitions: alphabet
                .iter()
                .map(|&event| Transition {
                    source: only,
                    event,
                    target: only,
                })
                .collect(),
            alphabet,
            ..Automaton::default()
        };
        self.beside(Some(&chaos), model, view)
    }

    fn beside<'m>(&self, other: Option<&Automaton>, model: &Model, view: &'m View) -> System<'m> {
        let automata = self
            .parts
            .iter()
            .map(|&part| &model.automata[part])
            .chain(other);
        System {
            product: Product::new(
                &automata.cloned().collect::<Vec<_>>(),
                &[],
                model.events.len(),
            ),
            view,
            roles: Roles::without_neutral(self.secret.within(&self.parts)),
        }
    }
}

/// One group as a suspect within the whole system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::engine) struct Scope {
    pub(super) group: Group,
    pub(super) is_focused: bool,
}

impl Scope {
    /// A system with fewer secret runs than the whole, and one with more covers.
    pub(in crate::engine) fn systems<'m>(
        &self,
        model: &Model,
        whole: &System<'m>,
    ) -> [System<'m>; 2] {
        let (Group { parts, secret }, view) = (&self.group, whole.view);
        let product = if self.is_focused {
            whole.product.focused_on(parts)
        } else {
            whole.product.clone()
        };
        let roles = Roles::without_neutral(secret.clone());
        [
            System {
                product,
                view,
                roles,
            },
            self.group.in_chaos(model, view),
        ]
    }
}

/// Union-find, in which the least member leads.
struct Leaders(Vec<usize>);

impl Leaders {
    fn of(&mut self, mut part: usize) -> usize {
        while self.0[part] != part {
            self.0[part] = self.0[self.0[part]];
            part = self.0[part];
        }
        part
    }

    fn join(&mut self, parts: &[usize]) {
        for pair in parts.windows(2) {
            let (first, second) = (self.of(pair[0]), self.of(pair[1]));
            self.0[first.max(second)] = first.min(second);
        }
    }
}
