"""`desc lsp` against pytest-lsp, a client that is not ours, with real editors' capabilities.

    DESC=target/release/desc python3 -m pytest tests/server/protocol

Every message is decoded into the protocol's own types, so one of the wrong shape fails a test.
"""

import asyncio
import os
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

EDITORS = ["visual-studio-code", "neovim@v0.6.1", "neovim@v0.9.1", "neovim@v0.11.0", "emacs"]
PART = "events badge\n"
MODEL = """\
import "part.des"
observable   door, badge
unobservable stairs
automaton Office {
  initial hall
  hall -door-> vault, store
  store -stairs-> cellar
  cellar -door-> hall
  vault -door-> hall
  vault -badge-> exit
}
secret vault
observe door, badge
check cso
check inso
"""
VAULT = types.Position(11, 9)
LEAK = types.Range(types.Position(14, 0), types.Position(14, 10))
WHOLE = types.Range(types.Position(0, 0), types.Position(15, 0))


def make_client():
    client = pytest_lsp.make_test_lsp_client()
    for method in (
        types.CLIENT_REGISTER_CAPABILITY,
        types.WORKSPACE_CODE_LENS_REFRESH,
        types.WORKSPACE_INLAY_HINT_REFRESH,
        types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    ):
        client.feature(method)(lambda params: None)
    return client


SERVER = ClientServerConfig([str(Path(os.environ["DESC"]).resolve()), "lsp"], make_client)


@pytest_lsp.fixture(params=EDITORS, config=SERVER)
async def client(request, lsp_client: LanguageClient):
    capabilities = client_capabilities(request.param)
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


async def codes_become(client, document, codes):
    async with asyncio.timeout(120):
        while [it.code for it in client.diagnostics.get(document.uri, [])] != codes:
            await asyncio.sleep(0.01)


@pytest.fixture
async def document(client, tmp_path):
    (tmp_path / "part.des").write_text(PART)
    uri = (tmp_path / "office.des").as_uri()
    item = types.TextDocumentItem(uri, "des", 1, MODEL)
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    document = types.TextDocumentIdentifier(uri)
    await codes_become(client, document, ["leak"])
    return document


async def test_a_leak_is_shown_and_goes_after_an_edit(client, document):
    (leak,) = client.diagnostics[document.uri]
    assert leak.range == LEAK and "door badge" in leak.message
    start = types.Position(10, 0)
    cover = types.TextDocumentContentChangePartial(
        types.Range(start, start), "store -badge-> exit\n"
    )
    versioned = types.VersionedTextDocumentIdentifier(2, document.uri)
    client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [cover]))
    await codes_become(client, document, [])


async def test_hover(client, document):
    hover = await client.text_document_hover_async(types.HoverParams(document, VAULT))
    assert "{vault*, store, cellar}" in hover.contents.value
    assert hover.contents.kind in client.capabilities.text_document.hover.content_format


async def test_completion(client, document):
    for position, label in [(VAULT, "cellar"), (WHOLE.end, "automaton"), (LEAK.end, "kso")]:
        found = await client.text_document_completion_async(
            types.CompletionParams(document, position)
        )
        assert label in [item.label for item in found.items]


async def test_navigation(client, document):
    definition = await client.text_document_definition_async(
        types.DefinitionParams(document, VAULT)
    )
    assert definition.range.start == types.Position(5, 15)
    references = await client.text_document_references_async(
        types.ReferenceParams(types.ReferenceContext(True), document, VAULT)
    )
    highlights = await client.text_document_document_highlight_async(
        types.DocumentHighlightParams(document, VAULT)
    )
    assert [it.range for it in references] == [it.range for it in highlights]
    assert len(references) == 4
    (link,) = await client.text_document_document_link_async(types.DocumentLinkParams(document))
    assert link.target.endswith("/part.des")


async def test_structure(client, document):
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert {"Office", "check inso"} <= {it.name for it in symbols}
    (found,) = await client.workspace_symbol_async(types.WorkspaceSymbolParams("CELL"))
    assert found.name == "cellar"
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(document))
    assert (folds[0].start_line, folds[0].end_line) == (3, 9)
    whole = await client.text_document_semantic_tokens_full_async(
        types.SemanticTokensParams(document)
    )
    part = await client.text_document_semantic_tokens_range_async(
        types.SemanticTokensRangeParams(document, LEAK)
    )
    assert len(whole.data) > len(part.data) == 2 * 5


async def test_rename(client, document):
    name = await client.text_document_prepare_rename_async(
        types.PrepareRenameParams(document, VAULT)
    )
    assert (name.start.character, name.end.character) == (7, 12)
    edit = await client.text_document_rename_async(types.RenameParams(document, VAULT, "the safe"))
    edits = edit.document_changes[0].edits if edit.document_changes else edit.changes[document.uri]
    assert [it.new_text for it in edits] == ['"the safe"'] * 4
    with pytest.raises(JsonRpcException, match="already taken"):
        await client.text_document_rename_async(types.RenameParams(document, VAULT, "store"))


async def test_hints_and_lenses(client, document):
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(document, WHOLE))
    assert [it.label for it in hints][:2] == ["{vault*, store, cellar}", "{exit}"]
    assert hints[-1].label == "✗ leak after door badge"
    lenses = await client.text_document_code_lens_async(types.CodeLensParams(document))
    assert lenses[-1].command.title == "show the leak"


async def test_code_actions(client, document):
    context = types.CodeActionContext(client.diagnostics[document.uri])
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(document, LEAK, context)
    )
    assert actions[0].kind == "quickfix" and actions[0].diagnostics[0].code == "leak"
    context.only = ["refactor"]
    actions = await client.text_document_code_action_async(
        types.CodeActionParams(document, LEAK, context)
    )
    assert [it.title[:21] for it in actions] == ["Open the same problem"] * 5


async def test_formatting(client, document):
    edits = await client.text_document_formatting_async(
        types.DocumentFormattingParams(document, types.FormattingOptions(4, True))
    )
    assert (edits[0].range.start, edits[0].new_text) == (types.Position(1, 10), " ")


async def test_closing_clears_the_diagnostics(client, document):
    client.text_document_did_close(types.DidCloseTextDocumentParams(document))
    await codes_become(client, document, [])
