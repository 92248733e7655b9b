# Compiled by mypyc.
"""What the solver hands over to back an answer: a model for sat, a proof for unsat."""

from typing import Final, NamedTuple, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64, mypyc_attr

from cclsp.logic.numbers import Number

# A value is a number. Formulas take these two; other terms take the numbers from 2 up.
FALSE_VALUE: Final = 0
TRUE_VALUE: Final = 1


class ArrayValue:
    """An array, told as its differences from `base`, so that n stores take no room of order n².

    With no base, they are its differences from the array that holds `default` everywhere.
    """

    def __init__(self, base: "ArrayValue | None", changes: dict[int, int], default: int) -> None:
        self.base = base
        self.changes = changes
        self.default = default

    @property
    def entries(self) -> dict[int, int]:
        """The elements that are not the default, by index."""
        found: dict[int, int] = {}
        array: ArrayValue | None = self
        while array is not None:
            for index, element in array.changes.items():
                found.setdefault(index, element)
            array = array.base
        return {index: found[index] for index in sorted(found) if found[index] != self.default}


class Model(NamedTuple):
    """An interpretation: for each symbol's number, its results by its arguments' values.

    A constant has one row, with the key `()`. There is a row for every application in the formulas
    that were solved, and for every one that the theories' lemmas speak of. Any choice for the
    other rows of an uninterpreted symbol gives a model too. No value is used in two sorts.

    `arrays` has every value that is used as an array or is of a sort of arrays, bases first.

    `numbers` has, for each sort that arithmetic interprets, the number that each value is.

    A finite model of quantified formulas has a `universe`: all the values of each sort. A missing
    row of an uninterpreted symbol then gives the first of them. Any other model has endlessly many
    values, and may have `defaults`: what a symbol's missing rows give. A quantified formula has a
    row only if its value matters.
    """

    tables: dict[int, dict[tuple[int, ...], int]]
    arrays: dict[int, ArrayValue]
    universe: dict[int, list[int]]
    numbers: dict[int, dict[int, Number]]
    defaults: dict[int, int]


@mypyc_attr(allow_interpreted_subclasses=True)
class Valuation:
    """A model read in place, which is enough where no symbol belongs to a theory."""

    def value(self, term: i64) -> i64:
        """Of an application in the formulas that were solved."""
        raise NotImplementedError


# The rules of a proof.
PREMISE: Final = "premise"  # one of the formulas to refute
DEFINITION: Final = "definition"  # clause conversion: part of the meaning of the term `subject`
EQUALITY: Final = "equality"  # true by the laws of equality and congruence
CASES: Final = "cases"  # logged as two of those: with the formula `subject` true, and false
LIST_AXIOM: Final = "list axiom"  # an instance of a list axiom for the term `subject`
ARRAY_AXIOM: Final = "array axiom"  # the same for arrays
READ_OVER_WRITES: Final = "read over writes"  # `subject` equates reads that no store between alters
AGREEMENT: Final = "agreement"  # `subject` equates arrays that agree wherever a store parts them
# The literals' negations, times the numerals in `subject`, add up to a false comparison of numbers.
FARKAS: Final = "Farkas"
ARITHMETIC_AXIOM: Final = "arithmetic axiom"  # for the equation, quotient or `to_int` in `subject`
LAW: Final = "law"  # the equation `subject` follows from others by commutativity or associativity
INSTANCE: Final = "instance"  # of a quantified formula: `subject` is its `quantifiers.record`
SKOLEM: Final = "skolem"  # the Skolem terms of the quantified formula `subject` are witnesses
RESTRICTION: Final = (
    "restriction"  # not valid: it narrows the search for a model, and proves nothing
)
SPLIT: Final = "split"  # a formula or its denial. The search tries the first literal first.
RESOLUTION: Final = "resolution"  # follows from the steps `uses` by unit propagation, in order


class Step(NamedTuple):
    """A clause and its reason. The literal `2 * f` is the formula f, and `2 * f + 1` denies it."""

    rule: str
    clause: list[int]
    subject: int
    uses: list[int]


