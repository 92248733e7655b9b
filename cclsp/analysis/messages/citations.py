"""How messages, hovers and explanations refer to assumptions."""

from collections.abc import Iterable
from typing import Final

from cclsp.logic.english import in_words
from cclsp.program.model import Assumption

_LONGEST_LABEL: Final = 40


def cite(assumption: Assumption, form: str = "`{}` ({})") -> str:
    """An assumption's label and line in some form, or just `line 13` if it has no short label."""
    label, line = assumption.label, f"line {assumption.line}"
    return line if label is None or len(label) > _LONGEST_LABEL else form.format(label, line)


def cite_all(assumptions: Iterable[Assumption], most: int) -> str:
    """Citations as a list in words, which only counts those past the first few."""
    return in_words(list(dict.fromkeys(map(cite, assumptions))), most)
