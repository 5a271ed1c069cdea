//! The elements that libFAUDES's plug-ins add.

use super::tokens::Node;
use crate::formats::builder::{Builder, Reading};
use crate::syntax::show_name;

/// Passes over a plug-in's element with a note, unless it decides which runs exist.
pub(super) fn skip(element: Node, builder: &mut Builder) -> Reading {
    refuse_constraints(element)?;
    if element.children().next().is_some() || element.has_attributes() {
        let tag = element.tag();
        let message = format!("the section {} is skipped", show_name(tag));
        builder.note(tag, element.span(), message);
    }
    Ok(())
}

fn refuse_constraints(element: Node) -> Reading {
    let has_content = element.children().next().is_some();
    let is_raised = || {
        element
            .attribute("value")
            .is_some_and(|value| value.text != "0")
    };
    let what = match element.tag() {
        "Guard" if has_content => "clock guards",
        "Invariant" if has_content => "clock invariants",
        "Priority" if is_raised() => "event priorities",
        "Pop" | "Push" | "PopPush" | "StackSymbols" => "the stack of a pushdown generator",
        "Generator" => "a generator inside another",
        _ => return element.children().try_for_each(refuse_constraints),
    };
    let message =
        format!("desc cannot represent {what}, and dropping that could change the verdict");
    let help =
        "to check the plain automaton, read the file as a `System` in libFAUDES and write that";
    Err(element.error(message).with_help(help))
}
