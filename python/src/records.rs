//! The library's results, as the dataclasses of `_records.py`.

use desc_lang::{
    Automaton, Ban, Document, Estimate, Event, Explanation, Fault, Insertion, Knowledge, Repair,
    Witness,
};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyType};

pub type Record<'py> = PyResult<Bound<'py, PyAny>>;
pub type Records<'py> = PyResult<Vec<Bound<'py, PyAny>>>;

/// An instance of a class, with some fields of `$from` as they are, and after `;` some others.
macro_rules! record {
    ($py:ident, $class:ident, $from:ident { $($field:ident),* $(; $($key:ident: $value:expr),*)? }) => {
        record!($py, $class { $($field: &$from.$field),* $($(, $key: $value)*)? })
    };
    ($py:ident, $class:ident { $($key:ident: $value:expr),* }) => {{
        static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let fields = PyDict::new($py);
        $(fields.set_item(pyo3::intern!($py, stringify!($key)), $value)?;)*
        CLASS.import($py, "desc_lang._records", stringify!($class))?.call((), Some(&fields))
    }};
}

fn each<'py, T>(items: &[T], record: impl Fn(&T) -> Record<'py>) -> Records<'py> {
    items.iter().map(record).collect()
}

pub fn diagnostics<'py>(py: Python<'py>, faults: &[Fault]) -> Records<'py> {
    each(faults, |it| {
        let path = it.path.as_ref().map(|path| path.as_os_str());
        record!(py, Diagnostic, it { code, message, line, column, help; path: path })
    })
}

pub fn events<'py>(py: Python<'py>, events: &[Event]) -> Records<'py> {
    each(events, |it| {
        record!(
            py,
            Event,
            it {
                name,
                seen_as,
                is_controllable
            }
        )
    })
}

pub fn automaton<'py>(py: Python<'py>, it: &Automaton) -> Record<'py> {
    let transitions = Vec::from_iter(it.transitions.iter().map(|[from, by, to]| (from, by, to)));
    record!(py, Automaton, it { name, states, initial, marked, secret, alphabet; transitions: transitions })
}

pub fn document<'py>(py: Python<'py>, it: &Document) -> Record<'py> {
    record!(py, Document, it { text, notes })
}

pub fn witness<'py>(py: Python<'py>, it: &Witness) -> Record<'py> {
    record!(
        py,
        Witness,
        it {
            observation,
            secret_at,
            shortest,
            leaks_from_k,
            events,
            states,
            values
        }
    )
}

pub fn explanation<'py>(py: Python<'py>, it: &Explanation) -> Record<'py> {
    record!(
        py,
        Explanation,
        it {
            headline,
            finding,
            table,
            text
        }
    )
}

pub fn knowledge<'py>(py: Python<'py>, it: &Knowledge) -> Record<'py> {
    let estimate = |it: &Estimate| {
        record!(
            py,
            Estimate,
            it {
                current,
                hindsight,
                is_revealed,
                is_revealed_in_hindsight
            }
        )
    };
    let estimates = each(&it.estimates, estimate)?;
    record!(py, Knowledge, it { parts, initial, impossible_at, is_exact, text; estimates: estimates })
}

pub fn hiding<'py>(py: Python<'py>, repair: &Repair) -> Record<'py> {
    match repair {
        Repair::Hide {
            sets,
            minimum,
            notes,
            ..
        } => {
            record!(
                py,
                Hiding {
                    hide: sets.first(),
                    sets: sets,
                    minimum: minimum,
                    notes: notes
                }
            )
        }
        _ => record!(
            py,
            Hiding {
                obstacle: obstacle(repair)
            }
        ),
    }
}

pub fn supervisor<'py>(py: Python<'py>, repair: &Repair) -> Record<'py> {
    let ban = |it: &Ban| record!(py, Ban, it { symbols, after });
    match repair {
        Repair::Supervise {
            model, bans, notes, ..
        } => {
            record!(
                py,
                Supervisor {
                    text: model,
                    bans: each(bans, ban)?,
                    notes: notes
                }
            )
        }
        _ => record!(
            py,
            Supervisor {
                obstacle: obstacle(repair)
            }
        ),
    }
}

pub fn device<'py>(py: Python<'py>, repair: &Repair) -> Record<'py> {
    let row =
        |it: &Insertion| record!(py, Move, it { sees, inserts; source: it.from, target: it.to });
    match repair {
        Repair::Insert { moves, notes, .. } => {
            record!(
                py,
                Device {
                    moves: each(moves, row)?,
                    notes: notes
                }
            )
        }
        _ => record!(
            py,
            Device {
                obstacle: obstacle(repair)
            }
        ),
    }
}

fn obstacle(repair: &Repair) -> Option<&[String]> {
    match repair {
        Repair::Impossible { observation, .. } => Some(observation),
        _ => None,
    }
}
