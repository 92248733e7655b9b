"""Random procedures, with a second opinion on what they mean: every path, one at a time, in Z3."""

import random

import z3

from cclsp.logic import terms

VALUE = z3.DeclareSort("Value")
ROW = z3.ArraySort(VALUE, VALUE)
FREE = {
    **{name: z3.Const(name, VALUE) for name in "abk"},
    "m": z3.Const("m", ROW),
    "n": z3.Const("n", z3.ArraySort(VALUE, ROW)),
}
FUNCTIONS = {
    "f": z3.Function("f", VALUE, VALUE),
    "+": z3.Function("+", VALUE, VALUE, VALUE),
    "p": z3.Function("p", VALUE, z3.BoolSort()),
    "=": lambda left, right: left == right,
    "not": z3.Not,
    "and": z3.And,
    "select": z3.Select,
    "store": z3.Store,
}
PARAMETERS = {"x": "a", "y": "b", "row": "m", "grid": "n"}


class Maker:
    """A formula is a name, or a tuple with its head first. So is a step."""

    def __init__(self, seed, gives_formula, callee=None):
        self.random = random.Random(seed)
        self.result = self.formula if gives_formula else self.term
        self.callee = callee

    def procedure(self):
        start = [("assign", [("t",), ("c",)], ["k", ("p", "x")])]
        return [*start, *self.steps(2, 4), ("return", self.result(1))]

    def term(self, depth):
        form = self.random.choice(
            ["name", "name", "f", "+", "row", "grid", "call"][: depth * 9 + 1]
        )
        parts = [] if form == "name" else [self.term(depth - 1), self.term(depth - 1)]
        if form == "call" and self.callee:
            return (self.callee, *parts, "row", "grid")
        if form in ("row", "grid"):
            return ("select", "row" if form == "row" else ("select", "grid", parts[1]), parts[0])
        if form in ("f", "+"):
            return (form, *parts[: 1 + (form == "+")])
        return self.random.choice("xytk")

    def formula(self, depth):
        form = self.random.choice(["c", "p", "=", "=", "not", "and"][: 4 + 2 * depth])
        if form in ("not", "and"):
            return (form, *(self.formula(depth - 1) for _ in range(1 + (form == "and"))))
        return "c" if form == "c" else (form, *(self.term(0) for _ in range(1 + (form == "="))))

    def steps(self, depth, most):
        return [self.step(depth) for _ in range(self.random.randrange(most + 1))]

    def step(self, depth):
        choose = self.random
        form = choose.choice(
            ["=", "=", "c", "both", "row", "grid", *["if", "if", "repeat"] * depth]
        )
        if depth < 2 and choose.random() < 0.2:
            return ("return", self.result(1))
        if form == "repeat":
            return ("repeat", choose.randrange(3), self.steps(depth - 1, 2))
        if form == "if":
            tests = [self.formula(1) for _ in range(choose.choice([1, 1, 2]))]
            tests += [None] * choose.randrange(2)
            return ("if", [(test, self.steps(depth - 1, 2)) for test in tests])
        if form == "c":
            return ("assign", [("c",)], [self.formula(1)])
        targets = {
            "=": [(choose.choice("xyt"),)],
            "both": [("x",), ("row", "x"), ("y",), ("row", "y")],
            "row": [("row", self.term(0))],
            "grid": [("grid", self.term(0), self.term(0))],
        }[form]
        return ("assign", targets, [self.term(1) for _ in targets])


def written(name, steps):
    return "\n".join([f"procedure {name}({', '.join(PARAMETERS)}) {{", *_lines(steps), "}", ""])


def call(name):
    return (name, *PARAMETERS.values())


def text_of(formula):
    if isinstance(formula, str):
        return formula
    head, *parts = [text_of(each) for each in formula]
    if head in ("+", "=", "and"):
        return f"({parts[0]} {head} {parts[1]})"
    if head in ("select", "not"):
        return f"(not {parts[0]})" if head == "not" else f"{parts[0]}[{parts[1]}]"
    return f"{head}({', '.join(parts)})"


def _lines(steps):
    for step in steps:
        match step:
            case ("assign", targets, values):
                left = [name + "".join(f"[{text_of(i)}]" for i in at) for name, *at in targets]
                yield f"  {', '.join(left)} := {', '.join(map(text_of, values))}"
            case ("return", value):
                yield f"  return {text_of(value)}"
            case ("repeat", rounds, body):
                yield from [f"  repeat {rounds} {{", *("  " + s for s in _lines(body)), "  }"]
            case ("if", branches):
                for at, (test, body) in enumerate(branches):
                    test = "" if test is None else f"if {text_of(test)} "
                    yield f"  {'} else ' * (at > 0)}{test}{{"
                    yield from ("  " + line for line in _lines(body))
                yield "  }"


def evaluate(formula, variables, procedures):
    if isinstance(formula, str):
        return variables[formula] if formula in variables else FREE[formula]
    head, *parts = formula
    arguments = [evaluate(each, variables, procedures) for each in parts]
    if head in FUNCTIONS:
        return FUNCTIONS[head](*arguments)
    paths = list(
        _paths(procedures[head], dict(zip(PARAMETERS, arguments, strict=True)), procedures)
    )
    result = paths[-1][1]
    for conditions, value in paths[:-1]:
        result = z3.If(z3.And(*conditions), value, result)
    return result


def _paths(steps, variables, procedures, conditions=()):
    """What each path to a `return` takes for granted, and what it returns."""

    def value(formula):
        return evaluate(formula, variables, procedures)

    def stored(array, indices, element):
        if not indices:
            return element
        return z3.Store(array, indices[0], stored(array[indices[0]], indices[1:], element))

    rest = steps[1:]
    match steps[0]:
        case ("return", result):
            yield conditions, value(result)
        case ("assign", targets, values):
            after = dict(variables)
            for (name, *indices), each in zip(targets, values, strict=True):
                after[name] = stored(after.get(name), list(map(value, indices)), value(each))
            yield from _paths(rest, after, procedures, conditions)
        case ("repeat", rounds, body):
            yield from _paths(body * rounds + rest, variables, procedures, conditions)
        case ("if", branches):
            for test, body in [*branches, (None, [])]:
                taken = conditions if test is None else (*conditions, value(test))
                yield from _paths(body + rest, variables, procedures, taken)
                if test is None:
                    break
                conditions = (*conditions, z3.Not(value(test)))


def in_z3(manager, root):
    connectives = {
        terms.NOT: z3.Not,
        terms.AND: z3.And,
        terms.OR: z3.Or,
        terms.IMPLIES: z3.Implies,
        terms.ITE: z3.If,
        terms.EQUAL: FUNCTIONS["="],
    }
    images = {terms.TRUE: z3.BoolVal(True), terms.FALSE: z3.BoolVal(False)}
    for term in manager.subterms([root]):
        parts = [images[each] for each in manager.arguments(term)]
        if manager.kind(term) == terms.APPLY:
            name = manager.symbol(term).name
            images[term] = FUNCTIONS[name](*parts) if parts else FREE[name]
        elif parts:
            images[term] = connectives[manager.kind(term)](*parts)
    return images[root]


def is_valid(formula):
    solver = z3.Solver()
    solver.add(z3.Not(formula))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.unsat
