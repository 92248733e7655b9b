"""What the client has said that it can do."""

import contextlib
from operator import attrgetter
from typing import Any

from lsprotocol import types


class Capabilities:
    def __init__(self, declared: types.ClientCapabilities, encoding: str | None) -> None:
        def get(path: str) -> Any:
            with contextlib.suppress(AttributeError):  # A group on the way is absent.
                return attrgetter(path)(declared)

        def has(path: str) -> bool:
            return bool(get(path))

        experimental = declared.experimental
        formats = get("text_document.hover.content_format") or ()
        known_formats = [each for each in formats if isinstance(each, types.MarkupKind)]
        self.encoding: str = types.PositionEncodingKind(encoding or "utf-16").value
        # cclsp/status, cclsp/explanation and the command cclsp.showExplanation.
        self.extensions = isinstance(experimental, dict) and experimental.get("cclsp") is True
        self.related_information = has("text_document.publish_diagnostics.related_information")
        self.diagnostic_links = has("text_document.publish_diagnostics.code_description_support")
        self.faded_diagnostics = has("text_document.publish_diagnostics.tag_support")
        # The formats come in the client's order of preference.
        self.markdown = known_formats[:1] == [types.MarkupKind.Markdown]
        self.snippets = has("text_document.completion.completion_item.snippet_support")
        self.parameter_offsets = has(
            "text_document.signature_help.signature_information.parameter_information"
            ".label_offset_support"
        )
        self.nested_symbols = has(
            "text_document.document_symbol.hierarchical_document_symbol_support"
        )
        self.preferred_actions = has("text_document.code_action.is_preferred_support")
        # A code action can only be a command, which then sends the edit.
        self.edits_by_command = has("workspace.apply_edit") and not has(
            "text_document.code_action.code_action_literal_support"
        )
        self.versioned_edits = has("workspace.workspace_edit.document_changes")
        self.folding_limit: int | None = get("text_document.folding_range.range_limit")
        self.progress = has("window.work_done_progress")
        self.show_document = has("window.show_document.support")
        self.configuration_requests = has("workspace.configuration")
        self.configuration_registration = has(
            "workspace.did_change_configuration.dynamic_registration"
        )
        self.hint_refresh = has("workspace.inlay_hint.refresh_support")
        self.lens_refresh = has("workspace.code_lens.refresh_support")
