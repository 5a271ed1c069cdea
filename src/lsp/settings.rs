//! The settings of the section `desc`.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::Value;

use crate::api::Limits;
use crate::automata::{Budget, CancelToken};
use crate::syntax::normalize;

pub(super) const SECTION: &str = "desc";
const MIB: f64 = 1024.0 * 1024.0;
const LEAST_ROOM_TO_COMPILE: usize = 256 << 20;

/// A limit of zero is none.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// Seconds, for each check.
    pub(super) timeout: f64,
    /// MiB, for the whole server.
    pub(super) memory: f64,
    /// What `-D` is to the command, for every open model that has such a constant.
    pub(super) constants: Vec<(String, i64)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timeout: 30.0,
            memory: 1024.0,
            constants: Vec::new(),
        }
    }
}

impl Settings {
    /// Takes what `given` holds, with or without the section around it, and returns a complaint
    /// for each value that it could not use.
    pub(super) fn update(&mut self, given: &Value) -> Vec<String> {
        let section = given.get(SECTION).unwrap_or(given);
        let mut complaints = Vec::new();
        let fields = [
            ("timeout", "seconds", &mut self.timeout),
            ("memory", "MiB", &mut self.memory),
        ];
        for (name, unit, field) in fields {
            let value = &section[name];
            match value.as_f64() {
                Some(number) if number >= 0.0 => *field = number,
                _ if value.is_null() => {}
                _ => complaints.push(format!(
                    "The setting {SECTION}.{name} must be a number of {unit}, or 0 for no limit. \
                     It stays at {field}."
                )),
            }
        }
        let constants = &section["constants"];
        match serde_json::from_value::<Option<BTreeMap<String, i64>>>(constants.clone()) {
            Ok(Some(given)) => {
                let normalised = |(name, value): (String, i64)| (normalize(&name).into(), value);
                self.constants = given.into_iter().map(normalised).collect();
            }
            Ok(None) => {}
            Err(_) => complaints.push(format!(
                "The setting {SECTION}.constants must give names whole numbers, as in \
                 {{\"N\": 50}}. It stays as it was."
            )),
        }
        complaints
    }

    pub(super) fn limits(&self, cancel: &CancelToken) -> Limits {
        let timeout = Duration::try_from_secs_f64(self.timeout).ok();
        Limits {
            cancel: cancel.clone(),
            timeout: timeout.filter(|_| self.timeout > 0.0),
            memory: (self.memory > 0.0).then_some((self.memory * MIB) as usize),
            ..Limits::default()
        }
    }

    /// Compiling has the memory limit on top of what is in use, and no time limit: a check that
    /// has filled the memory, or a very low limit, must not keep a typo from being shown.
    pub(super) fn compiling(&self, cancel: &CancelToken) -> Budget {
        let in_use = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
        let room = self.limits(cancel).memory;
        let limit = room.map(|room| in_use.saturating_add(room.max(LEAST_ROOM_TO_COMPILE)));
        Budget::default()
            .with_cancel(cancel.clone())
            .with_memory(limit)
    }
}
