# Compiled by mypyc.
"""The instances that one strategy has made, and what each came from."""

from collections import Counter
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.evidence import EQUALITY, FALSE_VALUE, INSTANCE, SKOLEM, TRUE_VALUE
from cclsp.logic.literals import affirm, signed
from cclsp.logic.quantifiers import binder_of, instantiate, record, skolemised, witnesses
from cclsp.logic.symbols import Binder
from cclsp.logic.terms import APPLY, EQUAL, NO_TERM, TermManager
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma
from cclsp.theories.quantifiers.evaluation import Body
from cclsp.theories.quantifiers.matching import Match, Matcher, enumerated
from cclsp.theories.quantifiers.patterns import patterns_of
from cclsp.theories.quantifiers.relevance import relevant_terms, says_all
from cclsp.theories.quantifiers.snapshot import Snapshot

_TIMES_IN_A_LOOP: Final = 3
_MATCHES_BETWEEN_CHECKPOINTS: Final = 512


def exists(manager: TermManager, term: int) -> Lemma:
    """A lemma that says nothing, but makes the search know the term."""
    return Lemma(EQUALITY, [affirm(manager.equal(term, term))], NO_TERM)


def _is_atom(manager: TermManager, term: int) -> bool:
    return manager.kind(term) in (APPLY, EQUAL) and manager.is_formula(term)


@final
class Plan:
    """How to match and evaluate the formulas of one quantifier's symbol."""

    def __init__(self, manager: TermManager, binder: Binder, has_numbers: bool) -> None:
        self.binder = binder
        self.body = Body(manager, binder)
        self.matchers = [
            Matcher(manager, binder, each) for each in patterns_of(manager, binder, has_numbers)
        ]


@final
class Universal:
    """A relevant formula that says something of all values, in one candidate."""

    def __init__(self, formula: int, plan: Plan, arguments: list[int]) -> None:
        self.formula = formula
        self.plan = plan
        self.arguments = arguments  # their values
        self.done: set[tuple[int, ...]] = set()  # bindings that need no instance


