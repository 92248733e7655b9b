"""A routine runs as its text does: random procedures, against a plain interpreter of their steps.

Both give the result, and each claim that the run meets, in order, with whether it is true there.
"""

import operator
from collections import Counter
from random import Random

from cclsp.logic import terms
from cclsp.logic.routines import Op
from cclsp.logic.symbols import NUMERAL
from support.programs import sound

CALLEE = "procedure less(v) requires 0 < v { return v - 1 }\n"
SIGNS = {"+": operator.add, "-": operator.sub, "<": operator.lt, "<=": operator.le}
MOST_ROUNDS = 12


class Endless(Exception):
    pass


class Maker:
    """Each part is made as its text, with a function that runs it. A step's returns how it ends."""

    def __init__(self, seed):
        self.random = Random(seed)

    def term(self, depth, names):
        pick = self.random.randrange(7 if depth else 2)
        if pick == 0:
            number = self.random.randrange(4)
            return str(number), lambda run: number
        if pick == 1:
            name = self.random.choice(names)
            return name, lambda run: run.values[name]
        (s, left), (t, right) = self.term(depth - 1, names), self.term(depth - 1, names)
        if pick == 2:
            return f"m[{s}]", lambda run: run.values["m"].get(left(run), 0)
        if pick == 3 and "old(x)" not in names:
            return f"less({s})", lambda run: run.call(left(run))
        if pick == 4:
            c, test = self.formula(depth - 1, names)
            return f"(if {c} then {s} else {t})", lambda r: left(r) if test(r) else right(r)
        sign = self.random.choice("+-")
        return f"({s} {sign} {t})", lambda run: SIGNS[sign](left(run), right(run))

    def formula(self, depth, names):
        pick = self.random.randrange(6 if depth else 1)
        make = self.formula if pick > 2 else self.term
        (s, left), (t, right) = (make(max(depth - 1, 0), names) for _ in range(2))
        return [
            (f"{s} < {t}", lambda run: left(run) < right(run)),
            (f"{s} <= {t}", lambda run: left(run) <= right(run)),
            (f"{s} = {t}", lambda run: left(run) == right(run)),
            (f"({s} and {t})", lambda run: left(run) and right(run)),
            (f"({s} or {t})", lambda run: left(run) or right(run)),
            (f"({s} -> {t})", lambda run: not left(run) or right(run)),
        ][pick]

    def claim(self, keyword):
        text, test = self.formula(1, ["x", "y", "t", "old(x)", "old(y)"])
        return f"{keyword} {text}\n", lambda run: run.claims.append((keyword, test(run)))

    def steps(self, depth, in_loop):
        made = [self.step(depth, in_loop) for _ in range(self.random.randrange(1, 4))]
        text = "{\n" + "".join(text for text, _ in made) + "}"
        return text, lambda run: next(filter(None, (step(run) for _, step in made)), None)

    def step(self, depth, in_loop):
        kinds = ["assign", "assign", "assert", "return"] + ["break", "continue"] * in_loop
        kind = self.random.choice(kinds + ["choice", "loop"] * 3 * depth)
        if kind in ("choice", "loop"):
            return getattr(self, kind)(depth - 1, in_loop)
        if kind in ("break", "continue"):
            return f"{kind}\n", lambda run: kind
        if kind == "assert":
            return self.claim(kind)
        if kind == "return":
            text, value = self.term(2, "xyt")
            return f"return {text}\n", lambda run: run.values.update(result=value(run)) or kind
        return self.assignment()

    def assignment(self):
        names = self.random.sample("xytmm", self.random.randrange(1, 4))
        indices = [self.term(1, "xyt") if name == "m" else None for name in names]
        values = [self.term(2, "xyt") for _ in names]

        def assign(run):
            places = [index and index[1](run) for index in indices]
            for name, place, new in zip(names, places, [v(run) for _, v in values], strict=True):
                run.values[name] = {**run.values["m"], place: new} if name == "m" else new

        targets = [f"m[{i[0]}]" if i else name for name, i in zip(names, indices, strict=True)]
        return f"{', '.join(targets)} := {', '.join(text for text, _ in values)}\n", assign

    def choice(self, depth, in_loop):
        tests = [self.formula(2, "xyt") for _ in range(self.random.randrange(1, 3))]
        tests = [(f"if {text} ", test) for text, test in tests]
        tests += [("", lambda run: True)] * self.random.randrange(2)
        branches = [(*test, *self.steps(depth, in_loop)) for test in tests]
        text = " else ".join(head + steps for head, _, steps, _ in branches) + "\n"
        return text, lambda run: next((go(run) for _, test, _, go in branches if test(run)), None)

    def loop(self, depth, _):
        steps, go = self.steps(depth, True)
        if self.random.randrange(3) == 0:
            count = self.random.randrange(4)

            def repeat(run):
                ends = (go(run) for _ in range(count))
                return (
                    "return"
                    if next(filter(("break", "return").__contains__, ends), 0) == "return"
                    else None
                )

            return f"repeat {count} {steps}\n", repeat
        head, test = (
            self.formula(2, "xyt") if self.random.randrange(4) else ("true", lambda _: True)
        )
        if self.random.randrange(3):  # This one is likely to end.
            head, test = "t < 4", lambda run: run.values["t"] < 4
            steps, inner = "{ t := t + 1\n" + steps[1:], go

            def go(run):
                run.values["t"] += 1
                return inner(run)

        invariants = [self.claim("invariant") for _ in range(self.random.randrange(3))]
        measures = [self.term(1, ["x", "t", "old(x)"]) for _ in range(self.random.randrange(3))]

        def loop(run):
            while True:
                for _, check in invariants:
                    check(run)
                befores = [measure(run) for _, measure in measures]
                if not test(run) or (end := go(run)) == "break":
                    return None
                if end == "return":
                    return end
                for before, (_, measure) in zip(befores, measures, strict=True):
                    run.claims.append(("decreases", before >= 0 and measure(run) < before))
                run.go_round()

        clauses = [f"decreases {text}\n" for text, _ in measures] + [t for t, _ in invariants]
        return f"while {head}\n{''.join(clauses)}{steps}\n", loop


