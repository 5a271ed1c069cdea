//! A model as `.des` text, or in another tool's format.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::builder::UniqueNames;
use super::export::{Export, Writing, some_of};
use super::{faudes, fsm, print, supremica};
use crate::automata::{
    Automaton, Budget, Interrupt, Product, StateExpr, StateId, Transition, Variable,
};
use crate::model::Model;
use crate::syntax::show_name;
use crate::transform::compose::{compose, joined_name};
use crate::transform::nfa::Nfa;
use crate::transform::work::Work;
use crate::transform::{Built, TransformError};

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
    let automata = if model.is_plain() && (count == 1 || (count > 1 && target == Target::Xml)) {
        Cow::Borrowed(&model.automata)
    } else {
        Cow::Owned(vec![
            flatten(model, budget)
                .map_err(TransformError::into_interrupt)?
                .0,
        ])
    };
    if !model.is_plain() {
        export.say(format!(
            "the format has no variables or guards, so {}",
            unrolling(model)
        ));
    } else if count > automata.len() {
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
    let named = |is_odd: fn(&Variable) -> bool| {
        some_of(
            model
                .variables
                .iter()
                .filter(|it| is_odd(it))
                .map(|it| show_name(&it.name)),
        )
    };
    if let Some(names) = named(|variable| variable.initial.len() != 1) {
        let flat = unrolled(model, budget)?;
        let text = print::within(&flat, header, budget)?;
        let note = format!(
            "the initial values of {names} are not one range, so {}",
            unrolling(model)
        );
        return Ok(Written {
            text,
            notes: vec![note],
        });
    }
    let text = print::within(model, header, budget)?;
    let notes = named(|variable| variable.marked.is_some()).map(|names| {
        format!(
            "`.des` cannot mark the values of a variable, so `marked` no longer depends on {names}"
        )
    });
    Ok(Written {
        text,
        notes: Vec::from_iter(notes),
    })
}

#[cfg(any(test, fuzzing))]
pub(crate) fn print_des(model: &Model, header: &str) -> String {
    write_des(model, header, &Budget::default()).map_or_else(|_| String::new(), |it| it.text)
}

fn unrolling(model: &Model) -> String {
    let values = some_of(model.variables.iter().map(|it| show_name(&it.name)));
    let values = values.map(|names| format!("; a state's name ends in the values of {names}"));
    format!(
        "this is one automaton of all reachable states{}",
        values.unwrap_or_default()
    )
}

/// An equal model, of one automaton and no variable.
pub(crate) fn unrolled(model: &Model, budget: &Budget) -> Result<Model, Interrupt> {
    let (flat, graph, product) = flatten(model, budget).map_err(TransformError::into_interrupt)?;
    let mut model_of_one = Model {
        automata: vec![flat],
        variables: Vec::new(),
        ..model.clone()
    };
    let Model {
        secret,
        nonsecret,
        own_secrets,
        ..
    } = &mut model_of_one;
    let sets = [secret, nonsecret].into_iter().flat_map(|selection| {
        let pairs = selection.pairs.iter_mut().flatten();
        selection
            .states
            .iter_mut()
            .chain(pairs.flat_map(|(first, last)| [first, last]))
    });
    for set in sets.chain(own_secrets) {
        budget.poll()?;
        let predicate = model.predicate(set);
        let members = graph
            .ids()
            .filter(|&state| predicate.holds(product.tuple(graph[state])));
        *set = StateExpr::Or(members.map(|state| StateExpr::In(0, state)).collect());
    }
    Ok(model_of_one)
}

/// The reachable part of the product. A state's name joins those of the parts with `|`.
fn flatten(model: &Model, budget: &Budget) -> Built<(Automaton, Nfa<StateId>, Product)> {
    let limits = &mut Work::new(budget, Work::ANY_SIZE).limits;
    let (graph, product) = compose(model, limits)?;
    let (mut flat, mut taken) = (Automaton::default(), UniqueNames::default());
    let marked = model.predicate(&StateExpr::Marked(None));
    for source in graph.ids() {
        let name = match product.tuple(graph[source]) {
            [] => "anything".to_owned(),
            tuple => joined_name(model, tuple, "|"),
        };
        limits.tick(name.len())?;
        flat.states.push(&taken.claim(&name));
        flat.marked
            .extend(marked.holds(product.tuple(graph[source])).then_some(source));
        flat.transitions
            .extend(graph.moves_from(source).iter().map(|step| Transition {
                source,
                event: step.event,
                target: step.target,
            }));
    }
    let shared = model.automata.iter().flat_map(|part| &part.alphabet);
    let own = flat.transitions.iter().map(|step| &step.event);
    flat.alphabet = Vec::from_iter(BTreeSet::from_iter(shared.chain(own).copied()));
    flat.initial.clone_from(&graph.initial);
    Ok((flat, graph, product))
}
