//! Quick fixes and whole-file conversions.

use cfl_ide::{Action, ActionId, ActionKind, Snapshot};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::documents::Stamp;
use super::protocol::{Protocol, error, failed};
use super::server::Server;

/// What an action without its edit carries, to be resolved later.
#[derive(Serialize, Deserialize)]
struct Data {
    uri: Url,
    revision: u64,
    id: ActionId,
}

pub fn capability() -> CodeActionProviderCapability {
    CodeActionProviderCapability::Options(CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]),
        resolve_provider: Some(true),
        ..CodeActionOptions::default()
    })
}

pub async fn list(server: &Server, params: CodeActionParams) -> Result<CodeActionResponse> {
    let (range, only) = (params.range, params.context.only);
    let question = move |snapshot: &Snapshot, stamp: &Stamp, protocol: Protocol| {
        let actions = snapshot.actions(protocol.span(snapshot.rope(), range)).into_iter();
        Ok(actions
            .filter(|action| only.as_ref().is_none_or(|only| is_among(&kind(action), only)))
            .filter_map(|action| code_action(action, snapshot, stamp, protocol))
            .map(CodeActionOrCommand::CodeAction)
            .collect())
    };
    server.ask(&params.text_document.uri, question).await
}

pub async fn resolve(server: &Server, action: CodeAction) -> Result<CodeAction> {
    let Some(data) = &action.data else { return Ok(action) };
    let Data { uri, revision, id } = Data::deserialize(data)
        .map_err(|cause| Error::invalid_params(format!("this is not cfl's action: {cause}")))?;
    if !server.documents.is_current(&uri, revision) {
        let cause = "the file has changed since this action was offered";
        return Err(error(ErrorCode::ContentModified, cause));
    }
    let edit = server.ask(&uri, move |it, stamp, protocol| edit(&id, it, stamp, protocol)).await?;
    Ok(CodeAction { edit: Some(edit), ..action })
}

/// `None` if the action needs its edit now and has none, as when it would pass a limit. Clients
/// ask on every move of the cursor, so a costly edit is not made in advance either.
fn code_action(
    action: Action,
    snapshot: &Snapshot,
    stamp: &Stamp,
    protocol: Protocol,
) -> Option<CodeAction> {
    let (kind, mended) = (kind(&action), action.diagnostics.into_iter());
    let mut result = CodeAction {
        kind: Some(kind),
        title: action.title,
        diagnostics: Some(mended.map(|it| protocol.diagnostic(snapshot.rope(), it)).collect()),
        is_preferred: action.preferred.then_some(true),
        ..CodeAction::default()
    };
    if protocol.resolves_edits {
        let data = Data { uri: stamp.id.uri.clone(), revision: stamp.revision, id: action.id };
        result.data = Some(json!(data));
    } else if action.is_costly {
        return None;
    } else {
        result.edit = Some(edit(&action.id, snapshot, stamp, protocol).ok()?);
    }
    Some(result)
}

fn edit(
    id: &ActionId,
    snapshot: &Snapshot,
    stamp: &Stamp,
    protocol: Protocol,
) -> Result<WorkspaceEdit> {
    let edits = snapshot.resolve(id).map_err(failed)?;
    Ok(protocol.workspace_edit(snapshot.rope(), &stamp.id, edits))
}

fn kind(action: &Action) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

/// Kinds nest: `refactor` asks for `refactor.rewrite` too, and the empty kind for all.
fn is_among(kind: &CodeActionKind, wanted: &[CodeActionKind]) -> bool {
    wanted.iter().map(CodeActionKind::as_str).any(|wanted| {
        let rest = kind.as_str().strip_prefix(wanted);
        wanted.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    })
}
