//! A model as `.des` text, or in another tool's format.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::builder::UniqueNames;
use super::export::{Export, Writing, some_of};
use super::{faudes, fsm, print, supremica};
use crate::automata::{Automaton, Budget, Interrupt, StateExpr, Transition};
use crate::model::Model;
use crate::transform::compose::{compose, joined_name};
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
    let automata = if count == 1 || (count > 1 && target == Target::Xml) {
        Cow::Borrowed(&model.automata)
    } else {
        Cow::Owned(vec![
            flatten(model, budget).map_err(TransformError::into_interrupt)?,
        ])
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
fn flatten(model: &Model, budget: &Budget) -> Built<Automaton> {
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
    flat.initial = graph.initial;
    Ok(flat)
}
