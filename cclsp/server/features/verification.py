"""The requests about what has been decided: hovers, hints, lenses and quick fixes."""

from collections.abc import Sequence
from functools import partial
from typing import Final

from lsprotocol import types

from cclsp.analysis.verdicts import Status
from cclsp.ide import actions, claims, markup
from cclsp.ide.hover import hover as hover_at
from cclsp.ide.invariants import invariant_hints
from cclsp.logic.budget import Budget
from cclsp.server.documents import Revision, View
from cclsp.server.features import workspace_commands
from cclsp.server.features.explanations import verdict_near
from cclsp.server.features.requests import (
    Feature,
    Provisional,
    once_reported,
    once_reported_or_soon,
)
from cclsp.server.protocol.code_units import Json, Positions
from cclsp.source.diagnostics import Fix, apply_edits
from cclsp.source.positions import LineIndex
from cclsp.source.visible import visible

_QUICK_FIX: Final = types.CodeActionKind.QuickFix
_FIX_ALL: Final = types.CodeActionKind.SourceFixAll
# VS Code's own padding is a third of a letter, which makes the mark look like part of the formula.
_HINT_GAP: Final = "  "
_INFERRED: Final = "Inferred and proved. A quick fix on this line writes them in."


def hover(view: View, params: types.HoverParams, budget: Budget) -> Json | None:
    found = hover_at(view.analysis, view.positions.offset(params.position), budget)
    if found is None:
        return None
    if view.capabilities.markdown:
        contents = {"kind": "markdown", "value": visible(markup.as_markdown(found.pieces))}
    else:
        contents = {"kind": "plaintext", "value": visible(markup.as_plain_text(found.pieces))}
    return {"contents": contents, "range": view.positions.range(found.span)}


def inlay_hint(view: View, params: types.InlayHintParams, budget: Budget) -> list[Json]:
    start, end = view.positions.span(params.range)
    hints = []
    for verdict in view.analysis.verdicts:
        budget.checkpoint()
        if start <= (offset := claims.hint_offset(view.program, verdict.claim)) <= end:
            hints.append(
                {
                    "position": view.positions.position(offset),
                    "label": _HINT_GAP + claims.status_mark(verdict),
                    "tooltip": view.reporter.message(verdict.summary),
                    "paddingLeft": True,
                }
            )
    for offset, invariants in invariant_hints(view.analysis):
        if start <= offset <= end:
            clauses = [f"invariant {visible(each)}" for each in invariants]
            hints.append(
                {
                    "position": view.positions.position(offset),
                    "label": _HINT_GAP + _HINT_GAP.join(clauses),
                    "tooltip": "\n".join([_INFERRED, *clauses]),
                    "paddingLeft": True,
                }
            )
    return hints


def code_lens(view: View, _: types.CodeLensParams, budget: Budget) -> list[Json]:
    lenses = []
    for verdict in view.analysis.verdicts:
        budget.checkpoint()
        keyword = view.positions.range(verdict.claim.keyword_span)
        title = claims.explanation_title(verdict)
        if verdict.claim.call is not None:
            title += (
                f" for the call of {visible(view.program.text[slice(*verdict.claim.keyword_span)])}"
            )
        action = _explanation_command(view, title, keyword["start"])
        lenses.append({"range": keyword, "command": action})
    return lenses


def code_action(
    view: View, params: types.CodeActionParams, budget: Budget
) -> list[Json] | Provisional[list[Json]]:
    """The code actions at a range. A user is not told of none while a verdict may bring one."""
    only, selection = params.context.only, view.positions.span(params.range)
    is_awaited = params.context.trigger_kind != types.CodeActionTriggerKind.Automatic and (
        not only or _is_among(_QUICK_FIX, only)
    )
    # A failing claim may be reported before its fixes are.
    verdicts = [verdict_near(view, end) for end in selection] if is_awaited else []
    may_grow = any(each and each.status in (Status.PENDING, Status.FAILS) for each in verdicts)
    found = _code_actions(view, params, budget)
    return Provisional(found) if may_grow and not found else found


def _code_actions(view: View, params: types.CodeActionParams, budget: Budget) -> list[Json]:
    only, selection = params.context.only, view.positions.span(params.range)
    found: list[Json] = []
    if not only or _is_among(_QUICK_FIX, only):
        quick = actions.quick_fixes(view.analysis, selection, budget)
        found += [_quick_fix(view, action) for action in quick]
    if not only:  # There, a quick fix stands for the fix of the whole file.
        found += workspace_commands.offers(view, selection.start)
    elif _is_among(_FIX_ALL, only) and (fix := actions.fix_all(view.analysis, budget)):
        found.append(_code_action(view, fix, _FIX_ALL))
    return found


def _is_among(kind: types.CodeActionKind, wanted: Sequence[str]) -> bool:
    """Whether a kind of action is wanted: `source` asks for `source.fixAll` too."""
    return any(not each or f"{kind.value}.".startswith(each + ".") for each in wanted)


def _code_action(view: View, fix: Fix, kind: types.CodeActionKind) -> Json:
    edit = view.workspace_edit(fix.edits)
    if view.capabilities.edits_by_command:
        return {"title": fix.title, "command": workspace_commands.APPLY_EDIT, "arguments": [edit]}
    return {"title": fix.title, "kind": kind.value, "edit": edit}


def _quick_fix(view: View, action: actions.Action) -> Json:
    result = _code_action(view, action.fix, _QUICK_FIX)
    if view.capabilities.edits_by_command:
        return result
    if action.diagnostic is not None:
        result["diagnostics"] = [view.reporter.diagnostic(action.diagnostic)]
    if action.preferred and view.capabilities.preferred_actions:
        result["isPreferred"] = True
    if action.explains is not None:
        # A client runs the command once it has made the edit, so the place is in the new text.
        lines = LineIndex(apply_edits(view.program.text, action.fix.edits))
        place = Positions(lines, view.capabilities.encoding).position(action.explains)
        result["command"] = _explanation_command(view, "Show explanation", place)
    return result


def _explanation_command(view: View, title: str, place: Json) -> Json:
    command = (
        workspace_commands.SHOW_EXPLANATION
        if view.capabilities.extensions
        else workspace_commands.EXPLAIN
    )
    return {"title": title, "command": command, "arguments": [view.uri, place]}


async def _once_it_can_stand(can_refresh: str, revision: Revision) -> None:
    """Wait for verdicts, unless the client can be told to ask again: "checking" must not stay."""
    await revision.reported.wait()
    if revision.view is None or not getattr(revision.view.capabilities, can_refresh):
        await revision.decided.wait()
    elif not revision.decided.is_set():
        revision.publisher.refresh_owed = True


FEATURES: Final = (
    Feature(types.TEXT_DOCUMENT_HOVER, hover, once_reported_or_soon),
    Feature(
        types.TEXT_DOCUMENT_INLAY_HINT, inlay_hint, partial(_once_it_can_stand, "hint_refresh")
    ),
    Feature(types.TEXT_DOCUMENT_CODE_LENS, code_lens, partial(_once_it_can_stand, "lens_refresh")),
    Feature(
        types.TEXT_DOCUMENT_CODE_ACTION,
        code_action,
        once_reported,
        types.CodeActionOptions([_QUICK_FIX, _FIX_ALL]),
    ),
)
