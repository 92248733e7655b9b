"""Files with many claims under many assumptions, which must not cost the product of the two."""

from collections.abc import Callable
from typing import NamedTuple

_LAWS = ["assume forall x, y. x + y = y + x", "assume forall x, y, z. (x + y) + z = x + (y + z)"]


class Family(NamedTuple):
    size: int
    status: str  # of every claim
    lines: Callable[[int], list[str]]


def _each(count: int, *patterns: str) -> list[str]:
    """Each pattern for every i in turn, where j is i + 1."""
    lines = [(pattern, str(i), str(i + 1)) for pattern in patterns for i in range(count)]
    return [pattern.replace("$i", i).replace("$j", j) for pattern, i, j in lines]


def _family(size: int, status: str, *patterns: str, first: list[str] | None = None) -> Family:
    return Family(size, status, lambda count: [*(first or []), *_each(count, *patterns)])


FAMILIES = {
    "contradictory blocks under equalities": _family(
        200, "vacuous", "assume a$i = b$i", "problem p$i { assume f(a$i) != f(b$i); goal a$i = c }"
    ),
    "blocks under disjunctions": _family(
        200,
        "holds",
        "assume a$i = b$i or a$i = c$i",
        "problem p$i { assume a$i != b$i; goal f(a$i) = f(c$i) }",
    ),
    "blocks under a chain of disjunctions": _family(
        200,
        "holds",
        "assume f(a$i) = a$j or g(a$i) = a$j",
        "problem p$i { assume z = f(a$i); goal z = a$j or g(a$i) = a$j }",
    ),
    "false goals under disjunctions": _family(
        200, "fails", "assume a$i = b$i or a$i = c$i", "goal a$i = b$i"
    ),
    "false goals under disjunctions that share names": _family(
        200, "fails", "assume f(a$i) = low or f(a$i) = high", "goal f(a$i) = low"
    ),
    "facts and goals under one axiom": _family(
        100, "holds", "assume p(a$i)", "goal q(f(a$i))", first=["assume forall x. p(x) -> q(f(x))"]
    ),
    "axioms with a goal each": _family(
        30, "holds", "assume forall x. f$i(x) = g$i(x)", "goal f$i(a) = g$i(a)"
    ),
    "a chain of axioms with a goal each": _family(
        30, "holds", "assume forall x. p$i(x) -> p$j(x)", "goal p$i(f(a)) -> p$j(f(a))"
    ),
    "goals under commutativity and associativity": _family(
        100, "holds", "goal (a$i + b$i) + c$i = c$i + (b$i + a$i)", first=_LAWS
    ),
}
