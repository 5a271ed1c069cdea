//! Supremica's two XML formats: modules (`.wmod`) and plain automata (`.xml`).

mod automata;
mod component;
mod module;
mod scope;
mod write;
mod xml;

use super::builder::Builder;
use super::{Remark, faudes};

pub(super) use write::write;

/// Goes by the root element, since each of these is also found under the other's extension.
pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Vec<Remark>> {
    let document = xml::parse(text, builder)?;
    let root = xml::Element(document.root_element());
    match root.tag() {
        "Module" => module::read(root, builder),
        "Automata" | "SupremicaProject" => Ok(automata::read(root, builder)?),
        "Generator" => Ok(faudes::read(text, builder)?),
        _ => {
            let message = "expected Supremica's `<Module>` or `<Automata>` here";
            Err(root.error(message).into())
        }
    }
}
