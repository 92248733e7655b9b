"""The steps of arithmetic in a readable proof, for when nothing else follows from the facts.

It hears of equalities from the closure, and tells it those that would make terms congruent.
"""

from collections.abc import Hashable, Iterator
from typing import Final

from cclsp.explain.connectives import ABSURD, formula_of, is_equality, sides_of
from cclsp.explain.inequalities import Addend, Algebra, Inequalities, in_lowest_terms, is_bound
from cclsp.explain.proofs.derivation import Derivation, Rule, Step
from cclsp.explain.proofs.knowledge import Knowledge
from cclsp.logic.literals import Literal, affirm, atom_of, both_ways, is_denial, opposite
from cclsp.logic.numbers import COMPARISONS, Number, numeral, operation, sign_of
from cclsp.logic.terms import APPLY, EQUAL, OR
from cclsp.theories.arithmetic.polynomials import CONSTANT, LINEAR_SIGNS, Polynomial
from cclsp.theories.lemmas import Axiom

_WIDEST_RANGE: Final = 5  # The most integers that are taken one by one.

_ARITHMETIC: Final = "arithmetic"
_ROUNDING: Final = "rounding to integers"
_ANTISYMMETRY: Final = "antisymmetry"
_TRICHOTOMY: Final = "trichotomy"
_COUNTING: Final = "counting the integers"

# The literals of which one is true, after the step that says so, unless they are opposites.
Cases = tuple[int | None, list[Literal]]


