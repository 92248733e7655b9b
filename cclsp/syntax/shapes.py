# Compiled by mypyc.
"""What parsing gives: the structure of a sequence of token kinds.

A shape holds no names and no offsets, so `assume a = f(b)` and `assume x = g(y)` share one.
"""

from typing import Final, final

from mypy_extensions import i64, mypyc_attr

# The forms of node, each named as the rule of the grammar that builds it.
APPLICATION: Final = 0  # a name, with or without arguments
POWER: Final = 1
NUMBER: Final = 2  # with or without a `-`
LIST: Final = 3
READ: Final = 4  # `a[i]`
WRITE: Final = 5  # `a[i := v]`
OPERATION: Final = 6  # It has one operand, as in `-x`, or two.
CONDITIONAL: Final = 7
GROUP: Final = 8
TARGET: Final = 9  # what a step assigns, or a parameter of a procedure. Indices are its operands.
TRUTH: Final = 10  # From here on, each is a formula.
COMPARISON: Final = 11
DISTINCTION: Final = 12
NEGATION: Final = 13  # From here on, the operands are formulas too.
CONJUNCTION: Final = 14
DISJUNCTION: Final = 15
IMPLICATION: Final = 16
EQUIVALENCE: Final = 17
QUANTIFIER: Final = 18

# In place of the token at which a statement is stuck.
PARSED: Final = -1
OVERSIZED: Final = -2  # past a limit, so never given to the parser

_NOTHING: Final[frozenset[int]] = frozenset()


@final
@mypyc_attr(acyclic=True)
class Node:
    """A term or formula as written. Its tokens are counted from the start of the statement.

    `own` lists those that belong to no operand: its name, operators, brackets and commas.
    """

    def __init__(
        self, form: i64, operands: i64, first: i64, last: i64, own: tuple[int, ...]
    ) -> None:
        self.form: Final = form
        self.operands: Final = operands
        self.first: Final = first
        self.last: Final = last
        self.own: Final = own
        self.anchor: Final[i64] = own[0]  # No other node has it, so facts are kept under it.


@final
class Shape:
    """A statement's nodes, operands first, so that nothing needs to recurse.

    If it does not parse, `stuck_at` is the first token that cannot come where it does (the number
    of tokens, if they end too soon), and `expected` has the kinds that could.
    """

    def __init__(
        self, nodes: list[Node], stuck_at: i64 = PARSED, expected: frozenset[int] = _NOTHING
    ) -> None:
        self.nodes: Final = tuple(nodes)
        self.stuck_at: Final = stuck_at
        self.expected: Final = expected
        roots: list[Node] = []
        for node in nodes:
            for _ in range(node.operands):
                roots.pop()
            roots.append(node)
        # The nodes that are operands of none. Only a procedure's lines have several, or targets.
        self.roots: Final = tuple(roots)
        self.targets: Final = tuple([node for node in roots if node.form == TARGET])
