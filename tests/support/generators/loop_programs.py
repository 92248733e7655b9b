"""Random procedures with contracts and loops.

Clauses are fitted to sample runs, so that many are true, and many others are true of small
arguments only.
"""

import random
from contextlib import suppress
from copy import deepcopy

from support.generators.loop_interpreter import (
    OutOfFuelError,
    Procedure,
    Program,
    Run,
    Step,
    callees,
    grid,
    parts,
    walk,
)

RELATIONS = ["<", "<=", "=", "!="]
SMALL, LARGER = [0, 1, 2], [-4, -1, 0, 1, 2, 3, 4, 7]


def random_program(seed):
    """Up to two procedures to be called, one that calls them, and goals. A third have a pair."""
    choose = random.Random(seed)
    procedures, goals = {}, []
    is_pair = seed % 3 == 2
    for name in [*["f", "g"][: choose.choice([0, 0, 1] if is_pair else [0, 1, 1, 2])], "p"]:
        _Author(choose, procedures).add(name, is_main=name == "p")
    main = procedures["p"]
    call = ("call", "p", *main.parameters)
    if is_pair:
        procedures["q"] = _rewritten(choose, main, is_mutated=choose.random() < 0.6)
        goals.append(("=", call, ("call", "q", *main.parameters)))
    elif not main.returns_array and choose.random() < 0.6:
        others = [("call", name, *each.parameters) for name, each in procedures.items()]
        shifted = ("call", "p", ("+", "x", 1), *main.parameters[1:])
        fitter = _Fitter(choose, procedures, [call], ["x", "n", shifted, *others[:-1]])
        small, larger = (grid(main.parameters, numbers) for numbers in (SMALL, LARGER))
        goals.append(fitter.formula(small, choose.sample(larger, 16)))
    for clause in main.requires if choose.random() < 0.7 else []:
        goals = [("->", clause.value, goal) for goal in goals]
    return Program(procedures, [Step("goal", goal) for goal in goals])


