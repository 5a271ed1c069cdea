mod diagnostics;
mod drawn;
mod hiding;
mod imports;
mod loops;
mod meaning;
mod properties;
mod warnings;

use std::path::Path;

use super::{Compilation, Input, Loader, compile};
use crate::automata::Budget;
use crate::model::Model;
use crate::syntax::apply_edits;

/// Paths and their texts. The first is the root.
struct Folder<'a>(&'a [(&'a str, &'a str)]);

impl Loader for Folder<'_> {
    fn load(&self, path: &Path) -> Result<String, String> {
        let found = self.0.iter().find(|file| Path::new(file.0) == path);
        found
            .map(|file| file.1.into())
            .ok_or("it is missing".into())
    }
}

fn compile_files(files: &[(&str, &str)], extra: &[&str]) -> Compilation {
    let input = Input {
        extra: extra.iter().map(|&text| text.into()).collect(),
        index_names: true,
        ..Input::new(files[0].0, files[0].1)
    };
    compile(input, &Folder(files), &Budget::default()).unwrap()
}

fn compile_text(text: &str) -> Compilation {
    compile_files(&[("main.des", text)], &[])
}

#[track_caller]
fn sound(compilation: Compilation) -> Model {
    assert!(
        !compilation.has_errors(),
        "{:?}\n{}",
        faults(&compilation),
        compilation.sources.root().text
    );
    compilation.model
}

#[track_caller]
fn model(text: &str) -> Model {
    sound(compile_text(text))
}

/// Each diagnostic as `path:line code`.
fn faults(compilation: &Compilation) -> Vec<String> {
    let faults = compilation.diagnostics.iter().map(|fault| {
        let source = &compilation.sources[fault.location.file];
        format!(
            "{}:{} {}",
            source.path.display(),
            source.line(fault.location.span.start),
            fault.code
        )
    });
    faults.collect()
}

/// A line that ends in `//~ code` has that diagnostic, and no other line has any.
#[track_caller]
fn assert_faults(text: &str) {
    let expected = (1..)
        .zip(text.lines())
        .filter_map(|(line, text)| Some(format!("main.des:{line} {}", text.split_once("//~ ")?.1)));
    assert_eq!(
        faults(&compile_text(text)),
        Vec::from_iter(expected),
        "{text}"
    );
}

fn messages(compilation: &Compilation) -> Vec<String> {
    let faults = compilation.diagnostics.iter();
    faults.map(|it| it.message.clone()).collect()
}

/// The text after each fix of its first diagnostic.
fn fixed(text: &str) -> Vec<String> {
    let hints = compile_text(text).diagnostics.remove(0).hints;
    hints
        .into_iter()
        .filter_map(|hint| Some(apply_edits(text, &hint.fix?.edits)))
        .collect()
}

/// What an intruder sees, as sorted `event=symbol`.
fn seen_events(model: &Model, intruder: Option<usize>) -> Vec<String> {
    let view = model.view_of(intruder);
    let shown = model.events.iter().zip(&view.shown);
    let mut seen_events: Vec<String> = shown
        .filter_map(|(event, symbol)| {
            Some(format!(
                "{event}={}",
                &view.symbols[symbol.as_ref()?.index()]
            ))
        })
        .collect();
    seen_events.sort();
    seen_events
}
