"""The trace of DPLL(T) in words, with the textbook's procedures as its theory."""

from collections.abc import Iterator

from cclsp.analysis.minimising import fewest
from cclsp.explain.assertions import Assertion
from cclsp.explain.traces.abstraction import Abstraction
from cclsp.explain.traces.cases import Case, Splitter
from cclsp.explain.traces.dpll import Assigned, Backjump, Checked, Conflict, Learnt, Search
from cclsp.explain.traces.rendering import merges_in_words, source_of, table, wrapped
from cclsp.explain.wording import Wording, unused_names
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.literals import atom_of
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.terms import APPLY


class LazyTrace:
    """The trace of one search. `claim_origin` is the source of clauses that are no assumption's."""

    def __init__(
        self,
        abstraction: Abstraction,
        wording: Wording,
        claim_origin: str,
        budget: Budget,
        meaning: str = "",
    ) -> None:
        self.accepted: Case | None = None  # at the end: the last case of a satisfying assignment
        self._abstraction = abstraction
        self._wording = wording
        self._manager = wording.manager
        self._claim_origin = claim_origin
        self._budget = budget
        self._splitter = Splitter(wording, budget, False, meaning)
        self._search = Search(list(abstraction.clauses), self._core)
        self._cases: list[Case] = []  # of the latest assignment
        self._checks = 0
        # Propositions keep their names, and so nothing is abstracted in a propositional problem.
        atoms, parts = unused_names(self._manager, "p"), unused_names(self._manager, "q")
        self._names: dict[int, str] = {}
        self._atoms: set[int] = set()  # the variables whose meaning the theory knows
        for variable, literal in enumerate(abstraction.literals, 1):
            if variable in abstraction.parts:
                self._names[variable] = next(parts)
            elif self._is_proposition(atom_of(literal)):
                self._names[variable] = wording.literal(literal)
            else:
                self._names[variable] = next(atoms)
                self._atoms.add(variable)

    def _is_proposition(self, atom: int) -> bool:
        manager = self._manager
        return (
            manager.kind(atom) == APPLY and not manager.arity(atom) and not binder_of(manager, atom)
        )

    def lines(self) -> Iterator[str]:
        yield from self._abstraction_lines()
        yield from ["", "DPLL(T), with the decision level on the left:"]
        for event in self._search.run():
            self._budget.charge(len(self._search.clauses))
            if isinstance(event, Checked):
                yield from self._check_lines(event)
            else:
                yield from wrapped(f"  {self._search.level:<3}", self._step(event))

    def _abstraction_lines(self) -> Iterator[str]:
        abstraction = self._abstraction
        for heading, variables in [
            ("Boolean abstraction:", self._atoms),
            ("Nested parts, each implied by a variable of its own:", abstraction.parts),
        ]:
            rows = [[self._names[each], self._meaning(each)] for each in sorted(variables)]
            yield from ["", heading, *table(rows)] if rows else []
        yield from ["", "Clauses:"]
        yield from table(
            [f"C{number + 1}", self._clause(number), source_of(source, self._claim_origin)]
            for number, source in enumerate(abstraction.clauses.values())
        ) or ["  none"]

    def _step(self, event: Assigned | Conflict | Learnt | Backjump) -> str:
        match event:
            case Assigned(literal, _, None):
                return f"decide {self._literal(literal)}"
            case Assigned(literal, _, int(reason)):
                return f"propagate {self._literal(literal)}, by C{reason + 1}"
            case Conflict(clause):
                return f"conflict: C{clause + 1} is false"
            case Learnt(sources):
                first, *others = (f"C{each + 1}" for each in sources)
                return f"{self._learnt()}, by resolving {first} with {in_words(others)}"
        return f"backjump to level {self._search.level}"

    def _learnt(self) -> str:
        number = len(self._search.clauses) - 1
        return f"learn C{number + 1}: {self._clause(number)}"

    def _check_lines(self, event: Checked) -> Iterator[str]:
        margin, level = " " * 7, f"  {self._search.level:<3}"
        handed = self._handed(event.assignment)
        if not handed:
            named = [each for each in event.assignment if abs(each) not in self._abstraction.parts]
            literals = ", ".join(map(self._literal, sorted(named, key=abs)))
            yield from wrapped(level, "every clause is true" + f", with {literals}" * bool(named))
            return
        self._checks += 1
        last, numeric = self._cases[-1], self._splitter.numeric
        theory = "congruence closure gets" if last.sides is None else "the theories get"
        yield f"{level}every clause is true, so {theory} assignment {self._checks}:"
        rows = table([self._literal(each), self._meaning(each)] for each in handed)
        yield from (margin + row for row in rows)
        said = merges_in_words(last.run, self._wording)
        if numeric is not None and last.sides is not None:
            said = numeric.opening(last.sides, None)
            said += [text for case in self._cases for text in case.narrative]
        elif last.narrative:
            cases = f", in each of {len(self._cases)} cases" * (len(self._cases) > 1)
            how = "With instances of the axioms and laws"
            said = (
                [f"{how}, it finds a contradiction{cases}."] if event.core else [f"{how}:", *said]
            )
        if event.core is not None:
            said.append(f"A minimal core: {in_words(list(map(self._meaning, event.core)))}.")
        yield from (line for text in said for line in wrapped(margin, text))
        if event.core is not None:
            yield from wrapped(level, f"{self._learnt()}, which denies the core")

    def _literal(self, literal: int) -> str:
        return "not " * (literal < 0) + self._names[abs(literal)]

    def _meaning(self, literal: int) -> str:
        return self._wording.literal(self._abstraction.meaning(literal))

    def _clause(self, number: int) -> str:
        return " or ".join(map(self._literal, self._search.clauses[number])) or "false"

    # The theory

    def _handed(self, assignment: list[int]) -> list[int]:
        return sorted((each for each in assignment if abs(each) in self._atoms), key=abs)

    def _core(self, assignment: list[int]) -> list[int] | None:
        """A minimal part of the assignment that the theory rejects, or None if it accepts all."""
        core = self._handed(assignment)
        self._cases = self._cases_of(core)
        if not self._cases[-1].is_refuted():
            self.accepted = self._cases[-1]
            return None
        return fewest(core, lambda rest: self._cases_of(rest)[-1].is_refuted())

    def _cases_of(self, literals: list[int]) -> list[Case]:
        """The cases into which the axioms split some literals, up to a satisfiable one."""
        assertions = [Assertion(self._abstraction.meaning(each), None) for each in literals]
        cases: list[Case] = []
        for case in self._splitter.cases(assertions):
            cases.append(case)
            if not case.is_refuted():
                break
        return cases
