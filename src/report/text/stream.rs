//! `--format text`: the results one after another, with nothing said twice.

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{ERROR, diagnostic, entry, explanation, file_and_line, heading, observed, turn, words};
use crate::compile::{Compilation, Location};
use crate::model::Model;
use crate::report::notion::{headline, verdict_word};
use crate::report::reporter::{Checked, Item, Reporter, Tally, Unread};
use crate::report::words::{LIST_WIDTH, counted, list, path, slot_list};
use crate::report::{Explanation, Palette, Standing, slots};

/// Of a check with more turns in a loop, the first few with each result are shown, and the rest folded.
const MOST_TURNS: usize = 10;
const FIRST_TURNS: usize = 3;

/// Each result is flushed as it comes, so Ctrl-C loses none but folded ones.
#[derive(Debug)]
pub(crate) struct Text {
    palette: Palette,
    /// Whether what was written last is a block; `None` before the first.
    after_block: Option<bool>,
    last_path: String,
    /// The checks of this file that were explained at length.
    explained: Vec<(Location, Explanation)>,
    /// For each `check` statement of this file: its turns, and the standing of those shown.
    turns: FxHashMap<Location, (usize, Vec<Standing>)>,
    /// Turns that have had no line yet: the first of each statement and standing, and all the indices.
    folded: Vec<(Box<Checked>, Vec<usize>)>,
}

impl Text {
    pub(crate) fn new(palette: Palette) -> Self {
        Self {
            palette,
            after_block: None,
            last_path: String::new(),
            explained: Vec::new(),
            turns: FxHashMap::default(),
            folded: Vec::new(),
        }
    }

    /// Gives the check back unless it is folded.
    fn fold(&mut self, compilation: &Compilation, checked: Box<Checked>) -> Option<Box<Checked>> {
        let places = &compilation.map.checks;
        if self.turns.is_empty() {
            (places.iter()).for_each(|place| self.turns.entry(place.statement).or_default().0 += 1);
        }
        let kind = |it: &Checked| (places[it.index].statement, it.standing);
        let (all, shown) = self.turns.entry(kind(&checked).0).or_default();
        let is_early = shown.iter().filter(|&&it| it == checked.standing).count() < FIRST_TURNS;
        shown.extend(is_early.then_some(checked.standing));
        if *all <= MOST_TURNS || is_early || checked.elapsed.is_some() || checked.caveat.is_some() {
            return Some(checked);
        }
        let index = checked.index;
        match (self.folded.iter_mut()).find(|(first, _)| kind(first) == kind(&checked)) {
            Some((_, indices)) => indices.push(index),
            None => self.folded.push((checked, vec![index])),
        }
        None
    }

    fn write_folded(&mut self, out: &mut dyn Write, compilation: &Compilation) -> io::Result<()> {
        let places = &compilation.map.checks;
        for (first, indices) in std::mem::take(&mut self.folded) {
            let place = file_and_line(&compilation.sources, places[first.index].statement);
            let turns = indices
                .iter()
                .map(|&index| format!("({})", places[index].loop_values));
            let (word, turns) = (verdict(&first, self.palette), list(turns, LIST_WIDTH / 2));
            self.write(
                out,
                &format!("{word} {place}  likewise for {turns}\n"),
                false,
            )?;
        }
        Ok(())
    }

    /// The text, and whether it is a block. A leak is explained once, and so is a check in a loop.
    fn check(&mut self, compilation: &Compilation, checked: &Checked) -> (String, bool) {
        let (palette, place) = (
            self.palette,
            compilation.map.checks[checked.index].statement,
        );
        let line = verdict_line(compilation, checked, palette);
        let Some(new) = &checked.explanation else {
            return (line, false);
        };
        for (earlier, old) in &self.explained {
            if !new.run.is_empty()
                && (&old.finding, &old.table, &old.run) == (&new.finding, &new.table, &new.run)
            {
                let earlier = file_and_line(&compilation.sources, *earlier);
                let same = format!("the same leak as at {earlier}");
                return (line + &entry("note", [&*same], palette), false);
            }
            if (*earlier, old.standing) == (place, new.standing) {
                let more = format!("{}; `--check {}` says more", new.finding, checked.index + 1);
                return (line + &entry("note", words(&more), palette), false);
            }
        }
        self.explained.push((place, new.clone()));
        let verdict = &checked.outcome.verdict;
        (
            explanation(compilation, checked.index, new, verdict, palette),
            true,
        )
    }

