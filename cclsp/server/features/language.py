"""The requests about names and layout, which need no verdicts."""

from typing import Final

from lsprotocol import types

from cclsp.ide import actions, completion, navigation, structure
from cclsp.ide import rename as renaming
from cclsp.ide.signature_help import signature_at
from cclsp.logic.budget import Budget
from cclsp.program import names
from cclsp.server.documents import Revision, View
from cclsp.server.features.requests import Feature, once_read, once_reported, once_reported_or_soon
from cclsp.server.protocol.code_units import Json, code_units
from cclsp.server.protocol.json_rpc import RequestFailed
from cclsp.source.positions import Span
from cclsp.source.visible import visible

_TOKEN_TYPES: Final = ["variable", "function", "method", "parameter", "macro", "namespace", "label"]
_TOKEN_MODIFIERS: Final = ["declaration", "defaultLibrary"]
_DECLARATION: Final = 1
_DEFAULT_LIBRARY: Final = 2
_TOKEN_TYPE_OF_ROLE: Final = {
    role: _TOKEN_TYPES.index(token_type)
    for role, token_type in {
        names.CONSTANT: "variable",
        names.FUNCTION: "function",
        names.BUILT_IN: "function",
        names.PREDICATE: "method",
        names.PARAMETER: "parameter",
        names.QUANTIFIED: "parameter",
        names.VARIABLE: "variable",
        names.ABBREVIATION: "macro",
        names.PROCEDURE_NAME: "macro",
        names.BLOCK_NAME: "namespace",
        names.LABEL: "label",
    }.items()
}

# Only kinds from the protocol's first version, which every client knows.
_COMPLETION_KINDS: Final = {
    completion.KEYWORD: types.CompletionItemKind.Keyword,
    completion.SNIPPET: types.CompletionItemKind.Snippet,
    names.FUNCTION: types.CompletionItemKind.Function,
    names.BUILT_IN: types.CompletionItemKind.Function,
    names.PREDICATE: types.CompletionItemKind.Method,
    names.ABBREVIATION: types.CompletionItemKind.Reference,
    names.PROCEDURE_NAME: types.CompletionItemKind.Reference,
}
_SYMBOL_KINDS: Final = {
    "problem": types.SymbolKind.Namespace,
    "claim": types.SymbolKind.Boolean,
    "assumption": types.SymbolKind.Property,
    "let": types.SymbolKind.Function,
    "procedure": types.SymbolKind.Function,
}


def definition(view: View, params: types.DefinitionParams, _: Budget) -> Json | None:
    offset = view.positions.offset(params.position)
    span = navigation.definition(view.program, offset)
    span = span or navigation.place_of_fault(view.analysis, offset)
    return None if span is None else view.location(span)


def references(view: View, params: types.ReferenceParams, _: Budget) -> list[Json]:
    offset = view.positions.offset(params.position)
    spans = navigation.references(view.program, offset, params.context.include_declaration)
    return [view.location(span) for span in spans]


def document_highlight(
    view: View, params: types.DocumentHighlightParams, budget: Budget
) -> list[Json]:
    spans = navigation.highlights(view.analysis, view.positions.offset(params.position), budget)
    return [{"range": view.positions.range(span)} for span in spans]


def prepare_rename(view: View, params: types.PrepareRenameParams, _: Budget) -> Json | None:
    try:
        name = renaming.renamable(view.program, view.positions.offset(params.position))
    except renaming.Refusal as refusal:
        raise RequestFailed(str(refusal)) from None
    if name is None:
        return None
    return {"range": view.positions.range(name.span), "placeholder": name.text}


def rename(view: View, params: types.RenameParams, budget: Budget) -> Json:
    offset = view.positions.offset(params.position)
    try:
        return view.workspace_edit(renaming.rename(view.program, offset, params.new_name, budget))
    except renaming.Refusal as refusal:
        raise RequestFailed(str(refusal)) from None


def complete(view: View, params: types.CompletionParams, _: Budget) -> Json:
    found = completion.complete(view.program, view.positions.offset(params.position))
    typed = view.positions.range(found.span)
    items = []
    for rank, each in enumerate(found.items):
        template = each.template if view.capabilities.snippets else None
        if each.kind == completion.SNIPPET and template is None:
            continue
        form = types.InsertTextFormat.Snippet if template else types.InsertTextFormat.PlainText
        items.append(
            {
                "label": each.label,
                "kind": _COMPLETION_KINDS.get(each.kind, types.CompletionItemKind.Variable).value,
                "detail": each.detail,
                "sortText": f"{rank:04}",
                "insertTextFormat": form.value,
                "textEdit": {"range": typed, "newText": template or each.label},
            }
        )
    return {"isIncomplete": found.partial, "items": items}


