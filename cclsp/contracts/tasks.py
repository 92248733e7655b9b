"""Tasks: one routine's claims with all that they depend on, in a term manager of their own.

A task has no text and no positions. So it costs nothing for the rest of the file, and one with the
same fingerprint has the same outcome.
"""

from collections.abc import Hashable
from typing import Final, NamedTuple

from cclsp.logic import numbers
from cclsp.logic.call_sites import CallFinder
from cclsp.logic.excerpts import Excerpt
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import CLAIMS, Instruction, Op, Routine
from cclsp.logic.symbols import BOOL, QUANTIFIER, SELECT, STORE
from cclsp.logic.terms import FALSE, TermManager

START: Final = -2  # the number of the claim that no run starts


class Place(NamedTuple):
    """A statement: one of the steps of one of a task's routines."""

    routine: int
    step: int


class Contract(NamedTuple):
    """What is proved of a procedure, for arguments that meet its `requires`."""

    claims: frozenset[int] = frozenset()
    always_ends: bool = False


class Task:
    """The claims are those of the first routine. The rest are what it or an assumption calls."""

    def __init__(
        self,
        source: TermManager,
        assumed: list[int],
        routines: list[Routine],
        contracts: list[Contract],
    ) -> None:
        excerpt = Excerpt(source, [*assumed, *(x for each in routines for x in terms_of(each))])
        copy = excerpt.copies.__getitem__
        self.manager = manager = with_notation(excerpt.manager, source)
        self.assumed = list(map(copy, assumed))
        self.routines = [
            Routine(
                copy(each.call),
                copy(each.result),
                tuple(
                    x._replace(terms=(*map(copy, x.terms),), variables=(*map(copy, x.variables),))
                    for x in each.code
                ),
            )
            for each in routines
        ]
        self.contracts = contracts  # by routine
        self.callees = {manager.head(x.call): at for at, x in enumerate(self.routines) if at > 0}
        self.calls = CallFinder(manager, self.callees)
        self._ask_whether_it_can_start()
        self.claims = sorted({x.number for x in self.routines[0].code if x.op in CLAIMS})
        self.terms = sorted(all_terms(manager, excerpt.formulas))
        self.has_quantifiers = any(manager.role(term) == QUANTIFIER for term in self.terms)
        meanings = {numbers.meaning_named(manager, formula) for formula in self.assumed}
        self.meaning = min(meanings & {numbers.INTEGERS, numbers.REALS}, default="")
        spellings = tuple((symbol.name, symbol.bracket) for symbol in manager.symbols)
        self.fingerprint: Hashable = excerpt.fingerprint(), spellings, *self.routines, *contracts
        self.heads: dict[int, Place] = {}  # the loop of each constant that lowering makes
        self._endings: dict[int, int] = {}

    def _ask_whether_it_can_start(self) -> None:
        """If what is assumed calls procedures, only their runs can tell whether it can be true."""
        own = self.routines[0]
        required = [each for each in own.code if each.op is Op.REQUIRES]
        calls = self.calls.within((*self.assumed, *(each.terms[0] for each in required)))
        if calls.sites or calls.hidden:
            never = Instruction(Op.ASSERT, 0, (FALSE,), (), START)
            self.routines[0] = own._replace(code=(*required, never, *own.code[len(required) :]))

    def parameters(self) -> list[int]:
        return self.manager.arguments(self.routines[0].call)

    def name_of(self, constant: int) -> str:
        """The name of a variable, or of the one that a parameter is passed to."""
        name = self.manager.symbol(constant).name
        return name[4:-1] if name.startswith("old(") else name

    def is_written(self, variable: int) -> bool:
        """Whether a variable is the user's, and not one that holds a `decreases`."""
        return not self.manager.symbol(variable).name.startswith("(")

    def ends(self, call: int) -> int:
        """The formula that a call ends."""
        symbol = self.manager.symbol(call)
        if (head := self.manager.head(call)) not in self._endings:
            self._endings[head] = self.manager.declare(f"{symbol.name}_ends", symbol.domain, BOOL)
        return self.manager.apply(self._endings[head], self.manager.arguments(call))

    def is_ending(self, term: int) -> bool:
        return self.manager.head(term) in self._endings.values()

    def hidden_callees(self) -> set[int]:
        """The symbols of those that are called with a quantified name in an argument."""
        groups = [tuple(self.assumed), *(x.terms for each in self.routines for x in each.code)]
        return {symbol for terms in groups for symbol in self.calls.within(terms).hidden}


def terms_of(routine: Routine) -> list[int]:
    inside = [term for each in routine.code for term in (*each.variables, *each.terms)]
    return [routine.call, routine.result, *inside]


def with_notation(manager: TermManager, source: TermManager) -> TermManager:
    """The same term manager, which now prints arrays as another does."""
    for symbol in (SELECT, STORE):
        manager.symbols[symbol].bracket = source.symbols[symbol].bracket
    return manager
