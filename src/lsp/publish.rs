//! Diagnostics and `desc/status`, sent only while their text is the current one.

use std::collections::BTreeMap;
use std::sync::Mutex;

use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    PublishDiagnosticsParams, Url,
};

use super::capabilities::Editor;
use super::document::{Document, Revision, normal};
use super::snapshot::Snapshot;
use super::threads::lock;
use super::wire::Outbox;
use crate::compile::{Diagnostic, FileId, Label, Severity};
use crate::ide;

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "desc/status";
}

type ByFile = BTreeMap<Url, Vec<lsp::Diagnostic>>;

#[derive(Debug)]
pub(super) struct Publisher {
    outbox: Outbox,
    /// For each open model, what it found in the files that it imports. Several may import one.
    in_imports: Mutex<BTreeMap<Url, ByFile>>,
}

/// All that is said of a document at one time.
struct News<'a> {
    uri: &'a Url,
    own: Option<Vec<lsp::Diagnostic>>,
    in_imports: ByFile,
    state: &'static str,
    checks: Vec<Value>,
}

impl<'a> News<'a> {
    fn state(uri: &'a Url, state: &'static str) -> Self {
        Self {
            uri,
            own: None,
            in_imports: ByFile::new(),
            state,
            checks: Vec::new(),
        }
    }
}

impl Publisher {
    pub(super) fn new(outbox: Outbox) -> Self {
        let in_imports = Mutex::default();
        Self { outbox, in_imports }
    }

    pub(super) fn news(&self, revision: &Revision, snapshot: &Snapshot) {
        let mut news = News::state(&snapshot.uri, ide::overall_state(&snapshot.analysis));
        let own = news.own.insert(Vec::new());
        for found in ide::diagnostics(&snapshot.analysis) {
            match diagnostic(snapshot, &found) {
                Some((_, it)) if found.location.file == FileId::ROOT => own.push(it),
                Some((uri, it)) => news.in_imports.entry(normal(&uri)).or_default().push(it),
                None => {}
            }
        }
        for check in ide::check_states(&snapshot.analysis) {
            news.checks.push(json!({
                "line": snapshot.range(check.span).start.line,
                "label": check.label,
                "verdict": check.verdict,
                "expected": check.expected,
                "proved": check.proved,
            }));
        }
        self.send(revision, news, snapshot.editor);
    }

    /// For a text so long that the wait for its diagnostics can be noticed.
    pub(super) fn compiling(&self, document: &Document, revision: &Revision, editor: Editor) {
        self.send(revision, News::state(&document.uri, "running"), editor);
    }

    pub(super) fn failure(
        &self,
        document: &Document,
        revision: &Revision,
        why: &str,
        editor: Editor,
    ) {
        let mut news = News::state(&document.uri, "error");
        news.own = Some(vec![lsp::Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some(SOURCE.into()),
            message: why.into(),
            ..Default::default()
        }]);
        self.send(revision, news, editor);
    }

    fn send(&self, revision: &Revision, mut news: News, editor: Editor) {
        // Closing cancels first and takes this lock after, so nothing can follow its last word.
        let mut all = lock(&self.in_imports);
        if revision.superseded.is_cancelled() {
            return;
        }
        if let Some(own) = news.own.take() {
            self.diagnostics(news.uri, own, Some(revision.version));
            let new = std::mem::take(&mut news.in_imports);
            let old = all
                .insert(normal(news.uri), new.clone())
                .unwrap_or_default();
            let dropped = old.keys().filter(|file| !new.contains_key(file));
            let changed = new.keys().filter(|file| old.get(file) != new.get(file));
            for file in dropped.chain(changed) {
                self.imported(&all, file, file);
            }
        }
        self.status(revision.version, &news, editor);
    }

    pub(super) fn withdraw(&self, document: &Document, editor: Editor) {
        let (mut all, key) = (lock(&self.in_imports), normal(&document.uri));
        let old = all.remove(&key).unwrap_or_default();
        self.imported(&all, &key, &document.uri);
        for file in old.keys() {
            self.imported(&all, file, file);
        }
        let news = News::state(&document.uri, "none");
        self.status(document.revision().version, &news, editor);
    }

    /// Shows in a file what its importers found, unless it is open and speaks for itself.
    fn imported(&self, all: &BTreeMap<Url, ByFile>, key: &Url, uri: &Url) {
        if all.contains_key(key) {
            return;
        }
        let mut merged = Vec::new();
        for found in all.values().filter_map(|files| files.get(key)).flatten() {
            if !merged.contains(found) {
                merged.push(found.clone());
            }
        }
        self.diagnostics(uri, merged, None);
    }

    fn diagnostics(&self, uri: &Url, diagnostics: Vec<lsp::Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
        self.outbox.notify::<PublishDiagnostics>(params);
    }

    fn status(&self, version: i32, news: &News, editor: Editor) {
        if editor.extension {
            let (uri, state, checks) = (news.uri, news.state, &news.checks);
            let status = json!({"uri": uri, "version": version, "state": state, "checks": checks});
            self.outbox.notify::<Status>(status);
        }
    }
}

const SOURCE: &str = "desc";
/// More would bury the hover below them.
const MOST_RELATED: usize = 8;

pub(super) fn diagnostic(
    snapshot: &Snapshot,
    found: &Diagnostic,
) -> Option<(Url, lsp::Diagnostic)> {
    let lsp::Location { uri, range } = snapshot.location(found.location)?;
    let related = |label: &Label| {
        Some(DiagnosticRelatedInformation {
            location: snapshot.location(label.location)?,
            message: label.message.clone(),
        })
    };
    let hints = found.hints.iter().map(|hint| hint.message.as_str());
    let lines: Vec<&str> = std::iter::once(&*found.message).chain(hints).collect();
    let diagnostic = lsp::Diagnostic {
        range,
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            _ if ide::NOTE_CODES.contains(&found.code) => DiagnosticSeverity::INFORMATION,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(found.code.into())),
        source: Some(SOURCE.into()),
        message: lines.join("\n"),
        related_information: (snapshot.editor.related_information && !found.labels.is_empty())
            .then(|| {
                found
                    .labels
                    .iter()
                    .filter_map(related)
                    .take(MOST_RELATED)
                    .collect()
            }),
        ..Default::default()
    };
    Some((uri, diagnostic))
}
