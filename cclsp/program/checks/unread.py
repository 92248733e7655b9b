# Compiled by mypyc.
"""Variables that a procedure assigns and never reads, as a typo in a name leaves them."""

from typing import Final

from cclsp.program.binding import Bindings, Definition
from cclsp.source.diagnostics import UNUSED_VARIABLE, Diagnostic, Edit, Fix
from cclsp.syntax.characters import quoted
from cclsp.syntax.shapes import APPLICATION, TARGET

_MOST_NUMBERED: Final = 3  # More names like `t12` are a compiler's dead code, and no typos.
_MOST_GUESSES: Final = 5  # for one procedure, since each looks through all its names


def unread_variables(definitions: list[Definition], bindings: Bindings) -> list[Diagnostic]:
    """A hint at the first assignment of each. A name that starts with `_` is meant to be unread."""
    tokens = bindings.tokens
    hints: list[Diagnostic] = []
    for definition in definitions:
        targets: list[int] = []
        reads: dict[int, None] = {}  # the words, in order
        for step in definition.steps:
            for node in step.shape.nodes:
                if node.form == TARGET:
                    targets.append(step.first + node.first)
                elif node.form == APPLICATION and node.operands == 0:
                    token = step.first + node.first
                    if bindings.binder(token) != definition.result:
                        reads[tokens.word(token)] = None
        unread: dict[str, list[int]] = {}
        for token in targets:
            if tokens.word(token) not in reads and not tokens.name(token).startswith("_"):
                unread.setdefault(tokens.name(token), []).append(token)
        numbered = [name for name in unread if name[-1].isdigit()]
        for name in numbered if len(numbered) > _MOST_NUMBERED else []:
            del unread[name]
        for count, (name, places) in enumerate(unread.items()):
            others = [tokens.words[each] for each in reads] if count < _MOST_GUESSES else []
            hints.append(_hint(bindings, name, places, others))
    return hints


def _hint(bindings: Bindings, name: str, places: list[int], others: list[str]) -> Diagnostic:
    from difflib import get_close_matches

    spans = [bindings.tokens.span(token) for token in places]
    message = f"{quoted(name)} is assigned, but never read."
    # `t12` is close to `t13`, and no typo for it.
    guesses = [] if name[-1].isdigit() else get_close_matches(name[:60], others, 1, 0.72)
    fixes = [
        Fix(f"Change `{name}` to `{guess}`", tuple([Edit(span, guess) for span in spans]))
        for guess in guesses
    ]
    message += "".join([f"\nDid you mean {quoted(guess)}?" for guess in guesses])
    return Diagnostic(UNUSED_VARIABLE, message, spans[0], (), tuple(fixes))