class _Author:
    """Writes one procedure. Only loops change the counters, `i` and `j`."""

    def __init__(self, choose, procedures):
        self.choose = choose
        self.procedures = procedures
        self.callable = list(procedures)
        self.has_array = False
        self.numbers = ["x", "n", "s", "t"]

    def chance(self, probability):
        return self.choose.random() < probability

    def add(self, name, is_main):
        choose = self.choose
        self.has_array = is_main and self.chance(0.45)
        self.returns_array = self.has_array and self.chance(0.4)
        firsts = [choose.choice([0, 0, 1, "x", "n"]) for _ in range(2)]
        body = [Step(":=", [*firsts, False], targets=["s", "t", "flag"])]
        body += self.steps(choose.randrange(2), depth=1)
        for _ in range(choose.choice([0, 1, 1, 1, 1, 1, 2] if is_main else [0, 1])):
            body += self.loop("i", depth=1 - is_main)
            self.numbers = ["x", "n", "s", "t", "i"]
        body += self.steps(choose.randrange(2), depth=1)
        body += [Step("assert")] * self.chance(0.4) + [self.result()]
        needs = [("<=", 0, "n"), ("<", 0, "n"), ("<=", "x", "n"), ("<=", 0, "x"), ("!=", "x", 1)]
        needs += [("forall", 0, "n", ("<=", 0, ("at", "a", "k")))] * self.has_array
        needs += [("<", "n", 0)] * self.chance(0.3)
        self.procedures[name] = Procedure(
            ["x", "n", "a"][: 2 + self.has_array],
            [Step("requires", each) for each in choose.sample(needs, choose.choice([0, 1, 1, 2]))],
            [Step("ensures") for _ in range(choose.choice([0, 1, 1, 2]))],
            body,
            self.returns_array,
        )
        self.fit_clauses(name)

    def result(self):
        if self.returns_array:
            return Step("return", "a")
        return Step("return", self.choose.choice(["s", "s", self.numbers[-1], self.term(True)]))

    def term(self, may_call=False):
        choose = self.choose
        u, v = choose.choices(self.numbers, k=2)
        if may_call and self.callable and self.chance(0.35):
            argument = choose.choice([v, v, ("-", v, 1), 2])
            call = ("call", choose.choice(self.callable), u, argument)
            return choose.choice([call, call, ("+", v, call), ("if", self.test(), call, 0)])
        if self.has_array and self.chance(0.35):
            return ("at", "a", choose.choice([u, self.numbers[-1], self.numbers[-1], 0]))
        if self.chance(0.15):
            divided = ("/", u, choose.choice([2, 3, -2]))
            return choose.choice([divided, ("%", u, 2), ("*", 2, u), ("if", self.test(), u, v)])
        return choose.choice([u, u, choose.randint(-1, 3), ("+", u, 1), ("-", u, v), ("+", u, v)])

    def test(self, may_call=False):
        choose = self.choose
        left = choose.choice(self.numbers)
        right = self.term(may_call)
        atom = (choose.choice(RELATIONS), left, 1 if right == left else right)
        if self.chance(0.5 if callees(atom) else 0.15):
            return (choose.choice(["and", "or", "->"]), self.test(), atom)
        return choose.choice([atom] * 10 + ["flag", ("not", "flag"), ("not", atom)])

    def assignment(self):
        choose = self.choose
        target = choose.choice("sssttx")
        if self.has_array and self.chance(0.5):
            cell = ("at", "a", self.numbers[-1])
            other = choose.choice([("at", "a", choose.choice(self.numbers)), target])
            if self.chance(0.3):
                return Step(":=", [cell, other], targets=[other, cell])
            value = choose.choice([0, "x", ("+", cell, 1), self.term(True)])
            return Step(":=", [value], targets=[cell])
        if self.chance(0.2):
            return Step(":=", [choose.choice(["t", self.term(True)]), "s"], targets=["s", "t"])
        if self.chance(0.1):
            return Step(":=", [choose.choice([True, self.test(True)])], targets=["flag"])
        amount = choose.choice([1, 1, 2, self.term(True)])
        value = (choose.choice("++-"), target, amount) if self.chance(0.65) else self.term(True)
        return Step(":=", [value], targets=[target])

    def steps(self, count, depth, jumps=()):
        made = []
        for _ in range(count):
            roll = self.choose.random() if depth < 3 else 1
            if roll < 0.2:
                jump = self.choose.choice(["return", *jumps])
                last = self.result() if jump == "return" else Step(jump)
                made.append(Step("if", self.test(True), [*self.steps(roll < 0.08, 3), last]))
            elif roll < 0.38:
                then, otherwise = (self.steps(n, depth + 1, jumps) for n in (1, self.chance(0.5)))
                made.append(Step("if", self.test(True), then, otherwise))
            elif roll < 0.44:
                made.append(Step("repeat", self.choose.choice([2, 3]), self.steps(1, depth + 1)))
            else:
                made.append(Step("assert") if self.chance(0.2) else self.assignment())
        return made

    def loop(self, counter, depth):
        choose, outside = self.choose, self.numbers
        bound = choose.choice(["n", "n", "n", "n", "x", 3, outside[-1]])
        bound = "n" if bound == counter else bound
        # `!=` misses its bound from some starts, and then the loop never ends.
        relation = choose.choice(["<", "<", "<", "<=", "!="])
        if self.chance(0.7):
            first, sign, test = choose.choice([0, 0, 1]), "+", (relation, counter, bound)
            measure = ("-", bound, counter)
        else:
            first, sign, test, measure = bound, "-", (relation, 0, counter), counter
        self.numbers = [*(name for name in outside if name != counter), counter]
        if self.chance(0.2):
            test = (choose.choice(["and", "and", "or"]), test, self.test(True))
        body = self.steps(choose.choice([1, 1, 2, 3]), depth + 1, ["break", "continue"] * 2)
        if self.returns_array:
            value = choose.choice([0, "x", "s", ("+", ("at", "a", counter), 1), self.term()])
            body.append(Step(":=", [value], targets=[("at", "a", counter)]))
        if depth == 0 and self.chance(0.2):
            body += self.loop("j", depth + 1)
        advance = Step(":=", [(sign, counter, choose.choice([1, 1, 1, 1, 2]))], targets=[counter])
        body.insert(0 if self.chance(0.3) else len(body), advance)
        if self.chance(0.25):
            body.insert(choose.randint(0, len(body)), Step("if", ("not", test), [Step("break")]))
            test = True
        clauses = [Step("invariant") for _ in range(choose.choice([0, 0, 1, 1, 2]))]
        if self.chance(0.35):
            measures = [measure] * 4 + [("-", measure, 2), ("/", measure, 2), self.term()]
            clauses.append(Step("decreases", choose.choice(measures)))
        self.numbers = outside
        start = Step(":=", [first], targets=[counter])
        loop = Step("while", test, body, clauses=clauses)
        return [start, Step("repeat", 2, [loop]) if self.chance(0.04) else loop]

    def fit_clauses(self, name):
        procedure = self.procedures[name]
        small, larger = (self.states(name, numbers) for numbers in (SMALL, LARGER))
        assigned = [t for step in walk(procedure.body[1:]) for t in step.targets]
        # The specification leaves open whether a call in an `assert` is a claim, or must end.
        plain = [each for each in self.callable if self.is_plain(self.procedures[each])]
        for clause in walk([*procedure.ensures, *procedure.body]):
            if clause.word == "ensures":
                subjects = [("at", "result", 0) if self.returns_array else "result"]
                others = ["x", "n", *(("call", each, "x", "n") for each in self.callable)]
                arrays = ["result" if self.returns_array else "a", "a"]
            elif clause.word in ("invariant", "assert"):
                counters = self.counters(procedure.body, clause, [])
                subjects = [*counters, *(t for t in assigned if t in ("s", "t", "x")), "s"]
                others = [*counters, "x", "n", "s", "t", ("old", "x")]
                others += [("old", ("-", "n", "x")), *(("call", f, "s", "n") for f in plain)]
                arrays = ["a", ("old", "a")]
            else:
                continue
            fitter = _Fitter(
                self.choose, self.procedures, subjects, others, arrays * self.has_array
            )
            clause.value = fitter.formula(small.get(clause, []), larger.get(clause, []))

    def counters(self, steps, clause, known):
        """The counters that every path to the clause assigns."""
        for step in steps:
            if step is clause or clause in step.clauses:
                return known
            for branch in (step.body, step.otherwise):
                if clause in walk(branch):
                    return self.counters(branch, clause, known)
            known = [*known, *(each for each in step.targets if each in ("i", "j"))]
        raise LookupError(clause)

    def is_plain(self, procedure):
        steps = list(walk(procedure.body))
        return not procedure.requires and not any(
            step.word == "while" or callees(step.value) for step in steps
        )

    def states(self, name, numbers):
        found = {}
        inputs = grid(self.procedures[name].parameters, numbers)
        for arguments in self.choose.sample(inputs, min(len(inputs), 30)):
            for clause, state in Run(self.procedures, 20).start(name, arguments).states:
                found.setdefault(clause, []).append(state)
        return found


