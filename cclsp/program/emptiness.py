"""A file that states nothing must not pass a check. An editor stays quiet about it."""

from collections.abc import Sequence

from cclsp.source.diagnostics import NOTHING_TO_CHECK, Diagnostic
from cclsp.source.positions import Span
from cclsp.syntax.lexer import read_tokens
from cclsp.syntax.spellings import ASSUME


def nothing_to_check(text: str, claims: int, found: Sequence[Diagnostic]) -> list[Diagnostic]:
    """The error for a text with no claim, no assumption and no other error."""
    has_error = any(each.code.severity == "error" for each in found)
    if claims or has_error or ASSUME in read_tokens(text).kinds:
        return []
    message = "There is nothing to check: this file has no `goal`, `expect` or `assume`."
    return [Diagnostic(NOTHING_TO_CHECK, message, Span(0, 0))]