@final
class Instances:
    """A strategy's instances. `look` at each candidate first: the other methods speak of it."""

    def __init__(self, plans: dict[int, Plan]) -> None:
        self.counts: Counter[int] = Counter()  # by the quantifier's symbol
        self.universals: list[Universal] = []
        self.guess: list[int] = []  # the relevant literals over the given formulas' own atoms
        self._plans = plans
        self._bodies: dict[int, list[int]] = {}  # by quantified formula
        self._terms: dict[int, list[list[int]]] = {}  # the same, for the variables
        self._generations: dict[int, int] = {}  # of every term seen
        self._origins: dict[int, tuple[int, int]] = {}  # by term: the symbol, and the term matched
        self._relevant: dict[int, None] = {}

    def look(self, candidate: Candidate) -> list[Lemma]:
        """Skolemise what is said to exist. Only if that needs no lemma is there more to do."""
        manager, generations = candidate.manager, self._generations
        given: list[int] = []
        for term in candidate.terms():
            if term not in generations:
                ages = [generations.get(each, 0) for each in manager.arguments(term)]
                generations[term] = max(ages) if ages else 0
            if (
                term not in self._origins
                and manager.head(term) >= 0
                and not binder_of(manager, term)
            ):
                given.append(term)
        self._relevant = relevant_terms(candidate, given, self._bodies)
        candidate.budget.spend(len(generations))
        self.universals, self.guess = [], []
        lemmas: list[Lemma] = []
        for term in self._relevant:
            binder = binder_of(manager, term)
            if binder is not None and says_all(candidate, term):
                self.universals.append(self._universal(candidate, term, binder))
            elif binder is not None:
                lemmas += self._skolemise(candidate, term, binder.is_universal)
            elif term not in self._origins and _is_atom(manager, term):
                self.guess.append(signed(term, candidate.value(term) == TRUE_VALUE))
        return lemmas

    def _skolemise(self, candidate: Candidate, formula: int, is_universal: bool) -> list[Lemma]:
        """Lemmas that Skolemise a formula, and each body that starts with the same quantifier."""
        manager = candidate.manager
        wanted = FALSE_VALUE if is_universal else TRUE_VALUE
        lemmas: list[Lemma] = []
        while (binder := binder_of(manager, formula)) and binder.is_universal == is_universal:
            body = skolemised(manager, formula)
            terms = witnesses(manager, formula)
            lemmas += [exists(manager, each) for each in terms if not candidate.has(each)]
            if candidate.has(body) and candidate.value(body) == wanted:
                break
            self._note(candidate, body, self._generations[formula], manager.head(formula), formula)
            clause = [signed(formula, is_universal), signed(body, not is_universal)]
            lemmas.append(Lemma(SKOLEM, clause, formula))
            formula = body
        return lemmas

    def _universal(self, candidate: Candidate, formula: int, binder: Binder) -> Universal:
        manager = candidate.manager
        if manager.head(formula) not in self._plans:
            self._plans[manager.head(formula)] = Plan(manager, binder, candidate.has_numbers)
        arguments = [candidate.value(each) for each in manager.arguments(formula)]
        universal = Universal(formula, self._plans[manager.head(formula)], arguments)
        for terms in self._terms.get(formula, []):
            if all(candidate.has(term) for term in terms):
                universal.done.add(tuple(arguments + [candidate.value(term) for term in terms]))
        return universal

    def snapshot(self, candidate: Candidate) -> Snapshot:
        return Snapshot(candidate, self._relevant, self._generations)

    def inhabitants(self, candidate: Candidate, snapshot: Snapshot) -> list[Lemma]:
        """Lemmas that give each empty sort a term. Any will do, so it is a Skolem term."""
        manager = candidate.manager
        missing = {
            manager.sort(term): term
            for universal in self.universals
            for term in witnesses(manager, universal.formula)
            if manager.sort(term) not in snapshot.universe
        }
        return [exists(manager, term) for term in missing.values()]

    def add(
        self,
        candidate: Candidate,
        snapshot: Snapshot,
        universal: Universal,
        matches: list[Match],
        most: i64,
        with_defaults: bool = False,
    ) -> list[Lemma]:
        """Instances for the first matches at which the candidate does not bear the formula out."""
        plan = universal.plan
        wanted: i64 = TRUE_VALUE if plan.binder.is_universal else FALSE_VALUE
        lemmas: list[Lemma] = []
        steps: i64 = 0
        tried: i64 = 0
        for match in matches:
            if len(lemmas) >= most:
                break
            steps += 1
            tried += 1
            if tried % _MATCHES_BETWEEN_CHECKPOINTS == 0:
                candidate.budget.checkpoint()
            key = tuple(match.bindings)
            if key in universal.done:
                continue
            steps += plan.body.size // 4
            if plan.body.value(snapshot, match.bindings, with_defaults) == wanted:
                continue
            universal.done.add(key)
            terms = [snapshot.terms[value] for value in match.bindings[len(universal.arguments) :]]
            lemmas.append(self.instance(candidate, universal, terms, match.generation, match.cause))
        candidate.budget.spend(steps)
        candidate.budget.checkpoint()
        return lemmas

    def instance(
        self, candidate: Candidate, universal: Universal, terms: list[int], after: int, cause: int
    ) -> Lemma:
        """The instance at some terms. It comes `after` the generation of its `cause`."""
        manager, formula = candidate.manager, universal.formula
        body, is_universal = (
            instantiate(manager, formula, terms),
            universal.plan.binder.is_universal,
        )
        candidate.budget.spend(4 * universal.plan.body.size)
        self._bodies.setdefault(formula, []).append(body)
        self._terms.setdefault(formula, []).append(terms)
        self.counts[manager.head(formula)] += 1
        generation = 1 + max(after, self._generations[formula])
        self._note(candidate, body, generation, manager.head(formula), cause)
        clause = [signed(formula, not is_universal), signed(body, is_universal)]
        return Lemma(INSTANCE, clause, record(manager, formula, terms))

    def refuting(
        self, candidate: Candidate, snapshot: Snapshot, most_tuples: int, most: int
    ) -> list[Lemma] | None:
        """Instances that keep the candidate from being a finite model. None if too many to try."""
        manager = candidate.manager
        lemmas: list[Lemma] = []
        for universal in self.universals:
            domains = [
                snapshot.universe[manager.sort(each)] for each in universal.plan.binder.variables
            ]
            tuples = 1
            for domain in domains:
                tuples *= len(domain)
            most_tuples -= tuples
            if most_tuples < 0:
                return lemmas or None
            matches = enumerated(snapshot, universal.arguments, domains, tuples)
            candidate.budget.spend(tuples)
            lemmas += self.add(candidate, snapshot, universal, matches, most, True)
        return lemmas

    def _note(
        self, candidate: Candidate, body: int, generation: int, symbol: int, cause: int
    ) -> None:
        stack = [body]
        while stack:
            term = stack.pop()
            if term not in self._generations:
                self._generations[term] = generation
                self._origins[term] = (symbol, cause)
                stack.extend(candidate.manager.arguments(term))

    def loop(self) -> list[int]:
        """The quantifiers' symbols that recur on the way to the deepest term."""
        term, deepest = NO_TERM, 0
        for each in self._origins:
            if self._generations[each] > deepest:
                term, deepest = each, self._generations[each]
        times: dict[int, int] = {}
        seen: set[int] = set()  # An instance may bring in the very term that it is blamed on.
        while term in self._origins and term not in seen:
            seen.add(term)
            symbol, term = self._origins[term]
            times[symbol] = times.get(symbol, 0) + 1
        return sorted([symbol for symbol in times if times[symbol] >= _TIMES_IN_A_LOOP])
