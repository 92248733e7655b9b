# Compiled by mypyc.
"""A theory's interface for the search. Its other one, for people, is in `theory.py`.

To the closure, a theory's symbols are uninterpreted. A theory solver gives them their meaning in
any of three ways: by lemmas when a term is registered, by following the literals and merges that it
watches, and by lemmas in the final check of a candidate model.
"""

from collections.abc import Iterator

from mypy_extensions import i64, mypyc_attr

from cclsp.logic.budget import Budget
from cclsp.logic.evidence import Model
from cclsp.logic.terms import TermManager
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.rewriting.numbering import Numbering, Rewriter


class Context:
    """What the search offers a theory solver. Its literals are over formulas, as in a lemma."""

    def __init__(self, manager: TermManager, has_proofs: bool) -> None:
        self.manager = manager
        self.has_proofs = has_proofs

    def budget(self) -> Budget:
        raise NotImplementedError

    def has(self, term: int) -> bool:
        """Whether the search has the term."""
        raise NotImplementedError

    def watch(self, term: i64) -> None:
        """While a term is being registered: follow this atom's value, or this term's class."""
        raise NotImplementedError

    def is_open(self, atom: i64) -> bool:
        raise NotImplementedError

    def imply(self, literal: i64) -> None:
        """While propagating: make an open literal true. The search may ask why later."""
        raise NotImplementedError


class Strategy:
    """One bounded try at what a theory cannot decide, in a scope of its own.

    If it `restricts`, it adds clauses that are not valid, and only a model means anything.
    """

    def __init__(self, steps: int, restricts: bool) -> None:
        self.steps = steps
        self.restricts = restricts
        self.steps_taken = 0
        self.was_refuted = False
        self.generics: dict[int, int] = {}  # by sort: see `Candidate.generic`

    def final_check(self, candidate: Candidate, terms: list[int]) -> list[Lemma]:
        """Stands in for that of the theory solver whose `terms` these are."""
        raise NotImplementedError

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        raise NotImplementedError


@mypyc_attr(allow_interpreted_subclasses=True)
class TheorySolver:
    """One theory's part in one solver. `terms` are those that are registered, oldest first."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.manager = context.manager
        self.terms: list[int] = []
        self.strategy: Strategy | None = None  # that is being tried
        self._marks: list[int] = []

    def register(self, term: int) -> list[Lemma]:
        """The lemmas that a new term calls for. Their terms may call for more, but not for ever."""
        return []

    def push(self) -> None:
        """Open a scope, or if it watches anything, a decision level."""
        self._marks.append(len(self.terms))

    def pop(self, count: i64) -> None:
        """Go back to the state at the `count`th latest `push`."""
        del self.terms[self._marks[-count] :]
        del self._marks[-count:]

    # What it watches

    def assert_literal(self, literal: i64) -> None:
        """A watched atom has its value. It hears of those that it implied too."""

    def merged(self, one: i64, other: i64, cause: i64) -> None:
        """Two watched terms have become equal. A lemma may have that as a condition.

        The cause is a watched equation, an application that congruence merged, or else NO_TERM.
        """

    def propagate(self) -> Lemma | None:
        """Imply what follows from the news. Returns a conflict, if any: a lemma that is false."""
        return None

    def explain(self, literal: i64) -> Lemma:
        """A lemma that has an implied literal, and others that were false before it was implied."""
        raise NotImplementedError

    def prefers_opposite(self, literal: i64) -> bool:
        """Whether the search, about to decide this literal, had better decide its opposite."""
        return False

    # Whole candidates

    def rewriters(self, numbering: Numbering) -> list[Rewriter]:
        """Rewriters find lemmas that need no case split. Only speed depends on them."""
        return []

    def final_check(self, candidate: Candidate) -> list[Lemma]:
        """Lemmas that rule the candidate out, or give the search new atoms. None, for a model."""
        return []

    def extend_model(self, candidate: Candidate, model: Model) -> None:
        """Add what the checker needs besides the tables, to a model that passed the final check."""

    def strategies(self, size: int) -> Iterator[Strategy]:
        """What to try, in turn, once it has found a candidate of this many terms doubtful."""
        return iter(())

    def trigger_terms(self, candidate: Candidate) -> list[Lemma]:
        """Lemmas with terms that it does not need itself, but that a pattern may need to match."""
        return []
