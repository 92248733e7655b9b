# Compiled by mypyc.
"""Some formulas, copied into a term manager of their own, and their fingerprint.

The copy is numbered by structure alone. So whatever a search finds there depends on nothing else in
the file, and costs nothing for the rest of it.
"""

from hashlib import sha256
from typing import final

from librt.strings import BytesWriter
from mypy_extensions import i64

from cclsp.logic.quantifiers import binder_of, quantify
from cclsp.logic.symbols import ARITHMETIC, NIL, NUMERAL, OPERATOR
from cclsp.logic.terms import FALSE, TRUE, TermManager


@final
class Excerpt:
    def __init__(self, source: TermManager, formulas: list[int]) -> None:
        self.manager = TermManager()
        self.copies: dict[int, int] = {TRUE: TRUE, FALSE: FALSE}  # by term of the source
        self._source = source
        self._symbols = {symbol: symbol for symbol in range(NIL + 1)}
        self.manager.infinite_sorts = source.infinite_sorts
        for array, select in source.array_sorts.items():
            reading = source.symbols[select]
            copy = self.manager.declare_arrays(array, reading.domain[1], reading.sort)
            for offset in range(len(self.manager.symbols) - int(copy)):
                self._symbols[select + offset] = copy + offset
        stack = formulas[::-1]
        while stack:
            term = stack.pop()
            if term < 0:
                self.copies[~term] = self._copy(~term)
            elif term not in self.copies:
                stack.append(~term)
                stack += reversed(self._parts(term))
        self.formulas = [self.copies[formula] for formula in formulas]

    def _parts(self, term: int) -> list[int]:
        parts = self._source.arguments(term)
        if (binder := binder_of(self._source, term)) is not None:
            parts += [*binder.variables, binder.body]
            parts += [each for pattern in binder.patterns for each in pattern]
        return parts

    def _copy(self, term: int) -> int:
        source, copies, head = self._source, self.copies, self._source.head(term)
        arguments = [copies[argument] for argument in source.arguments(term)]
        if head < 0:
            return self.manager.make(-head, arguments)
        if head not in self._symbols:
            symbol = source.symbol(term)
            if (binder := symbol.binder) is None:
                copy = self.manager.declare(symbol.name, symbol.domain, symbol.sort, symbol.role)
            else:
                variables = [copies[variable] for variable in binder.variables]
                patterns = [[copies[each] for each in pattern] for pattern in binder.patterns]
                body = copies[binder.body]
                copy = self.manager.head(
                    quantify(self.manager, binder.is_universal, variables, body, patterns)
                )
            self._symbols[head] = copy
        return self.manager.apply(self._symbols[head], arguments)

    def originals(self) -> dict[int, int]:
        """By term of the copy."""
        return {copy: term for term, copy in self.copies.items()}

    def fingerprint(self) -> bytes:
        """The same for two excerpts only if they are the same but for the choice of names."""
        manager, out = self.manager, BytesWriter()
        _write(out, self.formulas)
        for term in range(manager.count()):
            _write(out, [manager.head(term), manager.role(term), manager.sort(term)])
            _write(out, manager.arguments(term))
            if manager.role(term) in (NUMERAL, OPERATOR, ARITHMETIC):
                _write(out, list(manager.symbol(term).name.encode()))
            if (binder := binder_of(manager, term)) is not None:
                _write(out, [int(binder.is_universal), binder.body, *binder.variables])
        return sha256(out.getvalue()).digest()


def _write(out: BytesWriter, numbers: list[int]) -> None:
    for each in [len(numbers), *numbers]:
        number: i64 = each
        for shift in range(0, 32, 8):
            out.append(int(number >> shift & 255))