    /// A block has an empty line on either side.
    fn write(&mut self, out: &mut dyn Write, text: &str, block: bool) -> io::Result<()> {
        if (self.after_block.replace(block)).is_some_and(|before| before || block) {
            writeln!(out)?;
        }
        out.write_all(text.as_bytes())?;
        out.flush()
    }
}

impl Reporter for Text {
    fn item(
        &mut self,
        out: &mut dyn Write,
        compilation: &Compilation,
        item: Item,
    ) -> io::Result<()> {
        let (sources, palette) = (&compilation.sources, self.palette);
        let (text, block) = match item {
            Item::Fault(fault) => (diagnostic(sources, &fault, palette), true),
            Item::Observed(index, estimates) => {
                let place = &compilation.map.observations[index];
                let place = file_and_line(sources, place.statement) + &turn(&place.loop_values);
                let (word, estimates) = (palette.note("observe"), observed(&estimates, palette));
                (format!("{word} {place}  {estimates}"), true)
            }
            Item::Checked(checked) => {
                let Some(checked) = self.fold(compilation, checked) else {
                    return Ok(());
                };
                let (mut text, block) = self.check(compilation, &checked);
                let stats = stats(&compilation.model, &checked);
                for (key, sentence) in [
                    ("why", &checked.why),
                    ("note", &checked.caveat),
                    ("stats", &stats),
                ] {
                    text.extend(sentence.iter().map(|it| entry(key, words(it), palette)));
                }
                (text, block)
            }
        };
        self.write_folded(out, compilation)?;
        self.write(out, &text, block)
    }

    fn end_file(&mut self, out: &mut dyn Write, compilation: &Compilation) -> io::Result<()> {
        self.explained.clear();
        self.turns.clear();
        self.last_path = path(&compilation.sources.root().path);
        self.write_folded(out, compilation)
    }

    fn unread(&mut self, out: &mut dyn Write, file: &Path, fault: &Unread) -> io::Result<()> {
        self.last_path = path(file);
        let kind = format!("error[{}]", fault.code);
        let text = heading(&kind, &fault.message, self.palette, ERROR);
        self.write(out, &text, true)
    }

    fn finish(&mut self, out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
        let subject = match tally.files {
            1 => self.last_path.clone(),
            files => counted(files, "file"),
        };
        let line = self.palette.bold(format!("{subject}: {}", tally.summary()));
        self.write(out, &(line + "\n"), true)
    }
}

fn verdict(checked: &Checked, palette: Palette) -> String {
    let word = format!("{:7}", verdict_word(&checked.outcome.verdict));
    match checked.standing {
        Standing::Opaque => palette.success(word),
        Standing::ExpectedLeak => palette.note(word),
        Standing::Unknown => palette.warning(word),
        Standing::Leak | Standing::MissingLeak => palette.error(word),
    }
}

fn verdict_line(compilation: &Compilation, checked: &Checked, palette: Palette) -> String {
    let (model, place) = (&compilation.model, &compilation.map.checks[checked.index]);
    let place = file_and_line(&compilation.sources, place.statement) + &turn(&place.loop_values);
    let headline = headline(
        model,
        &model.checks[checked.index],
        &checked.outcome.verdict,
    );
    let certified = checked.proof.as_ref().map_or("", |_| " (certified)");
    format!(
        "{} {place}  {headline}{certified}\n",
        verdict(checked, palette)
    )
}

fn stats(model: &Model, checked: &Checked) -> Option<String> {
    let (stats, all) = (&checked.outcome.stats, slots::count(model));
    let mut parts = vec![format!("{:.3} s", checked.elapsed?.as_secs_f64())];
    parts.extend((!stats.strategy.is_empty()).then(|| stats.strategy.clone()));
    parts.extend((stats.counts.iter()).map(|(what, count)| format!("{what}: {count}")));
    parts.extend(match stats.slots.len() {
        0 => None,
        some if some == all => Some(format!("from all {}", slots::counted(model))),
        some => Some(format!(
            "from {some} of {}: {}",
            slots::counted(model),
            slot_list(model, &stats.slots)
        )),
    });
    Some(parts.join(", "))
}
