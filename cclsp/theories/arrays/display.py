# Compiled by mypyc.
"""How a counterexample shows an array: as its entries and a default."""

from collections.abc import Callable
from typing import final

from cclsp.logic.evidence import Model
from cclsp.logic.terms import NO_TERM, TermManager
from cclsp.theories.arrays.axioms import read
from cclsp.theories.theory import Display


@final
class Entries(Display):
    def __init__(self, manager: TermManager, model: Model) -> None:
        self._manager = manager
        self._arrays = model.arrays

    def parts(self, value: int, terms: dict[int, int]) -> list[tuple[int, int]]:
        if value not in self._arrays:
            return []
        array, term = self._arrays[value], terms[value]
        found: list[tuple[int, int]] = []
        for index, element in array.entries.items():
            at = terms.get(index, NO_TERM)
            entry = NO_TERM if NO_TERM in (term, at) else read(self._manager, term, at)
            found += [(NO_TERM, index), (entry, element)]
        return [*found, (NO_TERM, array.default)]

    def sentences(self, values: list[int], name: Callable[[int], str], whole: bool) -> list[str]:
        found: list[str] = []
        for value in values:
            if value in self._arrays:
                array = self._arrays[value]
                entries = array.entries
                shown = [index for index in values if entries.get(index) in values]
                texts = [f"{name(index)}: {name(entries[index])}" for index in shown]
                rest = f"otherwise: {name(array.default)}" if whole else "…"
                if texts or whole:
                    found.append(f"{name(value)} is the array {{{', '.join([*texts, rest])}}}")
        return found

    def has_said(self, symbol: int, row: tuple[int, ...], whole: bool) -> bool:
        return True
