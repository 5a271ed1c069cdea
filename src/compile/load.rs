//! Reads and parses the root and all that it imports, before any name is resolved.

use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::caveats::Caveat;
use super::faults::Faults;
use super::{
    Diagnostic, FileId, Import, Input, Label, Loaded, Loader, Location, Source, SourceKind, Sources,
};
use crate::automata::{Interrupt, Meter};
use crate::formats::{self, Foreign, Format, Remark, Setting, Warning};
use crate::syntax::tree::{Statement, StatementKind};
use crate::syntax::{self, Hint, Span, Tree, lex, limits, show_path, unquote};

#[derive(Debug, Default)]
pub(super) struct Files {
    pub(super) sources: Sources,
    pub(super) imports: Vec<Import>,
    /// The imported files, each after those that it imports.
    pub(super) order: Vec<FileId>,
    pub(super) foreign: FxHashMap<FileId, Foreign>,
    /// Files with an error in their syntax or in one of their paths.
    pub(super) faulty: FxHashSet<FileId>,
    pub(super) notes: Vec<Label>,
    pub(super) caveats: Vec<Caveat>,
    /// The constants of other tools' files that `-D` can set.
    pub(super) parameters: Vec<String>,
}

pub(super) fn load(
    input: Input,
    loader: &dyn Loader,
    faults: &mut Faults,
    meter: &mut Meter,
) -> Result<Files, Interrupt> {
    let mut reader = Reader {
        files: Files::default(),
        known: FxHashMap::default(),
        chain: vec![FileId::ROOT],
        defines: &input.defines,
        built: input.built,
        loader,
        faults,
        meter,
    };
    let folder = folder_of(&input.path);
    let (text, guessed) = (input.text, input.guessed);
    reader.add(input.path, Loaded { text, guessed }, false)?;
    for text in input.extra {
        let guessed = Vec::new();
        reader.add("<-e>".into(), Loaded { text, guessed }, true)?;
    }
    for file in 0..reader.files.sources.0.len() {
        reader.follow_imports(FileId(file as u32), &folder)?;
    }
    Ok(reader.files)
}

struct Reader<'a, 'b> {
    files: Files,
    /// By the loader's identity of each.
    known: FxHashMap<PathBuf, FileId>,
    /// The files whose imports are being followed.
    chain: Vec<FileId>,
    defines: &'a [(String, i64)],
    built: Option<Foreign>,
    loader: &'a dyn Loader,
    faults: &'a mut Faults,
    meter: &'a mut Meter<'b>,
}

impl Reader<'_, '_> {
    fn fail(&mut self, error: Diagnostic) {
        self.files.faulty.insert(error.location.file);
        self.faults.error(|| error);
    }

    fn add(&mut self, path: PathBuf, loaded: Loaded, extra: bool) -> Result<FileId, Interrupt> {
        let Loaded { mut text, guessed } = loaded;
        let file = FileId(self.files.sources.0.len() as u32);
        let mut format = Format::of_path(&path);
        if text.len() > limits::FILE_BYTES {
            let message = format!("the file is larger than {} GiB", limits::FILE_BYTES >> 30);
            self.fail(Diagnostic::error(
                "limit",
                file.at(Span::default()),
                message,
            ));
            (text, format) = (String::new(), None);
        }
        let (kind, tree) = match format {
            _ if let Some(built) = self.built.take() => {
                self.keep_foreign(file, built);
                (SourceKind::Foreign, Tree::default())
            }
            Some(format) => {
                self.read_foreign(file, format, &path, &text, &guessed)?;
                self.meter.budget().poll()?;
                (SourceKind::Foreign, Tree::default())
            }
            None if extra => (SourceKind::Extra, self.parse(file, &text, false)?),
            None => {
                let names = lex(&text)
                    .filter(|it| it.kind.is_name())
                    .map(|it| it.span.range());
                let warning =
                    (!guessed.is_empty()).then(|| formats::guessed_name(&text, &guessed, names));
                self.files.caveats.extend(
                    warning
                        .flatten()
                        .map(|it| caveat(file, it, &Foreign::default())),
                );
                (SourceKind::Des, self.parse(file, &text, true)?)
            }
        };
        self.files
            .sources
            .0
            .push(Source::new(path, text, kind, tree));
        Ok(file)
    }

    fn parse(&mut self, file: FileId, text: &str, is_file: bool) -> Result<Tree, Interrupt> {
        let tree = syntax::parse(text, self.meter)?;
        if let Some(remark) = (is_file && !tree.errors.is_empty())
            .then(|| formats::unlike_des(text))
            .flatten()
        {
            self.fail(format_error(file, remark));
            // An editor must still see that the text cannot be read.
            return Ok(Tree {
                errors: tree.errors,
                ..Tree::default()
            });
        }
        for error in &tree.errors {
            let found = Diagnostic::error(error.code, file.at(error.span), &error.message);
            self.fail(found.with_hint(error.hint.clone()));
        }
        self.faults.omit_errors(tree.omitted_errors);
        Ok(tree)
    }

