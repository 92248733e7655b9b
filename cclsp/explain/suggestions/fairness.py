"""What it is fair to suggest. An assumption that merely hides a bug is worse than none.

Nothing may be assumed of a name that the file defines. And where two computations are compared,
nothing may narrow their inputs to those on which they happen to agree, as `x = 0` or `x < y` would.
What is left is to say that two inputs are one under two names, or that two indices differ.
"""

from cclsp.explain.query import Query
from cclsp.logic.formulas import conjuncts, is_equation, is_name
from cclsp.logic.literals import Literal, atom_of, is_denial
from cclsp.logic.terms import EQUAL


class Fairness:
    def __init__(self, query: Query) -> None:
        self._manager = manager = query.manager
        self._location = query.verdict.location
        # `a = b` and `f(a) = b` are facts as often as definitions, except in a program.
        self.defined: set[int] = set()
        copies: dict[int, list[int]] = {}
        for part in conjuncts(manager, [each.formula for each in query.assumptions]):
            name, body = manager.arguments(part) if is_equation(manager, part) else (part, part)
            if name == body or not is_name(manager, name):
                continue
            if is_name(manager, body) and self._location is None:
                copies.setdefault(body, []).append(name)
            elif name not in manager.subterms([body]):
                self.defined.add(name)
        waiting = list(self.defined)
        while waiting:
            found = copies.pop(waiting.pop(), [])
            self.defined.update(found)
            waiting += found
        written = manager.subterms(query.formulas()) if self._location else []
        self._tested = {
            frozenset(manager.arguments(t)) for t in written if manager.kind(t) == EQUAL
        }

    def allows(self, literal: Literal) -> bool:
        manager, formula = self._manager, atom_of(literal)
        if self._location is None:
            return True
        if manager.kind(formula) != EQUAL:
            return False
        sides = manager.arguments(formula)
        if is_denial(literal):
            return frozenset(sides) not in self._tested  # That would only rule out a branch.
        is_pair = all(len(inputs.intersection(sides)) == 1 for inputs in self._location.inputs)
        return is_pair and all(is_name(manager, side) for side in sides)
