"""Documents that are small enough for every explanation to be whole: random ones, and the cases."""

import os
from functools import cache
from random import Random

from cclsp.analysis.document import Analysis
from cclsp.analysis.settings import Settings
from cclsp.explain.explanation import explain, render
from cclsp.logic.budget import Budget
from cclsp.program.build import read_program
from support.process import ROOT

CASES = sorted((ROOT / "tests" / "cases").glob("*.eq"))


class _Writer:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.forms = ["f({})", "f({})", "g({}, {})"]
        self.leaves = ["a", "b", "c", "d"][: random.randint(2, 4)]
        self.predicates = ["p({})", "q"]
        if random.random() < 0.4:
            self.forms += ["cons({}, {})", "car({})", "cdr({})", "[{}]"]
            self.leaves.append("[]")
            self.predicates += ["atom({})", "atom({})"]
        if random.random() < 0.3:
            self.forms.append("({} + {})")
            self.leaves += ["0", "1"]
            self.predicates.append("{} < {}")

    def fill(self, pattern, part):
        return pattern.format(*(part() for _ in range(pattern.count("{}"))))

    def term(self, depth):
        roll = self.random.random()
        if depth == 0 or roll < 0.5:
            return self.random.choice(self.leaves)
        if roll < 0.54:
            return f"(if {self.formula(0)} then {self.term(depth - 1)} else {self.term(0)})"
        return self.fill(self.random.choice(self.forms), lambda: self.term(depth - 1))

    def formula(self, depth):
        random = self.random
        if depth > 0 and random.random() < 0.5:
            shapes = ["{} or {}", "{} or {} or {}", "{} and {}", "{} -> {}", "{} <-> {}", "not {}"]
            return f"({self.fill(random.choice(shapes), lambda: self.formula(depth - 1))})"
        predicate = random.choice(self.predicates)
        shapes = ["{} = {}", "{} != {}", predicate, f"not {predicate}", "distinct({}, {}, {})"]
        (shape,) = random.choices([*shapes, "true", "false"], [60, 10, 14, 10, 4, 1, 1])
        return self.fill(shape, lambda: self.term(random.choice([1, 1, 2])))

    def clauses(self):
        """Few literals with many alternatives, so that a proof must go by cases."""

        def literal():
            sides = self.random.sample(["a", "b", "c", "d", "f(a)", "f(b)", "f(c)"], 2)
            return (" = " if self.random.random() < 0.8 else " != ").join(sides)

        lines = [f"assume {literal()} or {literal()}" for _ in range(self.random.randint(5, 12))]
        return "\n".join([*lines, f"goal {literal()}", ""])

    def document(self):
        random = self.random
        if random.random() < 0.25:
            return self.clauses()
        lines = [
            f"assume {self.formula(random.randint(0, 2))}" for _ in range(random.randint(0, 6))
        ]
        keyword = random.choice(["goal"] * 6 + ["goal forall a.", "expect sat", "expect unsat"])
        return "\n".join([*lines, f"{keyword} {self.formula(2)}", ""])


class _ArrayWriter(_Writer):
    """Few names, and two sides that are alike, so that many goals hold for a reason."""

    def index(self):
        return self.random.choice(["i", "i", "j", "j", "n", "0", "1", "a[i]"])

    def element(self):
        forms = ["u", "v", "a[{}]", "a[{}]", "b[{}]", "cons(u, {})", "b"]
        return self.fill(self.random.choice(forms), self.index)

    def write(self):
        index = self.index()
        return f"[{index} := {self.random.choice([self.element(), f'a[{index}]'])}]"

    def sides(self):
        random = self.random
        writes = [self.write() for _ in range(random.randint(1, 3))]
        others = random.sample(writes, len(writes) - (random.random() < 0.3))
        sides = ["a" + "".join(writes), random.choice("aaab") + "".join(others)]
        place = random.choice(
            ["{}", "{}", "{}[j]", "{}[n]", "f({})", "m[{}]", "car({}[i])", "[{}]"]
        )
        return [place.format(side) for side in sides]

    def fact(self):
        random = self.random
        return random.choice(
            [
                "distinct(i, j, n, 0, 1, a[i])",
                "distinct(i, j, n)",
                f"{self.index()} {random.choice(['=', '!=', '!='])} {self.index()}",
                f"a[{self.index()}] = {self.element()}",
                f"b = a{self.write()}",
                " = ".join(self.sides()),
                f"atom(a) {random.choice(['and', 'or'])} not atom(b)",
            ]
        )

    def document(self):
        lines = [f"assume {self.fact()}" for _ in range(self.random.randint(0, 3))]
        goal = self.random.choice(["{} = {}"] * 4 + ["{} = {} -> a = b", "p({}) -> p({})"])
        return "\n".join([*lines, f"goal {goal.format(*self.sides())}", ""])