def signature_help(view: View, params: types.SignatureHelpParams, _: Budget) -> Json | None:
    found = signature_at(view.program, view.positions.offset(params.position))
    if found is None:
        return None
    label, spans = found.label()
    # A client that is given a parameter's name marks the first match, even inside another word.
    units = code_units(label, view.capabilities.encoding)
    parameters = [
        {"label": [units[at] for at in span] if view.capabilities.parameter_offsets else name}
        for name, span in zip(found.parameters, spans, strict=True)
    ]
    signature = {"label": label, "parameters": parameters}
    return {"signatures": [signature], "activeSignature": 0, "activeParameter": found.active}


def document_symbol(view: View, _: types.DocumentSymbolParams, budget: Budget) -> list[Json]:
    entries = structure.outline(view.program, budget)
    symbols: list[Json] = []
    roots: list[Json] = []
    for entry in entries:
        budget.checkpoint()
        symbol: Json = {"name": visible(entry.name), "kind": _SYMBOL_KINDS[entry.kind].value}
        symbols.append(symbol)
        if view.capabilities.nested_symbols:
            symbol["detail"] = visible(entry.detail)
            symbol["range"] = view.positions.range(entry.span)
            symbol["selectionRange"] = view.positions.range(entry.name_span)
            if entry.parent is None:
                roots.append(symbol)
            else:
                symbols[entry.parent].setdefault("children", []).append(symbol)
        else:
            symbol["location"] = view.location(entry.span)
            if entry.parent is not None:
                symbol["containerName"] = symbols[entry.parent]["name"]
    return roots if view.capabilities.nested_symbols else symbols


def folding_range(view: View, _: types.FoldingRangeParams, budget: Budget) -> list[Json]:
    return [
        {"startLine": first, "endLine": last, **({"kind": "comment"} if is_comment else {})}
        for first, last, is_comment in structure.folds(view.program, budget)
    ][: view.capabilities.folding_limit]


def semantic_tokens(
    view: View, params: types.SemanticTokensParams | types.SemanticTokensRangeParams, budget: Budget
) -> Json:
    span = Span(0, len(view.program.text))
    if isinstance(params, types.SemanticTokensRangeParams):
        span = view.positions.span(params.range)
    locate = view.positions.locate
    data: list[int] = []
    last_line = last_column = 0
    for name in navigation.names_in(view.program, span, budget):
        line, column = locate(name.span.start)
        modifiers = _DEFAULT_LIBRARY if name.role == names.BUILT_IN else 0
        # A constant, function or predicate is never declared: it only has a first use.
        is_used_first = name.role in (names.CONSTANT, names.FUNCTION, names.PREDICATE)
        if name.span == name.definition and not is_used_first:
            modifiers = _DECLARATION
        data += (
            line - last_line,
            column - last_column if line == last_line else column,
            locate(name.span.end)[1] - column,
            _TOKEN_TYPE_OF_ROLE[name.role],
            modifiers,
        )
        last_line, last_column = line, column
    return {"data": data}


def formatting(view: View, _: types.DocumentFormattingParams, budget: Budget) -> list[Json]:
    return [view.positions.edit(edit) for edit in actions.formatting(view.program, budget)]


_LEGEND: Final = types.SemanticTokensLegend(_TOKEN_TYPES, _TOKEN_MODIFIERS)
_SIGNATURE_TRIGGERS: Final = types.SignatureHelpOptions(trigger_characters=["(", ","])

# What editors ask for after every edit, unprompted, gives way to the diagnostics.
FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_DEFINITION, definition, once_read),
    Feature(types.TEXT_DOCUMENT_REFERENCES, references, once_read),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, document_highlight, once_reported_or_soon),
    Feature(types.TEXT_DOCUMENT_PREPARE_RENAME, prepare_rename, once_read),
    Feature(types.TEXT_DOCUMENT_RENAME, rename, once_read),
    Feature(types.TEXT_DOCUMENT_COMPLETION, complete, Revision.read_to_the_end),
    Feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, signature_help, once_read, _SIGNATURE_TRIGGERS),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, document_symbol, once_reported),
    Feature(types.TEXT_DOCUMENT_FOLDING_RANGE, folding_range, once_reported),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, semantic_tokens, once_reported, _LEGEND),
    Feature(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, semantic_tokens, once_reported, _LEGEND),
    Feature(types.TEXT_DOCUMENT_FORMATTING, formatting, once_read),
)
