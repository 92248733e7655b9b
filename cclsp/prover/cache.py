"""The query cache: the results of hard searches, kept from one version of a document to the next.

An entry is used only for formulas with its fingerprint. So no edit can make one wrong, and none has
to be found and removed.
"""

import math
from collections.abc import Callable
from typing import Any, Final, Generic, NamedTuple, TypeVar

from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.excerpts import Excerpt
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import TermManager

_Found = TypeVar("_Found")

_MOST_BYTES: Final = 4_000_000
_MOST_BYTES_WHOLE: Final = 32_000_000  # for the reports of procedures
_BYTES_AN_ENTRY: Final = 500
_MOST_ALIKE: Final = 8  # entries under one key, as from one claim in several blocks
_SLACK: Final = 1.1  # Two budgets that are meant to be alike never have just the same time left.


class Search(NamedTuple, Generic[_Found]):
    """A search about some formulas of its `own`, under some assumptions."""

    purpose: object
    own: list[int]
    assumed: Callable[[], list[int]]
    run: Callable[[], _Found]
    is_final: Callable[[_Found], bool]  # If not, a larger budget might find more.
    renumbered: Callable[[_Found, Callable[[int], int]], _Found] = lambda found, _: found
    # The assumptions that a result rests on, if it stands whatever happens to the others.
    core: Callable[[_Found], list[int] | None] = lambda _: None


class _Entry(NamedTuple):
    fingerprint: bytes
    core: list[int] | None  # as `_names` gives them
    found: Any  # in the terms of the excerpt
    allowance: tuple[float, ...]  # It stands for any budget up to this.
    size: int


class QueryCache:
    """For one thread at a time. A key is quick to make, and most match no entry's."""

    def __init__(
        self, most_bytes: int = _MOST_BYTES, hard: int = step_limits.WORTH_CACHING
    ) -> None:
        self._entries: dict[object, list[_Entry]] = {}  # least recently used first
        self._room = most_bytes
        self._hard = hard
        self._whole: dict[object, tuple[Any, int]] = {}  # least recently used first, with sizes
        self._whole_room = _MOST_BYTES_WHOLE

    def recall(self, key: object) -> Any:
        """What was remembered under a key that says all that it depends on, or else None."""
        if key not in self._whole:
            return None
        self._whole[key] = self._whole.pop(key)
        return self._whole[key][0]

    def remember(self, key: object, found: object, size: int) -> None:
        self._whole_room += self._whole.pop(key, (None, 0))[1] - size
        self._whole[key] = found, size
        while self._whole_room < 0:
            self._whole_room += self._whole.pop(next(iter(self._whole)))[1]

    def is_hard(self, manager: TermManager, steps: int) -> bool:
        return steps > self._hard * (1 + manager.count() / 5_000)

    def run(self, manager: TermManager, search: Search[_Found], budget: Budget) -> _Found:
        """The search's result: recalled, or else found with `budget`, and kept if that was hard."""
        key = search.purpose, tuple(_names(manager, each) for each in search.own)
        allowance = budget.remaining(), budget.steps_left(), budget.quantifier_steps
        entries = self._entries.pop(key, [])
        if entries:
            self._entries[key] = entries
        for entry in entries:
            if all(
                now <= _SLACK * then for now, then in zip(allowance, entry.allowance, strict=True)
            ):
                excerpt = Excerpt(manager, _assumed(manager, search, entry.core) + search.own)
                if excerpt.fingerprint() == entry.fingerprint:
                    return search.renumbered(entry.found, excerpt.originals().__getitem__)
        before = budget.spent
        found = search.run()
        if self.is_hard(manager, budget.spent - before):
            if search.is_final(found):
                allowance = math.inf, math.inf, math.inf
            elif budget.remaining() > 0:
                allowance = math.inf, *allowance[1:]
            self._keep(key, _entry(manager, search, found, allowance))
        return found

    def _keep(self, key: object, entry: _Entry) -> None:
        entries = self._entries[key] = [entry, *self._entries.pop(key, [])]
        self._room -= entry.size
        if len(entries) > _MOST_ALIKE:
            self._room += entries.pop().size
        while self._room < 0:
            self._room += sum(each.size for each in self._entries.pop(next(iter(self._entries))))


def _entry(
    manager: TermManager, search: Search[_Found], found: _Found, allowance: tuple[float, ...]
) -> _Entry:
    core = search.core(found)
    excerpt = Excerpt(manager, (search.assumed() if core is None else core) + search.own)
    names = None if core is None else [_names(manager, each) for each in core]
    copy = search.renumbered(found, excerpt.copies.__getitem__)
    size = _BYTES_AN_ENTRY + len(repr((names, copy)))
    return _Entry(excerpt.fingerprint(), names, copy, allowance, size)


def _assumed(manager: TermManager, search: Search[_Found], core: list[int] | None) -> list[int]:
    """Those of the search's assumptions that look like the members of an entry's core."""
    if core is None:
        return search.assumed()
    by_names = {_names(manager, formula): formula for formula in search.assumed()}
    return [by_names[names] for names in core if names in by_names]


def _names(manager: TermManager, formula: int) -> int:
    """A hash of how the formula is written. It only points to what is worth a fingerprint."""
    terms = all_terms(manager, [formula])
    places = {term: at for at, term in enumerate(terms)}
    heads = [manager.symbol(t).name if manager.head(t) >= 0 else manager.head(t) for t in terms]
    return hash((*heads, *[places[part] for term in terms for part in manager.arguments(term)]))
