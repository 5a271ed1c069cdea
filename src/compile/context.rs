//! What all the stages of a compilation share, and how they report a fault.

use rustc_hash::{FxHashMap, FxHashSet};

use super::excuses::Excuses;
use super::faults::{Faults, did_you_mean};
use super::scopes::{NoValue, Round, Scopes, Site};
use super::{Diagnostic, FileId, Import, Location, Sources};
use crate::automata::Meter;
use crate::syntax::{Hint, limits, read_name, show_name, show_path};

pub(super) struct Context<'a> {
    pub(super) sources: &'a Sources,
    pub(super) imports: &'a [Import],
    /// The file behind each path that could be read.
    pub(super) imported: FxHashMap<Location, FileId>,
    pub(super) defines: &'a [(String, i64)],
    pub(super) index_names: bool,
    pub(super) meter: Meter<'a>,
    pub(super) faults: Faults,
    pub(super) scopes: Scopes,
    /// Those of the file that is being compiled.
    pub(super) excuses: Excuses,
    /// Of the statement that is being compiled.
    pub(super) site: Site,
    pub(super) parameters: Vec<String>,
    pub(super) tally: Tally,
    /// The stems in `var` statements, for the wording of errors.
    pub(super) variable_stems: FxHashSet<String>,
    pub(super) blamed: FxHashSet<Location>,
}

/// What counts against the limits.
#[derive(Debug, Default)]
pub(super) struct Tally {
    transitions: usize,
    rounds: usize,
    items: usize,
    pub(super) is_exceeded: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Counted {
    Transitions,
    Rounds,
    Items,
}

impl<'a> Context<'a> {
    pub(super) fn text(&self, location: Location) -> &'a str {
        self.sources.text(location)
    }

    /// Adds the values of the loops in which a fault first occurs.
    pub(super) fn in_round(&self, round: Round, mut fault: Diagnostic) -> Diagnostic {
        if round.is_in_loop() {
            fault.message += &format!(", where {}", self.scopes.loop_values(round));
        }
        fault
    }

    /// An error in the current statement. In a loop, only the first at each place is reported.
    pub(super) fn error(&mut self, describe: impl FnOnce() -> Diagnostic) {
        if !self.site.round.is_in_loop() {
            return self.faults.error(describe);
        }
        let error = describe();
        self.error_once(error.location, || error);
    }

    /// The first error at a place that stands for many names.
    pub(super) fn error_once(&mut self, place: Location, describe: impl FnOnce() -> Diagnostic) {
        if self.blamed.insert(place) {
            let error = self
                .faults
                .has_room()
                .then(|| self.in_round(self.site.round, describe()));
            self.faults.add_error(error);
        }
    }

    /// A warning that an imported file earns is shown on its import.
    pub(super) fn warn_anywhere(&mut self, warning: Diagnostic) {
        let (place, import) = (warning.location, self.own_import(warning.location.file));
        self.faults.warning(|| match import {
            None => warning,
            Some(location) => {
                let message = format!(
                    "in {}, {}",
                    show_path(&self.sources[place.file].path),
                    warning.message
                );
                Diagnostic {
                    location,
                    message,
                    ..warning
                }
                .with_label(place, "the cause is here")
            }
        });
    }

    /// The path, in the root or in a `-e`, that leads to an imported file.
    pub(super) fn own_import(&self, mut file: FileId) -> Option<Location> {
        let mut found = None;
        while file != FileId::ROOT && !self.sources.is_own(file) {
            let import = self
                .imports
                .iter()
                .find(|import| import.file == Some(file))?;
            (found, file) = (Some(import.location), import.location.file);
        }
        found
    }

    /// Counts, and says whether the model is still within its limits.
    #[inline]
    pub(super) fn count(&mut self, what: Counted, amount: usize, blame: Location) -> bool {
        let (total, limit) = match what {
            Counted::Transitions => (&mut self.tally.transitions, limits::TRANSITIONS),
            Counted::Rounds => (&mut self.tally.rounds, limits::ROUNDS),
            Counted::Items => (&mut self.tally.items, limits::EXPANSION),
        };
        *total = total.saturating_add(amount);
        if *total > limit {
            self.exceed(what, blame);
        }
        !self.tally.is_exceeded
    }

    #[cold]
    pub(super) fn exceed(&mut self, what: Counted, blame: Location) {
        self.excuses.everything = true;
        if std::mem::replace(&mut self.tally.is_exceeded, true) {
            return;
        }
        let message = match what {
            Counted::Transitions => format!(
                "the model has more than {} transitions",
                limits::TRANSITIONS
            ),
            Counted::Rounds => {
                format!("the model's loops have more than {} rounds", limits::ROUNDS)
            }
            Counted::Items => format!(
                "the model's loops and ranges stand for more than {} statements and names",
                limits::EXPANSION
            ),
        };
        self.faults
            .error(|| Diagnostic::error("limit", blame, message));
    }

    /// The value, or else `None` and an error.
    #[inline]
    pub(super) fn known<T>(&mut self, value: Result<T, NoValue>) -> Option<T> {
        value.map_err(|why| self.report_no_value(why)).ok()
    }

    #[cold]
    fn report_no_value(&mut self, why: NoValue) {
        let file = self.site.file;
        let (span, message) = match why {
            NoValue::Reported => return,
            NoValue::NotConstant(span) => return self.report_not_constant(file.at(span)),
            NoValue::Overflow(span) => (span, "this number does not fit in 64 bits"),
            NoValue::DivisionByZero(span) => (span, "this divides by zero"),
        };
        self.error_once(file.at(span), || {
            Diagnostic::error("arithmetic", file.at(span), message)
        });
    }

    fn report_not_constant(&mut self, location: Location) {
        if self.blamed.contains(&location) {
            return;
        }
        let written = self.text(location);
        let stem = read_name(written.split('[').next().unwrap_or(written).trim_end());
        let shown = show_name(&stem);
        let error = if self.variable_stems.contains(&*stem) {
            let hint = Hint::new(
                "an index, a divisor, a constant, a bound and an `if` block are worked out before the \
                 system runs; loop over the values, and test the variable in a guard",
            );
            Diagnostic::error(
                "not-constant",
                location,
                format!("{shown} is a variable, and cannot stand here"),
            )
            .with_hint(hint)
        } else if self.excuses.covers(&stem) && self.faults.error_count() > 0 {
            return;
        } else if written.ends_with(']') {
            Diagnostic::error("not-constant", location, "a constant has no index")
        } else {
            let hint = did_you_mean(&stem, location.span, self.constants_at(location));
            Diagnostic::error(
                "unknown-constant",
                location,
                format!("there is no constant or loop name {shown} here"),
            )
            .with_hint(hint)
        };
        self.error_once(location, || error);
    }

    pub(super) fn constants_at(&self, place: Location) -> impl Iterator<Item = &str> + Clone {
        self.scopes.known_at(place).map(|it| it.1.name.as_str())
    }
}
