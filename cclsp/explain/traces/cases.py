"""The cases into which the theories' axioms split a conjunction of literals.

The textbook splits each read over a write, and has no equality between arrays. For that, and for
whatever else it does not cover, the theories say which instances of their axioms to add.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.explain.assertions import Assertion
from cclsp.explain.connectives import sides_of
from cclsp.explain.traces.textbook import ReadOverWrite, Run, first_read_over_write
from cclsp.explain.wording import Wording, fresh_constant, witness_names
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.literals import Literal, affirm, atom_of, both_ways, is_denial, with_atom
from cclsp.logic.quantifiers import substitute
from cclsp.logic.symbols import NUMERAL
from cclsp.theories.lemmas import Lemma
from cclsp.theories.registry import terms_by_theory
from cclsp.theories.theory import Facts

_BEYOND: Final = (
    "The textbook's rules end here, so instances of axioms and laws are added as needed."
)


class Case(NamedTuple):
    """A case that needs no further split. `narrative` leads to it from the case before."""

    name: str  # such as 2.1, or empty if there was no split
    narrative: list[str]
    assertions: list[Assertion]
    run: Run


class _Open(NamedTuple):
    name: str
    heading: list[str]
    assertions: list[Assertion]
    is_extended: bool = False  # by instances, whose terms must then stay as they are
    named: int = 0  # how many witnesses it has


class Splitter:
    """A splitter into cases. If it `rewrites`, it replaces reads over writes, as the book does."""

    def __init__(self, wording: Wording, budget: Budget, rewrites: bool) -> None:
        self._rewrites = rewrites
        self._wording = wording
        self._manager = wording.manager
        self._budget = budget
        self.pairs: dict[int, int] = {}
        self.introductions: dict[int, str] = {}  # by the literal in which a name is new
        self._names = witness_names(self._manager)
        self._witnesses: list[int] = []

    def cases(self, assertions: list[Assertion]) -> Iterator[Case]:
        stack = [_Open("", [], assertions)]
        narrative: list[str] = []
        while stack:
            case = stack.pop()
            narrative += case.heading
            run = Run(self._manager, case.assertions, pairs=self.pairs)
            self._budget.charge(20 * len(run.terms))
            following = self._following(case, run, narrative) if run.is_satisfiable() else []
            stack += reversed(following)
            if not following:
                yield Case(case.name, narrative, case.assertions, run)
                narrative = []

    def _following(self, case: _Open, run: Run, narrative: list[str]) -> list[_Open]:
        rewrites = self._rewrites and not case.is_extended
        if rewrites and (found := first_read_over_write(self._manager, run.terms)):
            return self._rewritten(case, found, narrative)
        while len(self._witnesses) <= case.named:
            self._witnesses.append(fresh_constant(self._manager, next(self._names)))
        facts = run.facts(self._witnesses[case.named], self._budget)
        theories = terms_by_theory(self._manager, run.terms + facts.quantified)
        lemmas = [lemma for theory in theories for lemma in theory.steps(facts)]
        if lemmas and not case.is_extended:
            narrative.append(_BEYOND)
        return (
            self._extended(case._replace(is_extended=True), lemmas, facts, narrative)
            if lemmas
            else []
        )

    def _rewritten(self, case: _Open, found: ReadOverWrite, narrative: list[str]) -> list[_Open]:
        manager, wording = self._manager, self._wording
        one, other = sides_of(manager, found.same_index)
        read = wording.term(found.read)

        def replaced(start: _Open, sign: int, opening: str) -> _Open:
            images = {found.read: found.results[sign]}
            said = f"{opening}{read} becomes {wording.term(found.results[sign])}."
            assertions = [
                each._replace(
                    literal=with_atom(
                        each.literal, substitute(manager, atom_of(each.literal), images)
                    )
                )
                for each in start.assertions
            ]
            return start._replace(heading=[*start.heading, said], assertions=assertions)

        literals = {each.literal for each in case.assertions}
        turned = manager.equal(other, one)
        are_numerals = manager.role(one) == manager.role(other) == NUMERAL
        for sign, way in enumerate(both_ways(found.same_index)):
            is_plain = are_numerals if is_denial(way) else one == other
            if is_plain or way in literals or with_atom(way, turned) in literals:
                since = f"Since {wording.literal(way)}, "
                since = "The indices are the same, so " if one == other else since
                return [replaced(case._replace(heading=[]), sign, since)]
        halves = self._split(case, found.same_index, f"{read} is a read over a write", narrative)
        return [replaced(half, sign, "Here ") for sign, half in enumerate(halves)]

    def _split(self, case: _Open, literal: Literal, why: str, narrative: list[str]) -> list[_Open]:
        narrative.append(f"Split on {self._wording.literal(affirm(atom_of(literal)))}, as {why}.")
        halves = []
        for number, way in enumerate(both_ways(literal), 1):
            name = f"{case.name}.{number}".lstrip(".")
            chosen = Assertion(way, None, f"case {name}", is_case=True)
            heading = ["", f"=== Case {name}: {self._wording.literal(chosen.literal)} ==="]
            assertions = [*case.assertions, chosen]
            halves.append(case._replace(name=name, heading=heading, assertions=assertions))
        return halves

    def _extended(
        self, case: _Open, lemmas: list[Lemma], facts: Facts, narrative: list[str]
    ) -> list[_Open]:
        """Add the instances whose conditions are known. If there is none, split on a condition."""
        ready = [lemma for lemma in lemmas if all(map(facts.knows, lemma.conditions()))]
        if not ready:
            lemma = lemmas[0]
            assert lemma.axiom is not None
            condition = next(each for each in lemma.conditions() if not facts.knows(each))
            return self._split(
                case, affirm(atom_of(condition)), f"{lemma.axiom.name} may apply", narrative
            )
        assertions, named = list(case.assertions), case.named
        for lemma in [each for each in ready if each.subject != facts.fresh] or ready[:1]:
            assert lemma.axiom is not None
            known = [each for each in lemma.conditions() if atom_of(each) not in facts.quantified]
            since = f", since {in_words(list(map(self._wording.literal, known)))}" * bool(known)
            said = f"By {lemma.axiom.name}{since}, "
            if lemma.subject == facts.fresh:
                said += f"{lemma.axiom.witness}. Call it {self._wording.term(facts.fresh)}"
                self.introductions[lemma.clause[-1]] = f"{said}."
                said, named = f"{said}, and ", named + 1
            narrative.append(f"{said}add {self._wording.literal(lemma.clause[-1])}.")
            assertions.append(Assertion(lemma.clause[-1], None, lemma.axiom.name))
        return [_Open(case.name, [], assertions, True, named)]
