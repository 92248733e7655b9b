"""Running SMT-LIB scripts, here and in Z3, and making random ones."""

import random
import re

import z3

from cclsp.logic.budget import Budget
from cclsp.smtlib.commands import Commands
from cclsp.smtlib.interpreter import Interpreter
from cclsp.smtlib.parsing.scanner import OPEN, Scanner

PRELUDE = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) \
(declare-const p Bool) (declare-const q Bool) (declare-const r Bool) \
(declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun h (Bool) U)
"""

_TOKEN = re.compile(r'\|[^|]*\||"(?:[^"]|"")*"|[()]|[^\s()]+')


class Assertions:
    """The terms that a correct script's commands build."""

    def __init__(self, script=""):
        self._scanner = Scanner()
        self._commands = Commands(self._scanner, Budget, False)
        self.manager = self._commands.signature.manager
        self.run(script)

    def run(self, script):
        self._scanner.load(script)
        while self._scanner.next() == OPEN:
            self._scanner.next()
            self._commands.run(self._scanner.spelling())

    def formulas(self):
        return [each.formula for each in self._commands.context.assertions]


def run_session(*pieces, **settings):
    """The responses without their line ends, and the finished session."""
    responses = []
    session = Interpreter(responses.append, **settings)
    for piece in pieces:
        session.feed(piece)
    session.finish()
    assert all(response.endswith("\n") for response in responses)
    return [response[:-1] for response in responses], session


def respond(*pieces, **settings):
    return run_session(*pieces, **settings)[0]


def ask_z3(script):
    """The words that Z3 prints. It raises if the script has an error."""
    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(context.ref(), script).split()


def parse(text):
    """One S-expression, as nested lists of strings."""
    stack = [[]]
    for token in _TOKEN.findall(re.sub(r"(?m)^ *;.*", "", text)):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    ((expression,),) = stack
    return expression


def unparse(expression):
    return expression if isinstance(expression, str) else f"({' '.join(map(unparse, expression))})"


class RandomTerms:
    """Well-sorted terms with every construct. `ranks` maps a name to its domain and sort."""

    SORTS = ("Bool", "U", "(Pair U Bool)")
    DECLARE_SORTS = "(declare-sort U 0) (declare-sort Pair 2)"

    def __init__(self, seed):
        self.choose = random.Random(seed)

    def term(self, sort, ranks, depth):
        choose = self.choose
        names = [name for name, (_, result) in ranks.items() if result == sort]
        if depth == 0 or choose.random() < 0.1:
            constants = [name for name in names if not ranks[name][0]]
            if sort == "Bool" and choose.random() < 0.1:
                return choose.choice(["true", "false"])
            name = choose.choice(constants)
            return f"(as {name} {sort})" if choose.random() < 0.03 else name
        roll = choose.random()
        if roll < 0.1:
            return self._let(sort, ranks, depth)
        if roll < 0.2:
            head, domain = "ite", ("Bool", sort, sort)
        elif sort != "Bool" or roll < 0.35:
            head = choose.choice(names)
            domain = ranks[head][0]
        else:
            head = choose.choice(["=", "=", "=", "distinct", "not", "and", "or", "or", "=>", "xor"])
            of = choose.choice(self.SORTS) if head in ("=", "distinct") else "Bool"
            domain = [of] * (1 if head == "not" else choose.choice([2, 2, 2, 3, 4]))
        arguments = [self.term(each, ranks, depth - 1) for each in domain]
        return f"({head} {' '.join(arguments)})" if arguments else head

    def variables(self):
        """Two names with sorts. Few names are in use, so they often shadow one another."""
        names = self.choose.sample(["x", "y", "|x y|"], 2)
        return {name: ((), self.choose.choice(self.SORTS)) for name in names}

    def _let(self, sort, ranks, depth):
        bound = self.variables()
        pairs = [f"({name} {self.term(of, ranks, depth - 1)})" for name, (_, of) in bound.items()]
        return f"(let ({' '.join(pairs)}) {self.term(sort, ranks | bound, depth - 1)})"
