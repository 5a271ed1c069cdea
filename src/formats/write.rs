//! A model as `.des` text, or in another tool's format.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::builder::UniqueNames;
use super::export::{Export, Writing, some_of};
use super::{faudes, fsm, print, supremica};
use crate::automata::{Automaton, Budget, EventId, Interrupt, StateId, Transition};
use crate::model::Model;

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Des,
    Fsm,
    Gen,
    Xml,
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// What is lost or changed.
    pub(crate) notes: Vec<String>,
}

/// `name` is for an automaton that has none of its own.
pub(crate) fn write(
    target: Target,
    model: &Model,
    name: &str,
    budget: &Budget,
) -> Result<Written, Interrupt> {
    let write: fn(&mut Export, &[Automaton]) -> Writing = match target {
        Target::Des => return write_des(model, "", budget),
        Target::Fsm => |export, automata| fsm::write(export, &automata[0]),
        Target::Gen => |export, automata| faudes::write(export, &automata[0]),
        Target::Xml => supremica::write,
    };
    let mut export = Export {
        model,
        name,
        meter: budget.meter(),
        text: String::new(),
        notes: Vec::new(),
        renamed: Vec::new(),
    };
    let count = model.automata.len();
    let automata = if count == 1 || (count > 1 && target == Target::Xml) {
        Cow::Borrowed(&model.automata)
    } else {
        Cow::Owned(vec![flatten(model, budget)?])
    };
    if count > automata.len() {
        export.say(format!(
            "the format holds one automaton, so this is the product of the {count}; `xml` keeps them apart"
        ));
    }
    export.list_losses(&automata);
    write(&mut export, &automata)?;
    if let Some(examples) = some_of(export.renamed.iter().cloned()) {
        export.say(format!("the format cannot hold some names: {examples}"));
    }
    let Export { text, notes, .. } = export;
    Ok(Written { text, notes })
}

/// Each line of `header` becomes a comment at the top.
pub(crate) fn write_des(
    model: &Model,
    header: &str,
    budget: &Budget,
) -> Result<Written, Interrupt> {
    let text = print::within(model, header, budget)?;
    let notes = Vec::new();
    Ok(Written { text, notes })
}

/// The reachable part of the product. A state's name joins those of the parts with `|`.
fn flatten(model: &Model, budget: &Budget) -> Result<Automaton, Interrupt> {
    let (mut product, mut meter) = (model.product(), budget.meter());
    let order = product.reachable(&mut meter)?;
    let numbers: FxHashMap<StateId, StateId> =
        order.iter().copied().zip((0..).map(StateId)).collect();
    let mut flat = Automaton::default();
    let mut taken = UniqueNames::default();
    for &state in &order {
        let source = numbers[&state];
        let parts = || model.automata.iter().zip(product.tuple(state));
        let names: Vec<&str> = parts()
            .map(|(part, own)| &part.states[own.index()])
            .collect();
        let name = if names.is_empty() {
            "anything".to_owned()
        } else {
            names.join("|")
        };
        meter.tick(name.len())?;
        flat.states.push(&taken.claim(&name));
        if parts().all(|(part, own)| part.initial.binary_search(own).is_ok()) {
            flat.initial.push(source);
        }
        if parts().all(|(part, own)| part.marked.binary_search(own).is_ok()) {
            flat.marked.push(source);
        }
        let moves = product.moves(state, &mut meter)?.iter();
        flat.transitions.extend(moves.map(|step| Transition {
            source,
            event: step.event,
            target: numbers[&step.target],
        }));
    }
    let shared = model.automata.iter().flat_map(|part| &part.alphabet);
    let own = flat.transitions.iter().map(|step| &step.event);
    let alphabet: BTreeSet<EventId> = shared.chain(own).copied().collect();
    flat.alphabet = alphabet.into_iter().collect();
    Ok(flat)
}
