//! A compiled model, and the ways to name its parts.

use std::sync::Arc;

use super::Error;
use crate::compile::Compilation;
use crate::formats::TextEncoding;
use crate::report::words;
use crate::syntax::read_name;

/// A system with its secrets and its checks, free of errors. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model {
    /// Inside the crate it may have errors, which the command and the editor show.
    pub(crate) compilation: Arc<Compilation>,
    /// How its file was stored.
    pub(crate) encoding: TextEncoding,
}

impl Model {
    /// The index of a named intruder, or `None` for that of the top level.
    pub(crate) fn intruder(&self, name: Option<&str>) -> Result<Option<usize>, Error> {
        let Some(name) = name.map(read_name) else {
            return Ok(None);
        };
        let intruders = self.compilation.model.intruders.iter();
        let names = intruders.map(|intruder| &*intruder.name);
        if let Some(index) = names.clone().position(|known| known == name) {
            return Ok(Some(index));
        }
        let known = match names.len() {
            0 => "none".into(),
            _ => words::list(names.map(words::name), words::LIST_WIDTH),
        };
        let name = words::name(&name);
        Err(Error::Refused(format!(
            "there is no intruder `{name}`; the model names {known}"
        )))
    }
}
