//! The algorithms of Balun and Masopust (arXiv:2102.02889), with every automaton built in full.
//! They are for teaching and for a second opinion, and share no search with the default engine.

mod construction;
mod decide;
mod hindsight;
mod inclusion;
mod subsets;
#[cfg(test)]
mod tests;

pub(crate) use decide::check;
