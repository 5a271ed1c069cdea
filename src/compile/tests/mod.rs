mod diagnostics;
mod drawn;
mod hiding;
mod imports;
mod meaning;
mod properties;

use std::path::Path;

use super::{Compilation, Input, Loader, compile};
use crate::automata::Budget;
use crate::model::Model;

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

/// What an intruder sees, as sorted `event=symbol`.
fn sights(model: &Model, intruder: Option<usize>) -> Vec<String> {
    let view = model.view_of(intruder);
    let shown = model.events.iter().zip(&view.shown);
    let mut sights: Vec<String> = shown
        .filter_map(|(event, symbol)| {
            Some(format!(
                "{event}={}",
                &view.symbols[symbol.as_ref()?.index()]
            ))
        })
        .collect();
    sights.sort();
    sights
}
