//! Source lines with arrows at places in them.
//!
//! ariadne draws the arrows, for one shortened line at a time, and its rows are put into a frame of
//! ours. Handed a whole file it would index every line, print a long one in full, pass control
//! characters on and wrap no message; and it offers its layout in no other form than text.

use std::ops::Range;

use ariadne::{Config, Report, ReportKind};

use super::layout::{WIDTH, width, words, wrap};
use crate::compile::{Label, Location, Source, Sources};
use crate::report::Palette;
use crate::report::words::{self, is_unprintable, printable};

/// Characters of a line that are quoted around its first label.
const QUOTED: usize = 90;
const QUOTED_BEFORE: usize = 30;
const LONGEST_UNDERLINE: usize = 48;
const NARROWEST_MESSAGE: usize = 40;
/// The characters that ariadne puts before each row of a one-line source: ` 1 │ `.
const ARIADNE_MARGIN: usize = 5;

pub(super) type Paint = fn(Palette, &str) -> String;

/// `main` is painted with `paint`, and names the excerpt.
pub(super) fn excerpt(
    sources: &Sources,
    main: &Label,
    others: &[Label],
    palette: Palette,
    paint: Paint,
) -> String {
    let line_of = |label: &Label| sources[label.location.file].line(label.location.span.start);
    let mut labels: Vec<&Label> = others.iter().chain([main]).collect();
    labels.sort_by_key(|label| (label.location.file == main.location.file, label.location));
    let digits = labels
        .iter()
        .map(|label| line_of(label).ilog10() as usize + 1);
    let digits = digits.max().unwrap_or(1);
    let gutter = |number: &str, bar: &str| palette.dim(format!(" {number:>digits$} {bar}"));

    let mut text = String::new();
    for in_file in labels.chunk_by(|a, b| a.location.file == b.location.file) {
        let file = in_file[0].location.file;
        let anchor = if file == main.location.file {
            main
        } else {
            in_file[0]
        };
        let corner = if text.is_empty() {
            "╭─["
        } else {
            "├─["
        };
        let place = place(sources, anchor.location);
        text += &format!("{} {place} {}\n", gutter("", corner), palette.dim("]"));
        let mut rest = in_file;
        while let Some(first) = rest.first() {
            let line = line_of(first);
            let quote = Quote::new(&sources[file], line, first.location.span.start as usize);
            let is_quoted = |label: &&&Label| quote.holds(label.location.span.start as usize);
            let here;
            (here, rest) = rest.split_at(1 + rest[1..].iter().take_while(is_quoted).count());
            let has_main = here.iter().any(|label| std::ptr::eq(*label, main));
            let paint: Paint = if has_main {
                paint
            } else {
                |palette, text| palette.note(text)
            };
            let (quoted, rows) = quote.draw(here, WIDTH - digits - 4);
            text += format!("{} {quoted}", gutter(&line.to_string(), "│")).trim_end();
            text.push('\n');
            for (arrow, message) in rows {
                let arrow = paint(palette, &arrow);
                text += format!("{} {arrow} {message}", gutter("", "│")).trim_end();
                text.push('\n');
            }
        }
    }
    text + &palette.dim(format!("{}╯", "─".repeat(digits + 2))) + "\n"
}

fn place(sources: &Sources, location: Location) -> String {
    let source = &sources[location.file];
    let at = source.position(location.span.start);
    format!("{}:{}:{}", words::path(&source.path), at.line, at.column)
}

/// The part of a line that is shown.
struct Quote<'a> {
    text: &'a str,
    line: Range<usize>,
    shown: Range<usize>,
}

impl<'a> Quote<'a> {
    fn new(source: &'a Source, line: usize, focus: usize) -> Self {
        let (text, line) = (&*source.text, source.line_span(line).range());
        let after = |start: usize| {
            let cut = text[start..line.end].char_indices().nth(QUOTED);
            cut.map_or(line.end, |(length, _)| start + length)
        };
        let focus = text.floor_char_boundary(focus.clamp(line.start, line.end));
        let mut start = line.start;
        if after(start) < line.end {
            let mut before = text[line.start..focus].char_indices();
            start += before.nth_back(QUOTED_BEFORE).map_or(0, |(at, _)| at);
        }
        let shown = start..after(start);
        Self { text, line, shown }
    }

    fn holds(&self, offset: usize) -> bool {
        offset < self.shown.end || offset == self.line.end && offset == self.shown.end
    }

    /// The quoted text, and the rows under it, each an arrow and its message.
    fn draw(&self, labels: &[&Label], room: usize) -> (String, Vec<(String, String)>) {
        let lead = if self.shown.start > self.line.start {
            "…"
        } else {
            ""
        };
        let harmless = |character: char| match character {
            '\t' => '\t',
            _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
            _ => character,
        };
        let shown = &self.text[self.shown.clone()];
        let line: String = lead.chars().chain(shown.chars().map(harmless)).collect();
        let line = line.replace("##[", "##\u{fffd}");
        let column = |offset: u32| {
            let offset = (offset as usize).saturating_sub(self.shown.start);
            lead.chars().count() + shown[..shown.floor_char_boundary(offset)].chars().count()
        };
        let config = Config::new().with_color(false);
        let mut report = Report::build(ReportKind::Error, 0..0).with_config(config);
        // The rightmost first, so that no arrow crosses another.
        for (order, label) in (0..).zip(labels.iter().rev()) {
            let (start, end) = (
                column(label.location.span.start),
                column(label.location.span.end),
            );
            let arrow = ariadne::Label::new(start..end.clamp(start + 1, start + LONGEST_UNDERLINE));
            report.add_label(arrow.with_message("").with_order(order));
        }
        let mut drawing = Vec::new();
        // The space is for an arrow at the end of the line. Writing to memory does not fail.
        let _ = (report.finish()).write(ariadne::Source::from(format!("{line} ")), &mut drawing);
        let drawing = String::from_utf8_lossy(&drawing);
        let unframed = |row: &str| row.chars().skip(ARIADNE_MARGIN).collect::<String>();
        let mut drawn = drawing.lines().skip(3).map(unframed);

        let mut quoted = drawn.next().unwrap_or_default();
        if self.shown.end < self.line.end || !lead.is_empty() {
            let left_out = self.line.len() - self.shown.len();
            let dots = if self.shown.end < self.line.end {
                "…"
            } else {
                ""
            };
            quoted += &format!("{dots}  ({} left out)", words::counted(left_out, "byte"));
        }
        let underline = drawn.next().unwrap_or_default();
        let mut rows = vec![(underline.trim_end().to_owned(), String::new())];
        if labels.iter().all(|label| label.message.is_empty()) {
            rows[0].0 = rows[0].0.replace('┬', "─");
            return (quoted, rows);
        }
        for (arrow, label) in drawn.step_by(2).zip(labels.iter().rev()) {
            rows.extend(with_message(arrow.trim_end(), &label.message, room));
        }
        (quoted, rows)
    }
}

/// Later lines of a long message keep only the other labels' bars.
fn with_message(arrow: &str, message: &str, room: usize) -> Vec<(String, String)> {
    let room = room.saturating_sub(width(arrow) + 1).max(NARROWEST_MESSAGE);
    let bars = std::iter::repeat(arrow.replace(['╰', '─'], " "));
    let lines = wrap(words(&printable(message)), room);
    [arrow.to_owned()]
        .into_iter()
        .chain(bars)
        .zip(lines)
        .collect()
}
