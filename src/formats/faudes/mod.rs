//! The `.gen` files of libFAUDES. Its token form and its XML form share one syntax, and may mix.

mod alphabet;
mod read;
mod skip;
mod states;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use write::write;
