"""Arithmetic's part in Nelson and Oppen's combination: what it entails of the shared variables.

The method takes each theory's procedure as given. For arithmetic, that is the prover.
"""

from itertools import combinations
from typing import Final, NamedTuple

from cclsp.analysis.minimising import fewest
from cclsp.explain.assertions import Assertion
from cclsp.explain.connectives import formula_of
from cclsp.explain.inequalities import Algebra, Inequalities, is_bound
from cclsp.explain.traces.purification import Sides
from cclsp.explain.traces.rendering import source_of, table
from cclsp.explain.wording import Wording
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import in_words
from cclsp.logic.formulas import is_name
from cclsp.logic.literals import Literal, affirm, is_denial, opposite
from cclsp.logic.numbers import Number, meaning, spelling
from cclsp.logic.symbols import VALUE
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer

_MOST_SHOWN: Final = 12


class Finding(NamedTuple):
    """What arithmetic makes of its side. It entails that one of the `equalities` is true."""

    answer: Answer
    equalities: list[Literal]
    solution: str = ""  # in words, if there are none


class NumericSide:
    """Decides conjunctions of pure arithmetic, under the meaning `name`."""

    def __init__(self, wording: Wording, name: str, budget: Budget) -> None:
        self.name = name
        self._wording = wording
        self._manager = manager = wording.manager
        self._budget = budget
        self._algebra = Algebra(manager, name, budget)
        self._meaning = meaning(manager, name)
        self._findings: dict[tuple[int, ...], Finding] = {}

    def _solve(self, literals: list[Literal]) -> tuple[Answer, dict[int, Number]]:
        """The prover's answer, and the variables' numbers if it has a solution."""
        if self._budget.remaining() == 0:
            raise OutOfTime
        self._budget.charge(100 * len(literals))
        manager, part = self._manager, self._budget.at_most(steps=step_limits.DETAIL)
        formulas = [formula_of(manager, each) for each in literals]
        names = sorted(term for term in manager.subterms(formulas) if is_name(manager, term))
        obligation = Obligation(None, (self._meaning, *formulas))
        answer, model = Prover(manager).model(obligation, part, observed=names)
        if model is None:
            return answer, {}
        return answer, {x: model.numbers[VALUE][model.tables[manager.head(x)][()]] for x in names}

    def _is_refuted(self, literals: list[Literal]) -> bool:
        return self._solve(literals)[0] is Answer.UNSAT

    def examine(self, literals: list[Literal], variables: list[int]) -> Finding:
        """Whether the literals can be true, and the fewest equalities of which they entail one."""
        key = (len(literals), *literals, *variables)
        if key not in self._findings:
            self._findings[key] = self._examine(literals, variables)
        return self._findings[key]

    def _examine(self, literals: list[Literal], variables: list[int]) -> Finding:
        """Deny each equality that a solution has, until there is one with none, or no solution."""

        def is_entailed(equalities: list[Literal]) -> bool:
            return self._is_refuted([*literals, *map(opposite, equalities)])

        denied: list[Literal] = []
        while True:
            answer, values = self._solve([*literals, *map(opposite, denied)])
            if answer is not Answer.SAT:
                break
            equalities = [
                affirm(self._manager.equal(one, other))
                for one, other in combinations(variables, 2)
                if values[one] == values[other]
            ]
            if not equalities:
                texts = [f"{self._wording.term(x)} = {spelling(n)}" for x, n in values.items()]
                return Finding(answer, [], in_words(texts, _MOST_SHOWN))
            for each in equalities if not denied else []:
                if is_entailed([each]):
                    return Finding(answer, [each])
            denied += equalities
        if denied and answer is Answer.UNSAT:
            return Finding(Answer.SAT, sorted(fewest(denied, is_entailed)))
        return Finding(answer, [])

    # In words

    def opening(self, sides: Sides, claim_origin: str | None) -> list[str]:
        """Lines on the purification. Each literal has its source, if `claim_origin` is given."""
        wording = self._wording

        def listed(heading: str, assertions: list[Assertion]) -> list[str]:
            texts = [wording.literal(each.literal) for each in assertions]
            if claim_origin is None:
                return [f"{heading}: {', '.join(texts)}"]
            sources = (source_of(each, claim_origin) for each in assertions)
            return [f"{heading}:", *table(map(list, zip(texts, sources, strict=True)))]

        names = [f"{wording.term(x)} for {wording.operand(t)}" for x, t in sides.names.items()]
        lines = [f"Purification writes {in_words(names)}."] * bool(names)
        lines += listed(f"Arithmetic, over the {self.name}, gets", sides.arithmetic)
        if not sides.closure:
            return lines
        shared = ", ".join(map(wording.term, sides.shared)) or "none"
        lines += listed("Congruence closure gets", sides.closure)
        return [*lines, f"Shared variables: {shared}"]

    def contradiction(self, literals: list[Literal]) -> list[str]:
        """Lines on why the literals cannot all be true, with a sum if one shows it."""
        algebra, say = self._algebra, self._wording.literal
        bounds = [each for each in literals if is_bound(self._manager, each)]
        addends = Inequalities(algebra, bounds).absurdity or []
        if len(addends) < 2:
            core = fewest(literals, self._is_refuted)
            return [f"Arithmetic finds a contradiction in {in_words(list(map(say, core)))}."]
        rows = []
        for each in addends:
            multiple, is_rounded = each.multiple(), each.literal != each.source
            origins = [multiple + say(each.literal)] * bool(multiple)
            origins += [f"by rounding {say(each.source)}"] * is_rounded
            origins = origins or [f"from {say(each.source)}"] * is_denial(each.source)
            rows.append([say(algebra.row(each)), ", ".join(origins)])
        total = say(algebra.relation(*algebra.total(addends)))
        return [f"Arithmetic finds a contradiction, as these add up to {total}:", *table(rows)]