class Symmetry(NamedTuple):
    """The constants are interchangeable, so if the term equals any, let it equal the first."""

    term: int
    constants: list[int]


@final
class Proof:
    """Steps, each of which uses only earlier ones. It only grows, and no step ever changes."""

    def __init__(self, steps: list[Step]) -> None:
        self._rules: list[str] = []
        self._starts = vec[i32]()
        self._items = vec[i32]()  # of each step: its subject, its width, its clause, its uses
        for step in steps:
            self.add(step.rule, step.clause, step.subject, step.uses)

    def add(self, rule: str, clause: list[int], subject: i64, uses: list[int]) -> i64:
        """Returns the new step's number."""
        step = self.begin(rule, subject, len(clause))
        for literal in clause:
            self.put(literal)
        for used in uses:
            self.put(used)
        return step

    def begin(self, rule: str, subject: i64, width: i64) -> i64:
        """Like `add`, but the literals and then the uses are to follow through `put`."""
        self._rules.append(rule)
        self._starts = append(self._starts, i32(len(self._items)))
        self.put(subject)
        self.put(width)
        return len(self._starts) - 1

    def put(self, item: i64) -> None:
        self._items = append(self._items, i32(item))

    def count(self) -> i64:
        return len(self._starts)

    def rule(self, step: i64) -> str:
        return self._rules[step]

    def subject(self, step: i64) -> i64:
        return self._item(step, 0)

    def width(self, step: i64) -> i64:
        return self._item(step, 1)

    def literal(self, step: i64, index: i64) -> i64:
        return self._item(step, 2 + index)

    def use_count(self, step: i64) -> i64:
        end: i64 = len(self._items)
        if step + 1 < len(self._starts):
            end = i64(self._starts[step + 1])
        return end - i64(self._starts[step]) - 2 - self.width(step)

    def use(self, step: i64, index: i64) -> i64:
        return self._item(step, 2 + self.width(step) + index)

    def _item(self, step: i64, index: i64) -> i64:
        return i64(self._items[i64(self._starts[step]) + index])

    def clause(self, step: i64) -> list[int]:
        return [self.literal(step, index) for index in range(self.width(step))]

    def uses(self, step: i64) -> list[int]:
        return [self.use(step, index) for index in range(self.use_count(step))]

    def needed_by(self, last: i64, seen: set[int]) -> list[int]:
        """That step and those that it rests on, as far as they are new to `seen`."""
        found: list[int] = [] if last in seen else [last]
        seen.add(last)
        for step in found:  # which grows meanwhile
            for index in range(self.use_count(step)):
                used: int = self.use(step, index)
                if used not in seen:
                    seen.add(used)
                    found.append(used)
        return found

    def steps(self, last: i64 = -1) -> list[Step]:
        """Those that `last` rests on, renumbered. By default, that is the last of all."""
        needed = sorted(self.needed_by(last % self.count(), set()))
        numbers = {old: new for new, old in enumerate(needed)}
        found: list[Step] = []
        for old in numbers:
            uses = [numbers[used] for used in self.uses(old)]
            found.append(Step(self.rule(old), self.clause(old), self.subject(old), uses))
        return found


@final
class Refutation:
    """A proof whose step `last` is the empty clause.

    Each of `symmetries` adds premises to the formulas to refute and those that the ones before it
    have added.
    """

    def __init__(self, proof: Proof, last: int, symmetries: list[Symmetry]) -> None:
        self.proof = proof
        self.last = last
        self.symmetries = symmetries

    def steps(self) -> list[Step]:
        return self.proof.steps(self.last)

    def premises(self, seen: set[int]) -> list[int]:
        """The formulas that it uses, but for those that only the steps `seen` lead to."""
        proof = self.proof
        steps = sorted([s for s in proof.needed_by(self.last, seen) if proof.rule(s) == PREMISE])
        return [proof.literal(step, 0) >> 1 for step in steps]
