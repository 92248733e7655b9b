# Compiled by mypyc.
"""Interning: each symbol's spelling as a number, and how to write one."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.solver.containers import NONE, Table

SYMBOL_CHARACTERS: Final = (
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/"
)

# The names that every script starts with, in the order of their numbers.
_RESERVED: Final = ("let", "!", "as", "_", "forall", "exists", "match", "par")
_CORE: Final = ("not", "and", "or", "=>", "xor", "=", "distinct", "ite", "true", "false", "Bool")
LET: Final = 0
ANNOTATE: Final = 1
AS: Final = 2
INDEXED: Final = 3
FORALL: Final = 4
EXISTS: Final = 5
FIRST_SYMBOL: Final = 8
CORE_NOT: Final = 8
CORE_AND: Final = 9
CORE_OR: Final = 10
CORE_IMPLIES: Final = 11
CORE_XOR: Final = 12
CORE_EQUAL: Final = 13
CORE_DISTINCT: Final = 14
CORE_ITE: Final = 15
CORE_TRUE: Final = 16
CORE_FALSE: Final = 17
CORE_BOOL: Final = 18

# The standard reserves these too. We read them as symbols, but write them between bars.
_OTHER_RESERVED: Final = """
    BINARY DECIMAL HEXADECIMAL NUMERAL STRING lambda assert check-sat check-sat-assuming
    declare-const declare-datatype declare-datatypes declare-fun declare-sort define-fun
    define-fun-rec define-funs-rec define-sort echo exit get-assertions get-assignment get-info
    get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset
    reset-assertions set-info set-logic set-option
"""
RESERVED_WORDS: Final = frozenset([*_RESERVED, *_OTHER_RESERVED.split()])

ABSENT: Final = -1


def written(name: str) -> str:
    """The name as a symbol: between bars, unless it is a simple one."""
    simple = name and not name.strip(SYMBOL_CHARACTERS) and not name[0].isdigit()
    if name.startswith("|") or (simple and name not in RESERVED_WORDS):
        return name
    return f"|{name}|"


def string_literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


@final
class Names:
    """Numbers the different spellings, from 0."""

    def __init__(self) -> None:
        self.spellings: list[str] = []
        self._by_hash = Table()
        for word in [*_RESERVED, *_CORE]:
            self.number(word, 0, len(word))

    def number(self, text: str, start: i64, end: i64) -> i64:
        """The number of `text[start:end]`. A slice and a dict would slow reading by a fifth."""
        code: i64 = 0
        for at in range(start, end):
            character: i64 = ord(text[at])
            code = (code * 1_000_003 + character) & 0x7FFFFFFF
        entry = self._by_hash.find(code)
        while entry != NONE:
            if _spells(self.spellings[self._by_hash.value(entry)], text, start, end):
                return self._by_hash.value(entry)
            entry = self._by_hash.find_next(entry)
        self._by_hash.add(code, len(self.spellings))
        self.spellings.append(text[start:end])
        return len(self.spellings) - 1

    def written(self, name: i64) -> str:
        return written(self.spellings[name])


def _spells(spelling: str, text: str, start: i64, end: i64) -> bool:
    length: i64 = len(spelling)
    if length != end - start:
        return False
    at: i64 = 0
    while at < length and ord(spelling[at]) == ord(text[start + at]):
        at += 1
    return at == length


@final
class NameMap:
    """A number for each name, ABSENT until it is set."""

    def __init__(self) -> None:
        self._entries = vec[i64]()

    def get(self, name: i64) -> i64:
        # Not `x if c else ABSENT`: mypyc boxes a choice between an i64 and a plain int.
        if name >= len(self._entries):
            return ABSENT
        return self._entries[name]

    def set(self, name: i64, entry: i64) -> None:
        while len(self._entries) <= name:
            self._entries = append(self._entries, ABSENT)
        self._entries[name] = entry
