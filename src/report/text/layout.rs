//! Wrapped lines and aligned columns.

use unicode_width::UnicodeWidthStr;

use crate::report::table::Row;
use crate::report::{Palette, Table};

/// Fixed, so that the output does not depend on the terminal.
pub(super) const WIDTH: usize = 100;

pub(super) fn width(text: &str) -> usize {
    text.width()
}

/// Splits at spaces, but keeps what stands between backticks together unless it is long.
pub(in crate::report) fn words(sentence: &str) -> impl Iterator<Item = &str> {
    const LONGEST_WHOLE: usize = 42;
    let mut quoted = false;
    let pieces = sentence.split(move |character: char| {
        quoted ^= character == '`';
        character == ' ' && !quoted
    });
    pieces.flat_map(|piece| {
        let is_long = width(piece) > LONGEST_WHOLE;
        piece.split(move |character| character == ' ' && is_long)
    })
}

/// Joins pieces by spaces, into at least one line.
pub(super) fn wrap<'a>(pieces: impl IntoIterator<Item = &'a str>, room: usize) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for piece in pieces {
        if !line.is_empty() && width(&line) + 1 + width(piece) > room {
            lines.push(std::mem::take(&mut line));
        } else if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(piece);
    }
    lines.push(line);
    lines
}

/// `  key: text`, with later lines under the text.
pub(in crate::report) fn entry<'a>(
    key: &str,
    pieces: impl IntoIterator<Item = &'a str>,
    palette: Palette,
) -> String {
    let indent = " ".repeat(key.len() + 4);
    let lines = wrap(pieces, WIDTH - indent.len());
    let key = palette.bold(format!("{key}:"));
    format!("  {key} {}\n", lines.join(&format!("\n{indent}")))
}

/// The same, with a line for each piece.
pub(super) fn entry_in_lines(key: &str, lines: &[String], palette: Palette) -> String {
    let indent = format!("\n{}", " ".repeat(key.len() + 4));
    format!(
        "  {} {}\n",
        palette.bold(format!("{key}:")),
        lines.join(&indent)
    )
}

/// Splits a list of states after each comma that is in no tuple and in no quoted name.
pub(in crate::report) fn items(list: &str) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped, mut in_tuple, mut before) = (false, false, false, ' ');
    list.split(move |character: char| {
        let before = std::mem::replace(&mut before, character);
        match character {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '"' => quoted = !quoted,
            '(' | ')' if !quoted => in_tuple = character == '(',
            _ => {}
        }
        (before, character) == (',', ' ') && !quoted && !in_tuple
    })
}

/// The rows and the legend, with an empty line between them.
pub(super) fn table(table: &Table, palette: Palette) -> String {
    let legend = table
        .legend
        .iter()
        .map(|line| format!("  {}\n", palette.dim(line)));
    table_rows(table, palette) + "\n" + &legend.collect::<String>()
}

/// The headings and the rows, aligned.
pub(crate) fn table_rows(table: &Table, palette: Palette) -> String {
    const CELL_WIDTH: usize = 36;
    let wrapped = |row: &Row| -> Vec<Vec<String>> {
        (row.cells.iter().map(|cell| wrap(items(cell), CELL_WIDTH))).collect()
    };
    let rows: Vec<_> = table.rows.iter().map(wrapped).collect();
    let mut widths: Vec<usize> = table.headings.iter().map(|text| width(text)).collect();
    for cells in rows.iter().filter(|cells| cells.len() > 1) {
        for (widest, lines) in widths.iter_mut().zip(cells) {
            *widest = lines
                .iter()
                .map(|line| width(line))
                .fold(*widest, usize::max);
        }
    }
    let aligned = |cells: &mut dyn Iterator<Item = &str>| -> String {
        let pad = |(cell, widest): (&str, &usize)| {
            cell.to_owned() + &" ".repeat(widest.saturating_sub(width(cell)) + 3)
        };
        cells.zip(&widths).map(pad).collect()
    };
    let headings = aligned(&mut table.headings.iter().map(String::as_str));
    let mut text = format!("  {}\n", palette.bold(headings.trim_end()));
    for (row, cells) in table.rows.iter().zip(&rows) {
        for at in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let line = aligned(
                &mut cells
                    .iter()
                    .map(|lines| lines.get(at).map_or("", |line| line)),
            );
            text += &match row.revealed.filter(|_| at == 0) {
                Some(mark) => format!("  {line}{}\n", palette.error(format!("← {mark}"))),
                None => format!("  {}\n", line.trim_end()),
            };
        }
    }
    text
}