class Run:
    def __init__(self, values):
        self.values, self.claims, self.rounds = values, [], 0

    def call(self, argument):
        if argument <= 0:  # A call that is not reached meets its claim, so only these are compared.
            self.claims.append(("call", False))
        return argument - 1

    def go_round(self):
        self.rounds += 1
        if self.rounds > MOST_ROUNDS:
            raise Endless


def evaluate(manager, term, values):
    if term in values or manager.kind(term) == terms.TRUTH:
        return values.get(term, term == terms.TRUE)
    parts = [evaluate(manager, each, values) for each in manager.arguments(term)]
    if manager.role(term) == NUMERAL:
        return int(manager.symbol(term).name)
    return {
        **SIGNS,
        "select": lambda array, at: array.get(at, 0),
        "store": lambda array, at, new: {**array, at: new},
        terms.NOT: operator.not_,
        terms.AND: lambda *each: all(each),
        terms.OR: lambda *each: any(each),
        terms.IMPLIES: operator.le,
        terms.EQUAL: operator.eq,
        terms.ITE: lambda test, then, otherwise: then if test else otherwise,
    }[manager.symbol(term).name if manager.kind(term) == terms.APPLY else manager.kind(term)](
        *parts
    )


def run_routine(manager, procedure, run):
    code, at = procedure.routine.code, 0
    while at < len(code):
        op, _, formulas, variables, number = code[at]
        found = [evaluate(manager, each, run.values) for each in formulas]
        if op is Op.ASSIGN:
            run.values.update(zip(variables, found, strict=True))
        elif op is Op.BACK:
            run.go_round()
            at = next(
                n for n in range(at, -1, -1) if (code[n].op, code[n].number) == (Op.HEAD, number)
            )
        elif op is Op.JUMP or (op is Op.BRANCH and not found[0]):
            while (code[at].op, code[at].number) != (Op.LABEL, number):
                at += 1
        elif found and op is not Op.BRANCH and not (op is Op.PRECONDITION and found[0]):
            assert procedure.claims[number].formula == formulas[0]
            run.claims.append((procedure.claims[number].kind, found[0]))
        at += 1
    return run.values[procedure.routine.result]


def test_random_procedures():
    seen = Counter()
    for seed in range(300):
        maker = Maker(seed)
        steps, go = maker.steps(3, False)
        text = f"procedure g(x, y, m) ensures x < result {{\nt := 0\nif true {steps}\nreturn t\n}}"
        program = sound(CALLEE + text)
        manager, procedure = program.manager, program.procedures[-1]
        for _ in range(4):
            x, y = (maker.random.randrange(-1, 4) for _ in "xy")
            plain = Run({"x": x, "y": y, "old(x)": x, "old(y)": y, "t": 0, "m": {1: 2}})
            parameters = manager.arguments(procedure.routine.call)
            lowered = Run(dict(zip(parameters, [x, y, {1: 2}], strict=True)))
            try:
                expected = plain.values["result" if go(plain) else "t"]
                plain.claims.append(("ensures", x < expected))
            except Endless:
                expected = None
            try:
                result = run_routine(manager, procedure, lowered)
            except Endless:
                result = None
            assert (result, lowered.claims) == (expected, plain.claims), (text, x, y)
            seen.update(
                {*plain.claims, "ends after rounds" * (result is not None and plain.rounds > 0)}
            )
    assert len(seen) == 11 and min(seen.values()) > 20
