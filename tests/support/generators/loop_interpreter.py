"""Procedures with contracts and loops: their text, and an interpreter that owes nothing to cclsp.

An expression is a number, a truth value, a name, or a tuple of an operator and its operands. No
line has two claims, so a claim is known by its line.
"""

import itertools
import operator
from contextlib import suppress
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Array:
    """No entry has the default, so arrays that agree everywhere are equal."""

    default: int
    entries: frozenset = frozenset()

    def __getitem__(self, index):
        return dict(self.entries).get(index, self.default)

    def updated(self, changes):
        entries = dict(self.entries) | changes
        return Array(self.default, frozenset(e for e in entries.items() if e[1] != self.default))


@dataclass(eq=False)
class Step:
    """A step, a clause or a goal, by its keyword. An assignment's is `:=`."""

    word: str
    value: object = None  # for an assignment, a list
    body: list = field(default_factory=list)
    otherwise: list = field(default_factory=list)
    clauses: list = field(default_factory=list)
    targets: list = field(default_factory=list)
    line: int = 0


@dataclass
class Procedure:
    parameters: list
    requires: list
    ensures: list
    body: list
    returns_array: bool = False


def walk(steps):
    for step in steps:
        yield step
        yield from walk([*step.clauses, *step.body, *step.otherwise])


def parts(value):
    yield value
    if isinstance(value, tuple | list):
        for part in value[isinstance(value, tuple) :]:
            yield from parts(part)


def callees(value):
    return [part[1] for part in parts(value) if isinstance(part, tuple) and part[0] == "call"]


# The interpreter.


def remainder(dividend, divisor):
    return dividend % abs(divisor)


OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda dividend, divisor: (dividend - remainder(dividend, divisor)) // divisor,
    "%": remainder,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    "not": operator.not_,
    "at": operator.getitem,
}


class OutOfFuelError(Exception):
    """The run has not ended yet."""


class Run:
    """A run, which goes on after a broken claim. Each round or quantified value costs one fuel."""

    def __init__(self, procedures, fuel):
        self.procedures = procedures
        self.fuel = fuel
        self.broken = set()  # the lines of the outermost procedure only
        self.states = []  # each clause that it reached, with the variables there
        self._depth = 0

    def start(self, name, arguments):
        """Runs a procedure for as long as the fuel lasts, if the arguments meet its `requires`."""
        procedure = self.procedures[name]
        with suppress(OutOfFuelError):
            if self._admits(procedure, arguments):
                result = self._result(procedure, arguments)
                for clause in procedure.ensures:
                    self.check(clause, arguments | {"result": result})
        return self

    def check(self, clause, state):
        if not self._depth:
            self.states.append((clause, dict(state)))
            if clause.value is not None and not self.value(clause.value, state):
                self.broken.add(clause.line)

    def value(self, expression, state, step=None):
        """Calls are claims if they are in a step."""

        def of(part):
            return self.value(part, state, step)

        match expression:
            case int():
                return expression
            case str():
                return state[expression]
            case "and", left, right:
                return of(left) and of(right)
            case "or", left, right:
                return of(left) or of(right)
            case "->", left, right:
                return not of(left) or of(right)
            case "if", test, then, otherwise:
                return of(then if of(test) else otherwise)
            case "old", part:
                return self.value(part, state | state["old"])
            case "forall" | "exists" as word, low, high, body:
                found = (self.value(body, state | {"k": k}) for k in self._each(of(low), of(high)))
                return all(found) if word == "forall" else any(found)
            case "call", name, *operands:
                return self._call(self.procedures[name], [of(each) for each in operands], step)
            case sign, *operands:
                return OPERATIONS[sign](*map(of, operands))

    def _each(self, low, high):
        for number in range(low, high):
            self._spend()
            yield number

    def _spend(self):
        self.fuel -= 1
        if self.fuel < 0:
            raise OutOfFuelError

    def _admits(self, procedure, arguments):
        return all(self.value(clause.value, arguments) for clause in procedure.requires)

    def _call(self, procedure, values, step):
        arguments = dict(zip(procedure.parameters, values, strict=True))
        if step and not self._depth and not self._admits(procedure, arguments):
            self.broken.add(step.line)
        self._depth += 1
        result = self._result(procedure, arguments)
        self._depth -= 1
        return result

    def _result(self, procedure, arguments):
        state = arguments | {"old": arguments}
        self._steps(procedure.body, state)
        return state["result"]

    def _steps(self, steps, state):
        """The keyword of the jump that left them, if one did."""
        for step in steps:
            if jump := self._step(step, state):
                return jump
        return None

    def _step(self, step, state):
        match step.word:
            case ":=":
                self._assign(step, state)
            case "assert":
                self.check(step, state)
            case "if":
                taken = step.body if self.value(step.value, state, step) else step.otherwise
                return self._steps(taken, state)
            case "repeat":
                return self._steps(step.body * step.value, state)
            case "while":
                return self._loop(step, state)
            case "return":
                state["result"] = self.value(step.value, state, step)
                return "return"
            case "break" | "continue":
                return step.word
        return None

    def _assign(self, step, state):
        indices = [None if isinstance(t, str) else self.value(t[2], state) for t in step.targets]
        values = [self.value(each, state, step) for each in step.value]
        for target, index, value in zip(step.targets, indices, values, strict=True):
            if index is None:
                state[target] = value
            else:
                state[target[1]] = state[target[1]].updated({index: value})

    def _loop(self, loop, state):
        invariants = [each for each in loop.clauses if each.word == "invariant"]
        measures = [each for each in loop.clauses if each.word == "decreases" and not self._depth]
        while True:
            for clause in invariants:
                self.check(clause, state)
            if not self.value(loop.value, state, loop):
                return None
            self._spend()
            before = [self.value(clause.value, state) for clause in measures]
            jump = self._steps(loop.body, state)
            if jump in ("break", "return"):
                return "return" if jump == "return" else None
            for clause, was in zip(measures, before, strict=True):
                if not (was >= 0 and self.value(clause.value, state) < was):
                    self.broken.add(clause.line)


