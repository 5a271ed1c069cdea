//! Supremica's two XML formats: modules (`.wmod`) and plain automata (`.xml`).

mod automata;
mod component;
mod module;
mod read;
mod scope;
mod write;
mod xml;

pub(super) use read::read;
pub(super) use write::write;
