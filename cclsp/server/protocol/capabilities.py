"""What the client has said that it can do."""

import contextlib
from operator import attrgetter
from typing import Any, NamedTuple

from lsprotocol import types


class Capabilities(NamedTuple):
    encoding: str
    extensions: bool  # cclsp/status, cclsp/explanation and the command cclsp.showExplanation
    related_information: bool
    diagnostic_links: bool
    faded_diagnostics: bool
    markdown: bool
    snippets: bool
    parameter_offsets: bool
    nested_symbols: bool
    preferred_actions: bool
    edits_by_command: bool  # A code action can only be a command, which then sends the edit.
    versioned_edits: bool
    folding_limit: int | None
    progress: bool
    show_document: bool
    configuration_requests: bool
    configuration_registration: bool
    hint_refresh: bool
    lens_refresh: bool


def read_capabilities(declared: types.ClientCapabilities, encoding: str | None) -> Capabilities:
    def get(path: str) -> Any:
        with contextlib.suppress(AttributeError):  # A group on the way is absent.
            return attrgetter(path)(declared)

    def has(path: str) -> bool:
        return bool(get(path))

    experimental = declared.experimental
    formats = get("text_document.hover.content_format") or ()
    known_formats = [each for each in formats if isinstance(each, types.MarkupKind)]
    return Capabilities(
        encoding=types.PositionEncodingKind(encoding or "utf-16").value,
        extensions=isinstance(experimental, dict) and experimental.get("cclsp") is True,
        related_information=has("text_document.publish_diagnostics.related_information"),
        diagnostic_links=has("text_document.publish_diagnostics.code_description_support"),
        faded_diagnostics=has("text_document.publish_diagnostics.tag_support"),
        # The formats come in the client's order of preference.
        markdown=known_formats[:1] == [types.MarkupKind.Markdown],
        snippets=has("text_document.completion.completion_item.snippet_support"),
        parameter_offsets=has(
            "text_document.signature_help.signature_information.parameter_information"
            ".label_offset_support"
        ),
        nested_symbols=has("text_document.document_symbol.hierarchical_document_symbol_support"),
        preferred_actions=has("text_document.code_action.is_preferred_support"),
        edits_by_command=has("workspace.apply_edit")
        and not has("text_document.code_action.code_action_literal_support"),
        versioned_edits=has("workspace.workspace_edit.document_changes"),
        folding_limit=get("text_document.folding_range.range_limit"),
        progress=has("window.work_done_progress"),
        show_document=has("window.show_document.support"),
        configuration_requests=has("workspace.configuration"),
        configuration_registration=has("workspace.did_change_configuration.dynamic_registration"),
        hint_refresh=has("workspace.inlay_hint.refresh_support"),
        lens_refresh=has("workspace.code_lens.refresh_support"),
    )
