# Compiled by mypyc.
"""The cone of influence: the assumptions that define the names from which a goal is computed."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic import step_limits
from cclsp.logic.formulas import conjuncts, is_equation, is_name
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.terms import AND, TermManager
from cclsp.program.model import Assumption, Block
from cclsp.prover.obligations import assumptions_in_scope


@final
class Cones:
    def __init__(self, manager: TermManager, block: Block) -> None:
        self.block = block
        self._manager = manager
        self.assumptions = assumptions_in_scope(block)
        self._definitions: dict[int, Assumption] = {}  # by name: the first to have it on the left
        self._constraints: list[Assumption] = []  # all but those that only define a new name
        self._marks = vec[i64]([0] * manager.count())  # by term: the latest walk that reached it
        self._walks: i64 = 1
        for each in self.assumptions:
            formula = each.formula
            is_new = False
            for part in (
                conjuncts(manager, [formula]) if manager.kind(formula) == AND else [formula]
            ):
                if is_equation(manager, part) and is_name(
                    manager, name := manager.argument(part, 0)
                ):
                    self._walk([manager.argument(part, 1)], None)
                    is_new = self._marks[name] == 0 and part == formula
                    self._definitions.setdefault(name, each)
            self._walk([formula], None)
            if not is_new:
                self._constraints.append(each)

    def cone(self, formulas: list[int]) -> dict[Assumption, None]:
        found: dict[Assumption, None] = {}
        self._walks += 1
        self._walk(all_terms(self._manager, formulas), found)
        return found

    def needed_for(self, goal: int) -> list[Assumption]:
        """Enough of the assumptions for a model of those to extend to one of all, in file order.

        A repair may need a name that the goal does not, so they are all given unless that is dear.
        """
        if len(self.assumptions) <= step_limits.WHOLE_CIRCUIT:
            return self.assumptions
        needed = self.cone([goal, *[each.formula for each in self._constraints]])
        needed.update(dict.fromkeys(self._constraints))
        is_most = 3 * len(needed) > len(self.assumptions)
        return self.assumptions if is_most else sorted(needed, key=_file_order)

    def _walk(self, waiting: list[int], found: dict[Assumption, None] | None) -> None:
        """Mark the subterms. With `found`, go on through the definitions, and put those there."""
        manager = self._manager
        while waiting:
            term: i64 = waiting.pop()
            if self._marks[term] != self._walks:
                self._marks[term] = self._walks
                for at in range(manager.arity(term)):
                    waiting.append(manager.argument(term, at))
                if found is not None and manager.arity(term) == 0 and term in self._definitions:
                    found[self._definitions[term]] = None
                    waiting.append(self._definitions[term].formula)


def _file_order(assumption: Assumption) -> int:
    return assumption.index