    fn read_foreign(
        &mut self,
        file: FileId,
        format: Format,
        path: &Path,
        text: &str,
        guessed: &[formats::Span],
    ) -> Result<(), Interrupt> {
        let (loader, imports) = (self.loader, &mut self.files.imports);
        let mut beside = |name: &str| {
            let path = join(&folder_of(path), Path::new(name));
            let text = loader.load(&path);
            imports.push(Import {
                location: file.at(Span::default()),
                path,
                file: None,
            });
            text
        };
        let mut setting = Setting {
            defines: self.defines,
            guessed,
            beside: Some(&mut beside),
        };
        match formats::open(format, text, &mut setting, self.meter.budget())? {
            Ok(foreign) => self.keep_foreign(file, foreign),
            Err(remarks) => remarks
                .into_iter()
                .for_each(|it| self.fail(format_error(file, it))),
        }
        Ok(())
    }

    fn keep_foreign(&mut self, file: FileId, mut foreign: Foreign) {
        let files = &mut self.files;
        files
            .notes
            .extend(foreign.notes.drain(..).map(|note| Label {
                location: file.at(note.span.into()),
                message: note.message,
            }));
        files.parameters.append(&mut foreign.constants);
        let warnings = std::mem::take(&mut foreign.warnings).into_iter();
        files
            .caveats
            .extend(warnings.map(|warning| caveat(file, warning, &foreign)));
        files
            .caveats
            .extend(foreign.events.iter_mut().filter_map(|event| {
                Some(Caveat {
                    diagnostic: format_error(file, event.dispute.take()?),
                    settled_by: vec![event.name.clone()],
                })
            }));
        files.foreign.insert(file, foreign);
    }

    fn follow_imports(&mut self, file: FileId, folder: &Path) -> Result<(), Interrupt> {
        let mut paths = Vec::new();
        find_paths(&self.files.sources[file].tree.statements, &mut paths);
        for location in paths.into_iter().map(|path| file.at(path)) {
            self.meter.budget().poll()?;
            let written = unquote(self.files.sources.text(location)).unwrap_or_default();
            let path = join(folder, Path::new(&*written));
            let file = self.import(location, &path)?;
            self.files.imports.push(Import {
                location,
                path,
                file,
            });
        }
        Ok(())
    }

    fn import(&mut self, location: Location, path: &Path) -> Result<Option<FileId>, Interrupt> {
        let mut identity = PathBuf::new();
        let refusal = if !is_model(path) {
            let error = Diagnostic::error(
                "import",
                location,
                "this is not a kind of file that can be imported",
            );
            error.with_hint(Hint::new(
                "the kinds are `.des`, `.fsm`, `.gen`, `.wmod` and `.xml`",
            ))
        } else if let Some(known) = self.find(path, &mut identity) {
            if !self.chain.contains(&known) {
                return Ok(Some(known));
            }
            let message = format!("this import leads in a circle, back to {}", show_path(path));
            Diagnostic::error("import-cycle", location, message)
        } else if self.chain.len() > limits::IMPORT_DEPTH {
            let message = format!("imports are nested more than {} deep", limits::IMPORT_DEPTH);
            Diagnostic::error("limit", location, message)
        } else {
            match self.loader.load_decoded(path) {
                Ok(text) => return self.enter(path, identity, text).map(Some),
                Err(reason) => Diagnostic::error(
                    "import",
                    location,
                    format!("cannot read {}: {reason}", show_path(path)),
                ),
            }
        };
        self.fail(refusal);
        Ok(None)
    }

    /// The root is identified on the first import, so that a file with none never asks the loader.
    fn find(&mut self, path: &Path, identity: &mut PathBuf) -> Option<FileId> {
        if self.known.is_empty() {
            let root = join(Path::new(""), &self.files.sources.root().path);
            self.known.insert(self.loader.identify(&root), FileId::ROOT);
        }
        *identity = self.loader.identify(path);
        self.known.get(identity).copied()
    }

    fn enter(&mut self, path: &Path, identity: PathBuf, text: Loaded) -> Result<FileId, Interrupt> {
        let file = self.add(path.to_owned(), text, false)?;
        self.known.insert(identity, file);
        self.chain.push(file);
        self.follow_imports(file, &folder_of(path))?;
        self.chain.pop();
        self.files.order.push(file);
        Ok(file)
    }
}

/// The quoted path of each `import` and `from`, in every loop and branch.
fn find_paths(statements: &[Statement], paths: &mut Vec<Span>) {
    for statement in statements {
        match &statement.kind {
            StatementKind::Import(path) => paths.push(*path),
            StatementKind::Block(block) if block.keyword.is_control() => {
                find_paths(&block.body, paths)
            }
            StatementKind::Block(block) => paths.extend(block.from()),
            _ => {}
        }
    }
}

fn format_error(file: FileId, remark: Remark) -> Diagnostic {
    Diagnostic::error("format", file.at(remark.span.into()), remark.message)
        .with_hint(remark.help.map(Hint::new))
}

fn caveat(
    file: FileId,
    Warning {
        code,
        remark,
        settled_by,
    }: Warning,
    foreign: &Foreign,
) -> Caveat {
    let events = settled_by
        .iter()
        .map(|event| &foreign.events[event.index()]);
    Caveat {
        diagnostic: Diagnostic::warning(code, file.at(remark.span.into()), remark.message)
            .with_hint(remark.help.map(Hint::new)),
        settled_by: events.map(|event| event.name.clone()).collect(),
    }
}

fn is_model(path: &Path) -> bool {
    Format::of_path(path).is_some()
        || path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("des"))
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}

/// Drops each `.`. A `..` stays, because only the file system knows where it leads from a link.
fn join(folder: &Path, path: &Path) -> PathBuf {
    let joined = folder.join(path);
    joined
        .components()
        .filter(|part| *part != Component::CurDir)
        .collect()
}