class _Fitter:
    """Finds a formula about one of the subjects that is true in sample states."""

    def __init__(self, choose, procedures, subjects, others, arrays=()):
        self.choose = choose
        self.procedures = procedures
        self.subjects = subjects
        self.others = others
        self.arrays = arrays

    def formula(self, small, larger):
        """One that is true of the small states, and more often than not of the larger ones."""
        is_to_last = self.choose.random() < 0.6
        for _ in range(25):
            formula = self.guess(small or larger)
            if all(self.values(formula, small)) and all(self.values(formula, larger)) == is_to_last:
                break
        return formula

    def values(self, expression, states):
        for state in states:
            with suppress(OutOfFuelError):
                yield Run(self.procedures, 30).value(expression, state)

    def guess(self, states):
        choose = self.choose
        subject, other = choose.choice(self.subjects), choose.choice(self.others)
        # Whether a call under a quantifier ends is not asked, so none stands there.
        simple = [each for each in [*self.subjects, *self.others] if not callees(each)]
        if self.arrays and choose.random() < 0.4:
            now, before = (("at", array, "k") for array in self.arrays[:2])
            right = choose.choice([before, before, ("+", before, 1), 0, choose.choice(simple)])
            body = (choose.choice(RELATIONS), now, right if right != now else subject)
            low, high = choose.choice([(0, subject), (0, "n"), (subject, "n")])
            return (choose.choice(["forall"] * 4 + ["exists"]), low, high, body)
        if choose.random() < 0.25:
            guard = (choose.choice(RELATIONS), choose.choice(simple), choose.randint(0, 2))
            inside = [state for state in states if all(self.values(guard, [state]))]
            return ("->", guard, self.bound(subject, other, inside))
        return self.bound(subject, other, states)

    def bound(self, subject, other, states):
        choose = self.choose
        base = choose.choice([0, other, other, other, ("*", 2, other), ("-", 0, other)])
        base = 0 if base == subject else base
        gaps = list(self.values(("-", subject, base), states)) or [0]

        def plus(gap):
            return gap if base == 0 else ("+" if gap > 0 else "-", base, abs(gap)) if gap else base

        if min(gaps) == max(gaps):
            return ("=", subject, plus(gaps[0]))
        return choose.choice([("<=", plus(min(gaps)), subject), ("<=", subject, plus(max(gaps)))])