class Arithmetic:
    """The reasoner. `meaning` is the step that gives the signs theirs, which its steps cite."""

    def __init__(
        self, algebra: Algebra, knowledge: Knowledge, derivation: Derivation, meaning: int
    ) -> None:
        self._algebra = algebra
        self._manager = algebra.manager
        self._knowledge = knowledge
        self._derivation = derivation
        self._meaning = meaning
        self._sums: set[int] = set()  # steps that would add nothing to a later sum
        # As of the latest `advance`:
        self.contradiction: int | None = None
        self._bounds = Inequalities(algebra, [])
        self._limited: set[int] = set()  # the classes of which arithmetic knows something
        self._conditions: list[Literal] = []  # on divisors

    def advance(self, wanted: list[Literal]) -> bool:
        """Learn what follows about the known atoms, and those `wanted`. Was there anything?"""
        knowledge, manager, self.contradiction = self._knowledge, self._manager, None
        if self._learn(list(self._definitions())):
            return True
        self._read_facts()
        if self._bounds.absurdity is not None:
            self.contradiction = self._add_up(ABSURD, self._bounds.absurdity)
            return False
        atoms = dict.fromkeys([*knowledge.atoms(), *map(atom_of, wanted + self._conditions)])
        steps = [
            self._decide(atom)
            for atom in atoms
            if manager.kind(atom) == EQUAL or sign_of(manager, atom) in COMPARISONS
            if not any(map(knowledge.holds, both_ways(affirm(atom))))
        ]
        return (
            self._learn(steps)
            or self._learn([self._equate(*pair) for pair in self._coincidences()])
            or self._fix_factors()
            or self._learn([self._sharpen(fact) for fact in self._disequalities()])
        )

    def _learn(self, steps: list[int | None]) -> bool:
        known = len(self._knowledge.facts)
        for step in steps:
            if step is not None:
                self._knowledge.learn(step)
        return len(self._knowledge.facts) > known

    def _by(self, name: str, conclusion: Literal, *uses: int) -> int:
        axiom = Axiom(_ARITHMETIC, "", name)
        return self._derivation.add(
            Step(Rule.AXIOM, conclusion, (self._meaning, *uses), axiom=axiom)
        )

    # What is known

    def _terms_with(self, *signs: str) -> list[int]:
        return [x for x in self._knowledge.closure.root if sign_of(self._manager, x) in signs]

    def _definitions(self) -> Iterator[int | None]:
        """Steps that say what each quotient and remainder is, as far as its divisor is known."""
        knowledge, self._conditions = self._knowledge, []
        name = "the definition of /" + " and %" * self._algebra.is_whole
        for term in self._terms_with("/", "%"):
            for condition, fact in self._definition(term):
                if condition is None:
                    yield self._by(name, fact)
                elif knowledge.holds(condition):
                    yield self._by(name, fact, knowledge.justify(condition))
                else:
                    self._conditions.append(condition)

    def _definition(self, term: int) -> list[tuple[Literal | None, Literal]]:
        """Facts about a division, each after its condition, if it has one."""
        manager, algebra, compare = self._manager, self._algebra, self._algebra.compare
        x, y = parts = manager.arguments(term)
        dividend, divisor = map(algebra.constant, parts)
        zero, quotient = numeral(manager, 0), operation(manager, "/", parts)
        product, is_apart = operation(manager, "*", [y, quotient]), opposite(compare(y, "=", zero))
        if divisor == 0 or not algebra.is_whole:
            return [(is_apart, compare(x, "=", product))] if divisor is None else []
        if dividend is not None and divisor is not None:
            left = dividend % max(divisor, -divisor)
            value = (dividend - left) // divisor if term == quotient else left
            return [(None, compare(term, "=", numeral(manager, value)))]
        rest = operation(manager, "%", parts)
        facts = [
            compare(x, "=", operation(manager, "+", [product, rest])),
            compare(zero, "<=", rest),
        ]
        if divisor is not None:
            facts.append(compare(rest, "<=", numeral(manager, max(divisor, -divisor) - 1)))
            return [(None, fact) for fact in facts]
        return [
            *((is_apart, fact) for fact in facts),
            (compare(zero, "<", y), compare(rest, "<", y)),
            (compare(y, "<", zero), compare(rest, "<", operation(manager, "-", [y]))),
        ]

    def _read_facts(self) -> None:
        """Take the facts that are bounds, and the closure's equalities that those do not give."""
        manager, algebra, root = self._manager, self._algebra, self._knowledge.closure.root
        facts = {x: step for x, step in self._knowledge.facts.items() if is_bound(manager, x)}
        literals = [literal for literal, step in facts.items() if step not in self._sums]
        linked = {term: [term] for term in root if not manager.is_formula(term)}
        algebra.budget.charge(3 * len(linked))
        for literal in facts:
            one, other = (linked[side] for side in sides_of(manager, literal))
            if is_equality(manager, literal) and one is not other:
                one += other
                linked |= dict.fromkeys(other, one)
        firsts: dict[int, int] = {}
        for term in sorted(linked, key=manager.size):
            # Two sums are congruent only if their parts are equal, which says as much.
            if sign_of(manager, term) not in LINEAR_SIGNS:
                first = firsts.setdefault(root[term], term)
                if linked[term] is not linked[first]:
                    literals.append(algebra.compare(term, "=", first))
                    linked |= dict.fromkeys(linked[term], linked[first])
        self._bounds = Inequalities(algebra, literals)
        self._limited = set()
        for literal in literals:
            sides = sides_of(manager, literal)
            if not is_equality(manager, literal) or any(algebra.of(x) != {x: 1} for x in sides):
                self._limited.update(root.get(each, each) for x in sides for each in algebra.of(x))

    def _value(self, term: int) -> tuple[Number, Hashable]:
        """Its number in one solution, and the part of it that nothing limits."""
        root = self._knowledge.closure.root
        limited: Polynomial = {}
        free: Polynomial = {}
        for unknown, coefficient in self._algebra.of(term).items():
            own = root.get(unknown, unknown)
            if unknown == CONSTANT or own in self._limited:
                limited[unknown] = coefficient
            else:
                free[own] = free.get(own, 0) + coefficient
        return self._bounds.value(limited), frozenset(each for each in free.items() if each[1])

    def _coincidences(self) -> list[tuple[int, int]]:
        """Terms that are equal in that solution, and would make others congruent."""
        manager, closure = self._manager, self._knowledge.closure
        rows: dict[Hashable, list[int]] = {}
        pairs: dict[tuple[int, int], None] = {}
        for term in closure.root:
            sign = sign_of(manager, term)
            is_function = manager.kind(term) == APPLY and manager.arity(term) > 0
            if is_function and (not sign or self._algebra.of(term) == {term: 1}):
                arguments = manager.arguments(term)
                alike = rows.setdefault((manager.head(term), *map(self._value, arguments)), [])
                for twin in alike if sign not in COMPARISONS else []:
                    self._algebra.budget.charge(5)
                    pairs |= dict.fromkeys(zip(manager.arguments(twin), arguments, strict=True))
                alike.append(term)
        return [pair for pair in pairs if closure.root[pair[0]] != closure.root[pair[1]]]

    def _disequalities(self) -> list[Literal]:
        """Those that are facts, and false in that solution."""
        manager = self._manager
        return [
            literal
            for literal in self._knowledge.facts
            if manager.kind(atom_of(literal)) == EQUAL and is_denial(literal)
            if len(set(map(self._value, sides_of(manager, literal)))) == 1
        ]

    def _factors(self) -> Iterator[tuple[int, int]]:
        """Each product or division that is not linear, with each operand that could make it so."""
        for term in self._terms_with("*", "/", "%"):
            parts = self._manager.arguments(term)
            parts = parts if sign_of(self._manager, term) == "*" else parts[1:]
            if all(self._algebra.constant(part) is None for part in parts):
                yield from ((term, part) for part in parts)

    # What follows

    def _fact(self, literal: Literal) -> int:
        if literal in self._knowledge.facts:
            return self._knowledge.facts[literal]
        return self._knowledge.equalities.prove_exactly(*sides_of(self._manager, literal))

    def _add_up(self, conclusion: Literal, addends: list[Addend]) -> int:
        """The step for a conclusion whose opposite makes a false sum with some facts."""
        algebra = self._algebra
        denied = [each for each in addends if each.source == opposite(conclusion)]
        is_rounded = any(each.literal != each.source for each in denied)
        addends = [each for each in addends if each not in denied]
        uses = [
            self._fact(each.source)
            if each.literal == each.source
            else self._by(_ROUNDING, each.literal, self._fact(each.source))
            for each in addends
        ]
        if len(addends) < 2:
            step = self._by(_ROUNDING if is_rounded else _ARITHMETIC, conclusion, *uses)
        else:
            addends = in_lowest_terms(addends)
            rows = tuple((algebra.row(each), each.multiple()) for each in addends)
            total = algebra.relation(*algebra.total(addends))
            sum_of = Step(Rule.SUM, conclusion, (self._meaning, *uses), rows=rows, total=total)
            step = self._derivation.add(sum_of)
            if is_rounded:
                sum_of = sum_of._replace(conclusion=total)
                step = self._by(_ROUNDING, conclusion, self._derivation.add(sum_of))
        if not is_rounded:
            self._sums.add(step)
        return step

    def _show(self, literal: Literal) -> int | None:
        """The step for a comparison or a disequality, if it follows."""
        if literal in self._knowledge.facts:
            return self._knowledge.facts[literal]
        addends = self._bounds.against(opposite(literal))
        return None if addends is None else self._add_up(literal, addends)

    def _decide(self, atom: int) -> int | None:
        left, right = self._manager.arguments(atom)
        if self._value(left)[1] != self._value(right)[1]:
            return None
        for literal in both_ways(affirm(atom)):
            is_equation = is_equality(self._manager, literal)
            if (
                step := self._equate(left, right) if is_equation else self._show(literal)
            ) is not None:
                return step
        return None

    def _equate(self, left: int, right: int) -> int | None:
        """The step for an equation, if it follows: a sum of equations, or else of inequalities."""
        manager, compare = self._manager, self._algebra.compare
        conclusion = compare(left, "=", right)
        ways = [compare(left, "<=", right), compare(right, "<=", left)]
        sums = [self._bounds.against(opposite(way)) for way in ways]
        if sums[0] is None or sums[1] is None:
            return None
        for way, addends in zip(ways, sums, strict=True):
            assert addends is not None
            others = [each for each in addends if each.literal != opposite(way)]
            total = self._algebra.total(addends)[0]
            if not total and all(is_equality(manager, each.literal) for each in others):
                return self._add_up(conclusion, others)
        steps = [step for way in ways if (step := self._show(way)) is not None]
        return self._by(_ANTISYMMETRY, conclusion, *steps)

    def _fix_factors(self) -> bool:
        """Where an operand can only be one number, put that for it. Was there such a place?"""
        manager, knowledge = self._manager, self._knowledge
        time = knowledge.closure.now()
        for term, part in list(self._factors()):
            value, free = self._value(part)
            if free or (self._algebra.is_whole and value.denominator != 1):
                continue
            number = numeral(manager, value)
            if (step := self._equate(part, number)) is not None:
                knowledge.learn(step)
                parts = [number if each == part else each for each in manager.arguments(term)]
                knowledge.meet(manager.rebuild(term, parts))
        return knowledge.closure.now() > time

    def _sharpen(self, disequality: Literal) -> int | None:
        """The step that makes a bound strict, as its sides differ."""
        sides, compare = sides_of(self._manager, disequality), self._algebra.compare
        for left, right in (sides, sides[::-1]):
            if (step := self._show(compare(left, "<=", right))) is not None:
                uses = step, self._fact(disequality)
                return self._by(_TRICHOTOMY, compare(left, "<", right), *uses)
        return None

    # Cases

    def cases(self) -> list[Cases]:
        """The splits that would rule out the solution which the latest `advance` was left with."""
        manager, compare = self._manager, self._algebra.compare
        pairs = self._coincidences()
        terms = [*(term for pair in pairs for term in pair), *(x for _, x in self._factors())]
        found = [each for each in map(self._range, dict.fromkeys(terms)) if each is not None]
        open_ones = [compare(one, "=", other) for one, other in pairs] + self._conditions
        found += [
            (None, both_ways(each))
            for each in dict.fromkeys(open_ones)
            if not any(map(self._knowledge.holds, both_ways(each)))
        ]
        for fact in self._disequalities():
            left, right = sides_of(manager, fact)
            options = [compare(left, "<", right), compare(right, "<", left)]
            found.append(self._either(_TRICHOTOMY, options, self._fact(fact)))
        if options := self._bounds.gap():
            found.append(self._either(_COUNTING, options))
        return found

    def _either(self, name: str, options: list[Literal], *uses: int) -> Cases:
        formula = self._manager.make(OR, [formula_of(self._manager, each) for each in options])
        return self._by(name, affirm(formula), *uses), options

    def _range(self, term: int) -> Cases | None:
        """A case for each integer that a term can be, if there are a few."""
        manager, compare = self._manager, self._algebra.compare
        value, free = self._value(term)
        if free or not self._algebra.is_whole:
            return None
        ends: list[tuple[int, int]] = []
        for way in (-1, 1):
            for end in range(int(value), int(value) + way * _WIDEST_RANGE, way):
                left, right = [term, numeral(manager, end)][::way]
                if (step := self._show(compare(left, "<=", right))) is not None:
                    ends.append((end, step))
                    break
        if len(ends) < 2 or not 0 < ends[1][0] - ends[0][0] < _WIDEST_RANGE:
            return None
        (low, above), (high, below) = ends
        options = [compare(term, "=", numeral(manager, each)) for each in range(low, high + 1)]
        return self._either(_COUNTING, options, above, below)
