"""The cases into which the theories' axioms split a conjunction of literals.

The textbook splits each read over a write, and has no equality between arrays. For that, and for
whatever else it does not cover, the theories say which instances of their axioms to add.

With arithmetic, the conjunction is purified first. The closure runs on its own side, and the two
sides pass each other equalities between the variables that they share.
"""

from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.explain.assertions import Assertion
from cclsp.explain.connectives import is_equality, sides_of
from cclsp.explain.traces.combination import NumericSide
from cclsp.explain.traces.purification import Purifier, Sides, has_signs
from cclsp.explain.traces.rendering import merges_in_words
from cclsp.explain.traces.textbook import ReadOverWrite, Run, first_read_over_write
from cclsp.explain.wording import Wording, fresh_constant, witness_names
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.literals import Literal, affirm, atom_of, both_ways, is_denial, with_atom
from cclsp.logic.quantifiers import substitute
from cclsp.logic.symbols import NUMERAL
from cclsp.solver.engine import Answer
from cclsp.theories.lemmas import Lemma
from cclsp.theories.registry import terms_by_theory
from cclsp.theories.theory import Facts

_BEYOND: Final = (
    "The textbook's rules end here, so instances of axioms and laws are added as needed."
)
_SETTLED: Final = "Neither side has a contradiction, or an equality left to pass."


class Case(NamedTuple):
    """A case that needs no further split. `narrative` leads to it from the case before."""

    name: str  # such as 2.1, or empty if there was no split
    narrative: list[str]
    assertions: list[Assertion]
    run: Run
    sides: Sides | None = None  # with arithmetic. The assertions and the run are the closure's.
    numeric: Answer = Answer.SAT  # arithmetic's last word

    def is_refuted(self) -> bool:
        return not self.run.is_satisfiable() or self.numeric is Answer.UNSAT

    def is_certain(self) -> bool:
        """Whether it is satisfiable, if it is not refuted."""
        return not self.run.quantified and self.numeric is Answer.SAT


class _Open(NamedTuple):
    name: str
    heading: list[str]
    assertions: list[Assertion]
    is_extended: bool = False  # by instances, whose terms must then stay as they are
    named: int = 0  # how many witnesses it has
    exchanged: tuple[Literal, ...] = ()  # the equalities that both sides have


class Splitter:
    """A splitter into cases. If it `rewrites`, it replaces reads over writes, as the book does.

    `meaning` is that of the signs, if they are arithmetic's.
    """

    def __init__(self, wording: Wording, budget: Budget, rewrites: bool, meaning: str = "") -> None:
        self.numeric = NumericSide(wording, meaning, budget) if meaning else None
        self._purifier = Purifier(wording.manager)
        self._rewrites = rewrites
        self._wording = wording
        self._manager = wording.manager
        self._budget = budget
        self.pairs: dict[int, int] = {}
        self.introductions: dict[int, str] = {}  # by the literal in which a name is new
        self._names = witness_names(self._manager)
        self._witnesses: list[int] = []

    def cases(self, assertions: list[Assertion]) -> Iterator[Case]:
        is_mixed = self.numeric is not None and has_signs(self._manager, assertions)
        sides = self._purifier.sides(assertions) if is_mixed else None
        stack = [_Open("", [], assertions if sides is None else sides.closure)]
        narrative: list[str] = []
        while stack:
            case = stack.pop()
            narrative += case.heading
            run = Run(self._manager, case.assertions, pairs=self.pairs)
            self._budget.charge(20 * len(run.terms))
            answer = Answer.SAT
            if sides is not None:
                answer, following = self._combined(case, run, sides, narrative)
            else:
                following = self._following(case, run, narrative) if run.is_satisfiable() else []
            stack += reversed(following)
            if not following:
                yield Case(case.name, narrative, case.assertions, run, sides, answer)
                narrative = []

    def _combined(
        self, case: _Open, run: Run, sides: Sides, narrative: list[str]
    ) -> tuple[Answer, list[_Open]]:
        """One turn of each side: arithmetic's answer, and the cases that are then to be tried."""
        assert self.numeric is not None
        say = self._wording.literal
        if not run.is_satisfiable():
            narrative += merges_in_words(run, self._wording, "Congruence closure")
            return Answer.SAT, []
        passed, variables = self._shared_classes(run, sides, case.exchanged)
        if passed:
            narrative.append(f"Congruence closure passes {in_words(list(map(say, passed)))}.")
        case = case._replace(heading=[], exchanged=(*case.exchanged, *passed))
        literals = [*(each.literal for each in sides.arithmetic), *case.exchanged]
        answer, equalities, solution = self.numeric.examine(literals, variables)
        if answer is Answer.UNSAT:
            narrative += self.numeric.contradiction(literals)
            return answer, []
        if len(equalities) != 1 and (following := self._following(case, run, narrative)):
            return answer, following
        options = " or ".join(map(say, equalities))
        if len(equalities) > 1:
            narrative.append(f"Arithmetic entails {options}, but no single equality. So split.")
        elif equalities:
            narrative.append(f"Arithmetic passes {options}.")
        elif answer is Answer.UNKNOWN:
            narrative.append("Arithmetic cannot decide its side.")
        else:
            narrative += [_SETTLED] * bool(sides.closure)
            narrative.append(f"Arithmetic's side is true{f' with {solution}' * bool(solution)}.")
        following = []
        for number, equality in enumerate(equalities, 1):
            each = case._replace(exchanged=(*case.exchanged, equality))
            given = Assertion(equality, None, "arithmetic")
            following.append(
                self._case(each, number, equality)
                if len(equalities) > 1
                else each._replace(assertions=[*case.assertions, given])
            )
        return answer, following

    def _shared_classes(
        self, run: Run, sides: Sides, exchanged: tuple[Literal, ...]
    ) -> tuple[list[Literal], list[int]]:
        """The closure's equalities that are news to arithmetic, and a variable of each class."""
        manager = self._manager
        known = {variable: {variable} for variable in sides.shared}
        passed: list[Literal] = []

        def join(literal: Literal) -> None:
            one, other = sides_of(manager, literal)
            if one in known and other in known:
                known.update(dict.fromkeys(both := known[one] | known[other], both))

        for literal in [*exchanged, *(each.literal for each in sides.arithmetic)]:
            if is_equality(manager, literal):
                join(literal)
        classes = {term: run.dag.find(node) for node, term in enumerate(run.terms)}
        firsts: dict[int, int] = {}
        for variable in filter(classes.__contains__, sides.shared):
            first = firsts.setdefault(classes[variable], variable)
            if first not in known[variable]:
                passed.append(affirm(manager.equal(first, variable)))
                join(passed[-1])
        return passed, list(firsts.values())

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
        return [self._case(case, number, way) for number, way in enumerate(both_ways(literal), 1)]

    def _case(self, case: _Open, number: int, literal: Literal) -> _Open:
        name = f"{case.name}.{number}".lstrip(".")
        chosen = Assertion(literal, None, f"case {name}", is_case=True)
        heading = ["", f"=== Case {name}: {self._wording.literal(literal)} ==="]
        return case._replace(name=name, heading=heading, assertions=[*case.assertions, chosen])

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
        return [case._replace(heading=[], assertions=assertions, named=named)]
