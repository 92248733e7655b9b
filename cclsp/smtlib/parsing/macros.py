# Compiled by mypyc.
"""Macros: the functions that `define-fun` makes.

A call is read as an application like any other, and is expanded only when its term is asserted or
asked about. So a definition that nothing uses costs no more than its text.
"""

from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.terms import TermManager
from cclsp.smtlib.parsing.interning import ABSENT, NameMap, written
from cclsp.smtlib.parsing.script_errors import (
    DEEPEST_NESTING,
    MOST_EXPANDED_TERMS,
    MOST_TERMS,
    OutOfReach,
    excerpt,
    too_deep,
)
from cclsp.smtlib.parsing.templates import Template

_CALLS_BETWEEN_CHECKPOINTS: Final = 1_000


@final
class Macros:
    def __init__(self, manager: TermManager, budget: Budget) -> None:
        # By the symbol that stands for each function.
        self.templates: dict[int, Template] = {}
        self._manager = manager
        self._budget = budget
        self._expansions = NameMap()
        self._calls: i64 = 0
        # The call that is being expanded for its own sake, and how many terms it has made.
        self._outermost: i64 = ABSENT
        self._made: i64 = 0

    def expand(self, root: i64, offset: int) -> i64:
        """The term with no call in it. Past a limit, the error is at `offset`."""
        if not self.templates:
            return root
        manager = self._manager
        expansions = self._expansions
        # The calls under way, each with the term whose expansion will be its own.
        waiting: dict[int, int] = {}
        stack: list[int] = [root]
        while stack:
            term = stack[-1]
            if expansions.get(term) != ABSENT:
                stack.pop()
            elif term in waiting:
                expansions.set(term, expansions.get(waiting.pop(term)))
            elif not self._defer(term, stack):
                arguments = [int(expansions.get(each)) for each in manager.arguments(term)]
                rebuilt = manager.rebuild(term, arguments)
                if manager.head(term) in self.templates:
                    if not waiting:
                        self._outermost = term
                        self._made = 0
                    # Calls with the same expanded arguments share one body.
                    waiting[term] = self._body(term, offset) if rebuilt == term else rebuilt
                    stack.append(waiting[term])
                elif manager.depth(rebuilt) > DEEPEST_NESTING:
                    raise too_deep(offset)
                else:
                    expansions.set(term, rebuilt)
                    expansions.set(rebuilt, rebuilt)
        return expansions.get(root)

    def _defer(self, term: i64, stack: list[int]) -> bool:
        """Put the arguments that are not yet expanded on the stack. Were there any?"""
        height = len(stack)
        for index in range(self._manager.arity(term)):
            argument = self._manager.argument(term, index)
            if self._expansions.get(argument) == ABSENT:
                stack.append(argument)
        return len(stack) > height

    def _body(self, call: i64, offset: int) -> int:
        manager = self._manager
        template = self.templates[manager.head(call)]
        self._calls += 1
        if self._calls % _CALLS_BETWEEN_CHECKPOINTS == 0:
            self._budget.checkpoint()
        self._made += template.size
        if self._made > MOST_EXPANDED_TERMS:
            limit = f"{MOST_EXPANDED_TERMS:,} terms, the limit for one call"
        elif manager.count() > MOST_TERMS:
            limit = f"{MOST_TERMS:,} terms, the limit for a script"
        else:
            return template.instantiate(manager.arguments(call))
        name = excerpt(written(manager.symbol(self._outermost).name))
        raise OutOfReach(f"expanding {name} goes past {limit}", offset)
