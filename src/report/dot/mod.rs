//! An excerpt as Graphviz's DOT: `picture` words its nodes and edges, and `write` knows DOT.

mod picture;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use write::draw;
