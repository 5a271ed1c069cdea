//! A Waters module: what in it is refused, and its components.

use super::component;
use super::scope::Scope;
use super::xml::Element;
use crate::formats::Remark;
use crate::formats::builder::Builder;
use crate::formats::export::some_of;
use crate::syntax::show_name;

pub(super) fn read(module: Element, builder: &mut Builder) -> Result<(), Vec<Remark>> {
    let refusals = refusals(module);
    if !refusals.is_empty() {
        return Err(refusals);
    }
    module.allow_only(&[
        "ConstantAliasList",
        "EventDeclList",
        "EventAliasList",
        "ComponentList",
    ])?;
    let scope = Scope::read(module, builder)?;
    for element in module.items("ComponentList") {
        builder.tick()?;
        element.expect("SimpleComponent")?;
        let (name, span) = scope.declared_name(element)?;
        if element.text_of("Kind") == "PROPERTY" {
            element.skip_property(&name, builder);
        } else {
            component::read(element, (&name, span), &scope, builder)?;
        }
    }
    Ok(())
}

/// What would change the runs if it were dropped.
fn refused_kind(element: Element) -> Option<&'static str> {
    let is_true = |guard: Element| guard.text_of("Value") == "1" || guard.text_of("Name") == "true";
    match element.tag() {
        "VariableComponent" | "Variable" => Some("variables"),
        "Guards" if !element.children().all(is_true) => Some("guards"),
        "Actions" if element.children().next().is_some() => Some("actions"),
        "Instance" => Some("instances of other modules"),
        tag if tag.starts_with("Foreach") => Some("`foreach` blocks"),
        tag if tag.starts_with("Conditional") => Some("conditional blocks"),
        _ => None,
    }
}

/// One error for each kind, at its first case.
fn refusals(module: Element) -> Vec<Remark> {
    let mut kinds: Vec<(&str, Vec<Element>)> = Vec::new();
    for element in module.descendants() {
        let Some(kind) = refused_kind(element) else {
            continue;
        };
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, cases)) => cases.push(element),
            None => kinds.push((kind, vec![element])),
        }
    }
    let errors = kinds.into_iter().map(|(kind, cases)| {
        let names = cases.iter().filter_map(|case| {
            let formula = || case.children().find_map(|child| child.attribute("Text"));
            Some(show_name(case.attribute("Name").or_else(formula)?.0))
        });
        let names = some_of(names).map_or_else(String::new, |names| format!(" ({names})"));
        let message = format!("desc cannot read {kind}{names}, and dropping them could change the verdict");
        let help = "export plain automata: open the module in Supremica's analyser, and save them as `.xml`";
        cases[0].error(message).with_help(help)
    });
    errors.collect()
}
