//! Code actions and code lenses.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeLens, Command, Range,
};

use super::commands;
use super::navigation::workspace_edit;
use super::publish::diagnostic;
use super::requests::blocking;
use super::snapshot::Snapshot;
use super::workspace::Workspace;
use crate::ide::{self, Action, Effect, Offer};

/// How long a request on a leak waits for its remedies. The search goes on after it.
const REPAIR_PATIENCE: Duration = Duration::from_secs(2);

impl Workspace {
    pub(super) async fn code_actions(
        self: &Arc<Self>,
        params: CodeActionParams,
    ) -> Result<Option<Vec<CodeActionOrCommand>>> {
        let Some((document, revision)) = self.model(&params.text_document.uri) else {
            return Ok(None);
        };
        let mut later = revision.snapshots.clone();
        let first = self.snapshot(document, revision).await?;
        let only = params.context.only.unwrap_or_default();
        if is_wanted(&CodeActionKind::QUICKFIX, &only) {
            let span = first.span(params.range);
            let is_pending = |now: &Snapshot| ide::awaits_repair(&now.analysis, span);
            let repaired = later.wait_for(|now| !now.as_ref().is_some_and(is_pending));
            let _ = tokio::time::timeout(REPAIR_PATIENCE, repaired).await;
        }
        let snapshot = later.borrow().clone().unwrap_or(first);
        blocking(move || Some(actions(&snapshot, params.range, &only))).await
    }
}

fn is_wanted(kind: &CodeActionKind, only: &[CodeActionKind]) -> bool {
    only.is_empty() || only.contains(kind) || only.contains(&CodeActionKind::EMPTY)
}

fn actions(snapshot: &Snapshot, range: Range, only: &[CodeActionKind]) -> Vec<CodeActionOrCommand> {
    let actions = ide::actions(&snapshot.analysis, snapshot.span(range)).into_iter();
    let actions = actions.map(|action| literal(snapshot, action));
    let wanted = actions.filter(|it| it.kind.as_ref().is_some_and(|it| is_wanted(it, only)));
    let offer = |action: CodeAction| match (snapshot.editor.action_literals, &action.command) {
        (true, _) => action.into(),
        (false, Some(command)) => command.clone().into(),
        (false, None) => command(&action.title, commands::APPLY, json!([action.edit])).into(),
    };
    wanted.map(offer).collect()
}

fn literal(snapshot: &Snapshot, action: Action) -> CodeAction {
    let mut literal = CodeAction::default();
    match action.effect {
        Effect::Fix {
            edits,
            fixes,
            preferred,
        } => {
            let edits = edits.into_iter().map(|edit| snapshot.edit(edit)).collect();
            let edits = [(snapshot.uri.clone(), edits)].into();
            let open = std::slice::from_ref(snapshot);
            literal.kind = Some(CodeActionKind::QUICKFIX);
            literal.edit = Some(workspace_edit(snapshot.editor, open, edits));
            literal.diagnostics = diagnostic(snapshot, &fixes).map(|(_, it)| vec![it]);
            literal.is_preferred = snapshot.editor.preferred_actions.then_some(preferred);
        }
        Effect::Transform { check, to } => {
            let arguments = json!([snapshot.uri, check, to.keyword()]);
            literal.kind = Some(CodeActionKind::REFACTOR);
            literal.command = Some(command(&action.title, commands::TRANSFORM, arguments));
        }
    }
    literal.title = action.title;
    literal
}

pub(super) fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let show_leak = match snapshot.editor.extension {
        true => "desc.showLeak",
        false => commands::SHOW_LEAK,
    };
    let uri = &snapshot.uri;
    let lens = |lens: ide::Lens| CodeLens {
        range: snapshot.range(lens.span),
        command: Some(match lens.offer {
            Offer::ShowLeak(check) => command("show the leak", show_leak, json!([uri, check])),
            Offer::Stop => command("stop checking", commands::STOP_CHECKS, json!([uri])),
            Offer::Retry => command("check again", commands::RUN_CHECKS, json!([uri])),
        }),
        data: None,
    };
    ide::lenses(&snapshot.analysis).map(lens).collect()
}

fn command(title: &str, name: &str, arguments: Value) -> Command {
    Command::new(title.into(), name.into(), arguments.as_array().cloned())
}
