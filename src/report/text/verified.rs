//! What `desc verify` prints.

use super::{entry, file_and_line, limit_help, turn, words};
use crate::compile::Compilation;
use crate::model::Limit;
use crate::proof::Fault;
use crate::report::words::path;
use crate::report::{Palette, notion};

/// The checks so far.
#[derive(Debug, Default)]
pub(crate) struct Verified {
    proved: usize,
    pub(crate) rejected: usize,
    pub(crate) unknown: usize,
}

impl Verified {
    /// Counts the model's `index`-th check, and gives its lines.
    pub(crate) fn add(
        &mut self,
        (compilation, index): (&Compilation, usize),
        result: &Result<(), Fault>,
        palette: Palette,
    ) -> String {
        let (model, place) = (&compilation.model, &compilation.map.checks[index]);
        let place =
            file_and_line(&compilation.sources, place.statement) + &turn(&place.loop_values);
        let property = notion::property(model, &model.checks[index]);
        match result {
            Ok(()) => {
                self.proved += 1;
                format!(
                    "{} {place}  the system is {property}\n",
                    palette.success("proved  ")
                )
            }
            Err(Fault::Step(step)) => {
                self.rejected += 1;
                let word = palette.error("rejected");
                format!("{word} {place}  the proof does not show that the system is {property}\n")
                    + &entry("why", words(step), palette)
            }
            Err(Fault::Interrupted(interrupt)) => {
                self.unknown += 1;
                let help = limit_help(Limit::of(*interrupt).unwrap_or(Limit::Time));
                format!(
                    "{} {place}  {interrupt} before the proof was checked\n",
                    palette.warning("unknown ")
                ) + &entry("help", words(help), palette)
            }
        }
    }

    pub(crate) fn summary(&self, compilation: &Compilation, palette: Palette) -> String {
        const HELP: &str = "the model may leak, or may only have changed; \
            `desc check FILE --proof OUT` tells, and writes new proofs";
        let counts = [
            (self.proved, "proved"),
            (self.rejected, "rejected"),
            (self.unknown, "unknown"),
        ];
        let counts = counts.iter().filter(|(count, _)| *count > 0);
        let counts = Vec::from_iter(counts.map(|(count, word)| format!("{count} {word}")));
        let file = path(&compilation.sources.root().path);
        if counts.is_empty() {
            return format!("{file}: nothing to prove, as every check expects a leak\n");
        }
        let mut text = format!(
            "\n{}\n",
            palette.bold(format!("{file}: {}", counts.join(", ")))
        );
        text.extend((self.rejected > 0).then(|| entry("help", words(HELP), palette)));
        text
    }
}
