//! An excerpt as Graphviz's DOT: `painter` words it as a `picture`, and `write` knows DOT.

mod caption;
pub(crate) mod grid;
mod painter;
mod picture;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use write::draw;
pub(super) use write::quote;