class _QuantifierWriter(_Writer):
    """Few symbols, so that many goals hold. Quantifiers nest, and stand under every connective."""

    def __init__(self, seed):
        self.random = Random(seed)
        self.forms, self.leaves = ["f({})"], ["a", "b"]

    def formula(self, depth):
        random, outer = self.random, self.leaves
        roll = random.random()
        if depth > 0 and roll < 0.45:
            variable = random.choice("xyz")
            self.leaves = [*outer, *[variable] * 4]
            text = f"({random.choice(['forall', 'exists'])} {variable}. {self.formula(depth - 1)})"
            self.leaves = outer
            return text
        if depth > 0 and roll < 0.9:
            shape = random.choice(["{} or {}", "{} and {}", "{} -> {}", "{} <-> {}", "not {}"])
            return f"({self.fill(shape, lambda: self.formula(depth - 1))})"
        shape = random.choice(["p({})", "p({})", "not p({})", "r({}, {})", "{} = {}"])
        return self.fill(shape, lambda: self.term(random.choice([0, 0, 1])))

    def document(self):
        lines = [f"assume {self.formula(2)}" for _ in range(self.random.randint(0, 4))]
        return "\n".join([*lines, f"goal {self.formula(3)}", ""])


def quantified_document(seed):
    return _QuantifierWriter(seed).document()


def array_document(seed):
    return _ArrayWriter(seed).document()


def random_document(seed):
    return _Writer(seed).document()


def seeds(count):
    """CCLSP_SEEDS=20 runs twenty times as many."""
    return range(count * int(os.environ.get("CCLSP_SEEDS", "1")))


def decided(text, timeout=1000.0, quantifier_steps=10**9):
    analysis = Analysis(read_program(text), Settings(timeout=timeout))
    analysis.decide(Budget(quantifier_steps=quantifier_steps))
    return analysis


def last_claim(text):
    """The analysis of a document, and its last claim."""
    analysis = decided(text)
    return analysis, analysis.program.claims[-1]


def explained(text):
    return render(explain(*last_claim(text), Budget()))


@cache
def claims_to_try(count):
    """Each claim of the cases, then that of `count` random documents and some on arrays.

    None has a quantifier, is about runs, or is unchecked until its signs are given a meaning.
    """
    paths = [path for path in CASES if path.stem not in ("quantifiers", "loops")]
    cases = [decided(path.read_text("utf-8")) for path in paths]
    texts = [*map(random_document, seeds(count)), *map(array_document, seeds(count // 4))]
    analyses = [*cases, *map(decided, texts)]
    found = [(x, each.claim) for x in analyses for each in x.verdicts if each.status != "unchecked"]
    return [each for each in found if each[1].block.name != "with_quantifiers"]


def ladder(levels):
    """Two towers, whose tops would have 2^levels leaves if they were written out."""
    rungs = [f"assume {v}{n + 1} = f({v}{n}, {v}{n})\n" for n in range(levels) for v in "xy"]
    return "".join(rungs) + f"goal x{levels} = y{levels}\n"


def problem_of(analysis, claim):
    """The formulas whose satisfiability decides the claim: the assumptions, then the question."""
    formulas = [assumption.formula for assumption in analysis.assumptions(claim.block)]
    return [*formulas, question_of(analysis, claim)]


def question_of(analysis, claim):
    """The formula whose satisfiability, beside the assumptions, decides the claim."""
    return analysis.manager.negate(claim.formula) if claim.kind == "goal" else claim.formula
