//! Limits on input. `docs/limits.md` states them for users.

/// The size of one file.
pub(crate) const FILE_BYTES: usize = 1 << 30;
/// Blocks and parentheses around one name, sections of a `.gen` file, and operators in a `.wmod` file.
pub(crate) const NESTING: usize = 100;
/// Files in a chain of imports, after the first.
pub(crate) const IMPORT_DEPTH: usize = 32;
/// Sources times events times targets in one transition statement.
pub(crate) const STATEMENT_TRANSITIONS: usize = 1_000_000;
/// Transitions in one model, imported ones included.
pub(crate) const TRANSITIONS: usize = 100_000_000;
/// The rounds of all the loops of one model.
pub(crate) const ROUNDS: usize = 100_000_000;
/// The items that the loops and ranges of one model stand for: statements, and the names in them.
pub(crate) const EXPANSION: usize = 10_000_000;
/// The items that one automaton, language, intruder, variable or check counts as.
pub(crate) const LARGE_ITEM: usize = 100;
/// Operators on variables in one expression.
pub(crate) const OPERATORS: usize = 200;
/// Errors shown for one model, and as many warnings. The rest are counted.
pub(crate) const DIAGNOSTICS: usize = 100;
/// Intruders in one model. Each has a table of all the events.
pub(crate) const INTRUDERS: usize = 1000;
/// The items that the ranges, arrays, aliases and groups of another tool's file may stand for,
/// beyond one for each of its bytes.
pub(crate) const FREE_EXPANSION: usize = 1_000_000;
/// Attributes of one XML element. The parser compares each with all the others.
pub(crate) const XML_ATTRIBUTES: usize = 1000;
