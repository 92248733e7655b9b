"""Z3's constraints on how many formulas are true, which z3py prints for AtMost, PbEq and so on."""

from itertools import accumulate
from typing import NamedTuple

from cclsp.logic.english import counted
from cclsp.logic.terms import AND, FALSE, ITE, TRUE, TermManager
from cclsp.smtlib.parsing.scanner import NUMERAL, Scanner
from cclsp.smtlib.parsing.script_errors import MOST_EXPANDED_TERMS, OutOfReach, ScriptError

# Whether each bounds the sum from below, and from above.
_SIDES = {
    "at-least": (True, False),
    "at-most": (False, True),
    "pbge": (True, False),
    "pble": (False, True),
    "pbeq": (True, True),
}


class Counting(NamedTuple):
    name: str
    bound: int
    weights: list[int]

    def formula(self, manager: TermManager, formulas: list[int], offset: int) -> int:
        weights = self.weights if self.name.startswith("pb") else [1] * len(formulas)
        if len(weights) != len(formulas):
            has = f"{counted(len(weights), 'weight')}, but {counted(len(formulas), 'argument')}"
            raise ScriptError(f"{self.name} has {has}", offset)
        from_below, from_above = _SIDES[self.name]
        parts = []
        if from_below:
            parts.append(_at_least(manager, self.bound, weights, formulas, offset))
        if from_above:
            parts.append(
                manager.negate(_at_least(manager, self.bound + 1, weights, formulas, offset))
            )
        return manager.make(AND, parts) if len(parts) > 1 else parts[0]


def read_counting(scanner: Scanner) -> Counting:
    """Read the rest of an indexed name, after its `_`."""
    offset = scanner.start
    scanner.next()
    name = scanner.spelling()
    if name not in _SIDES:
        raise OutOfReach("this indexed name is not supported", offset)
    bound = _integer(scanner)
    weights = []
    while not scanner.closes():
        weights.append(_integer(scanner))
    if weights and not name.startswith("pb"):
        raise ScriptError(f"{name} takes one index", offset)
    return Counting(name, bound, weights)


def _integer(scanner: Scanner) -> int:
    if scanner.next() != NUMERAL and scanner.spelling().startswith("-"):
        scanner.end = scanner.start + 1
        return -scanner.count()
    scanner.back()
    return scanner.count()


def _at_least(
    manager: TermManager, bound: int, weights: list[int], formulas: list[int], offset: int
) -> int:
    """A decision diagram, with a node for each position and amount that is still lacking there."""
    least = [*accumulate((min(weight, 0) for weight in reversed(weights)), initial=0)][::-1]
    most = [*accumulate((max(weight, 0) for weight in reversed(weights)), initial=0)][::-1]
    levels = []
    lacking = {bound}
    size = 0
    for at, weight in enumerate(weights):
        levels.append(sorted(amount for amount in lacking if least[at] < amount <= most[at]))
        lacking = {amount - gain for amount in levels[at] for gain in (0, weight)}
        size += len(levels[at])
        if size > MOST_EXPANDED_TERMS:
            limit = f"{MOST_EXPANDED_TERMS:,} terms, the limit for one call"
            raise OutOfReach(f"expanding this constraint goes past {limit}", offset)
    nodes: dict[tuple[int, int], int] = {}

    def node(at: int, amount: int) -> int:
        return nodes.get((at, amount), TRUE if amount <= least[at] else FALSE)

    for at in reversed(range(len(weights))):
        for amount in levels[at]:
            branches = [node(at + 1, amount - weights[at]), node(at + 1, amount)]
            nodes[at, amount] = manager.make(ITE, [formulas[at], *branches])
    return node(0, bound)