# The text.

ARRAYS = [
    Array(0),
    Array(1).updated({0: 3, 1: 0, 2: -1, 3: 2}),
    Array(5).updated({-1: 2, 0: -2, 1: 1, 2: 1, 4: 0}),
]


def grid(names, numbers):
    ranges = [ARRAYS if name == "a" else numbers for name in names]
    return [dict(zip(names, values, strict=True)) for values in itertools.product(*ranges)]


def written(expression):
    def operand(part):
        is_tight = part[0] in ("at", "old", "call") if isinstance(part, tuple) else True
        text = written(part)
        return text if is_tight and not text.startswith("-") else f"({text})"

    match expression:
        case bool():
            return str(expression).lower()
        case int() | str():
            return str(expression)
        case list():
            return ", ".join(map(written, expression))
        case "at", array, index:
            return f"{written(array)}[{written(index)}]"
        case "old", part:
            return f"old({written(part)})"
        case "call", name, *operands:
            return f"{name}({written(operands)})"
        case "not", part:
            return f"not {operand(part)}"
        case "if", test, then, otherwise:
            return f"if {operand(test)} then {operand(then)} else {operand(otherwise)}"
        case "forall" | "exists" as word, low, high, body:
            sign = "->" if word == "forall" else "and"
            return f"{word} k. {operand(low)} <= k < {operand(high)} {sign} {operand(body)}"
        case sign, left, right:
            return f"{operand(left)} {sign} {operand(right)}"


class Program:
    """`claims` gives each claim's line its keyword or `call`, and its procedure or its goal."""

    def __init__(self, procedures, goals=()):
        self.procedures = procedures
        self.claims = {}
        self._lines = ["assume integers"]
        for name, procedure in procedures.items():
            head = f"procedure {name}({written(procedure.parameters)})"
            self._block(name, 0, head, procedure.requires + procedure.ensures, procedure.body)
        for goal in goals:
            self._write(goal, 0, goal)
        self.text = "\n".join(self._lines) + "\n"

    def inputs_of(self, line):
        owner = self.claims[line][1]
        if isinstance(owner, str):
            return self.procedures[owner].parameters
        return [name for name in ("x", "n", "a") if name in parts(owner.value)]

    def has_loops(self, line):
        """Whether the procedure or the goal that has this line loops, or calls what does."""
        owner = self.claims[line][1]
        waiting = [owner] if isinstance(owner, str) else callees(owner.value)
        while waiting:
            for step in walk(self.procedures[waiting.pop()].body):
                if step.word == "while":
                    return True
                waiting += callees(step.value)
        return False

    def broken_by(self, line, inputs, fuel):
        """The lines that one run breaks, of the procedure or the goal that has this line."""
        owner, run = self.claims[line][1], Run(self.procedures, fuel)
        if isinstance(owner, str):
            return run.start(owner, inputs).broken
        with suppress(OutOfFuelError):
            run.check(owner, inputs)
        return run.broken

    def broken_on_a_grid(self):
        """For each line that some small inputs break, such inputs."""
        found = {}
        for line in {owner: line for line, (_, owner) in self.claims.items()}.values():
            for inputs in grid(self.inputs_of(line), range(-2, 6)):
                found = dict.fromkeys(self.broken_by(line, inputs, fuel=40), inputs) | found
        return found

    def _block(self, owner, depth, head, clauses, steps):
        margin = "  " * depth
        self._lines.append(margin + head + " {" * (not clauses))
        for clause in clauses:
            self._write(owner, depth + 1, clause)
        self._lines += [margin + "{"] * bool(clauses)
        for step in steps:
            self._write(owner, depth + 1, step)
        self._lines.append(margin + "}")

    def _write(self, owner, depth, step):
        step.line = len(self._lines) + 1
        if step.word in ("ensures", "invariant", "decreases", "assert", "goal"):
            self.claims[step.line] = (step.word, owner)
        elif any(self.procedures[name].requires for name in callees(step.value)):
            self.claims[step.line] = ("call", owner)
        words = [
            written(step.targets),
            step.word,
            "" if step.value is None else written(step.value),
        ]
        text = " ".join(words).strip()
        if step.word not in ("if", "while", "repeat"):
            self._lines.append("  " * depth + text)
            return
        self._block(owner, depth, text, step.clauses, step.body)
        if step.otherwise:
            self._lines.pop()
            self._block(owner, depth, "} else", [], step.otherwise)
