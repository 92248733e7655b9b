# Compiled by mypyc.
"""Sorts, and the symbols that terms apply."""

from typing import Final, NamedTuple, final

from mypy_extensions import mypyc_attr

# A sort is a number. A .eq file has the first two. SMT-LIB input numbers its own after these.
BOOL: Final = 0
VALUE: Final = 1
INT: Final = 2
REAL: Final = 3

# A symbol's role says what the solver may take for granted about it.
PLAIN: Final = 0  # nothing: it is uninterpreted
OPERATOR: Final = 1  # a sign of a .eq file, such as `+`: nothing, until it has a meaning
NUMERAL: Final = 2  # it differs from every other numeral
BOUND: Final = 3  # nothing: a constant that `forall` made, apart from any other of its name
FIRST_THEORY: Final = 4  # From here on, the axioms of a theory.
LIST: Final = 4
ARRAY: Final = 5
ARITHMETIC: Final = 6  # a sign over INT or REAL, or a meaning for OPERATORs: see `numbers.py`
QUANTIFIER: Final = 7  # it stands for a quantified formula: see `Binder`

# The numbers of the built-in symbols, the first in every term manager. Those with names lead.
CONS: Final = 0
CAR: Final = 1
CDR: Final = 2
ATOM: Final = 3
SELECT: Final = 4
STORE: Final = 5
DIFF: Final = 6  # an index at which two arrays differ, if they do. No input can name it.
NIL: Final = 7


class Binder(NamedTuple):
    """What a quantifier's symbol means. Variables and parameters are constants with the role BOUND.

    A quantified formula is that symbol applied to the variables which are free in it. So the body
    is no subterm, every walk over terms sees an atom, and no substitution can capture a variable.
    """

    is_universal: bool
    variables: list[int]
    parameters: list[int]  # the body's names for the symbol's arguments
    body: int
    patterns: list[list[int]]  # if the input gave any


@final
@mypyc_attr(acyclic=True)
class Symbol:
    """A constant, function or predicate. Two symbols with one name are still two symbols."""

    def __init__(self, name: str, domain: tuple[int, ...], sort: int, role: int) -> None:
        self.name = name
        self.domain = domain
        self.sort = sort
        self.role = role
        self.family = SELECT  # for a symbol of arrays, the `select` of its sort
        self.bracket = ""  # for one that the file writes as `a[i]` or `a⟨i ◁ v⟩`: `[` or `⟨`
        self.binder: Binder | None = None

    def __repr__(self) -> str:
        return f"{self.name}/{len(self.domain)}"


def built_in_symbols() -> list[Symbol]:
    """In the order of their numbers."""
    return [
        Symbol("cons", (VALUE, VALUE), VALUE, LIST),
        Symbol("car", (VALUE,), VALUE, LIST),
        Symbol("cdr", (VALUE,), VALUE, LIST),
        Symbol("atom", (VALUE,), BOOL, LIST),
        *array_symbols(VALUE, VALUE, VALUE),
        Symbol("[]", (), VALUE, LIST),
    ]


def array_symbols(array: int, index: int, element: int) -> list[Symbol]:
    """Every sort of arrays numbers these three in a row, as SELECT, STORE and DIFF are."""
    return [
        Symbol("select", (array, index), element, ARRAY),
        Symbol("store", (array, index, element), array, ARRAY),
        Symbol("diff", (array, array), index, ARRAY),
    ]


# Those that are written by name.
NAMED_BUILT_INS: Final = built_in_symbols()[:DIFF]