# Copies of a procedure.


def _rewritten(choose, procedure, is_mutated):
    """A copy that computes the same, unless one of its expressions is then changed."""
    copy = deepcopy(procedure)
    copy.ensures, copy.body = [], _reshaped(choose, copy.body)
    if is_mutated:
        places = [
            (step, part)
            for step in walk(copy.body)
            if step.word != "repeat"
            for part in parts(step.value)
            if type(part) is int or part in ("s", "n") or _is_comparison(part)
        ]
        step, part = choose.choice(places)
        if _is_comparison(part):
            new = (choose.choice([each for each in RELATIONS if each != part[0]]), *part[1:])
        else:
            new = "x" if isinstance(part, str) else part + (1 if part >= 0 else -1)
        step.value = _replaced(step.value, part, new)
    return copy


def _is_comparison(part):
    return isinstance(part, tuple) and part[0] in RELATIONS


def _replaced(value, old, new):
    if value is old:
        return new
    if isinstance(value, tuple | list):
        return type(value)(_replaced(part, old, new) for part in value)
    return value


def _reshaped(choose, steps):
    return [new for step in steps if step.word != "assert" for new in _variant(choose, step)]


def _variant(choose, step):
    step.body, step.otherwise = _reshaped(choose, step.body), _reshaped(choose, step.otherwise)
    step.clauses = []
    roll = choose.random()
    if step.word == "while" and step.value is not True and roll < 0.7:
        leave = Step("if", ("not", step.value), [Step("break")])
        if roll < 0.25 or any(each.word == "continue" for each in walk(step.body)):
            return [Step("while", True, [leave, *step.body])]
        return [Step("if", step.value, [Step("while", True, [*step.body, leave])])]
    if step.word == "if" and step.otherwise and roll < 0.5:
        return [Step("if", ("not", step.value), step.otherwise, step.body)]
    if step.word == "repeat" and roll < 0.5:
        return [each for _ in range(step.value) for each in deepcopy(step.body)]
    if step.word == ":=" and "flag" not in step.targets and roll < 0.3:
        names = ["u", "v"][: len(step.targets)]
        saved = [Step(":=", [v], targets=[n]) for n, v in zip(names, step.value, strict=True)]
        return [*saved, Step(":=", names, targets=step.targets)]
    return [step]
