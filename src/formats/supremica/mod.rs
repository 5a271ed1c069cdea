//! Supremica's two XML formats: modules (`.wmod`) and plain automata (`.xml`).

mod automata;
mod clause;
mod component;
mod events;
mod module;
mod network;
mod read;
mod scope;
mod value;
mod write;
mod xml;

pub(super) use read::read;
pub(super) use write::write;
