"""Lark's parser, given kinds of token, and its trees made into shapes."""

from functools import lru_cache
from typing import Final

from lark import Token, Tree, UnexpectedToken

from cclsp.logic.budget import Budget
from cclsp.syntax import shapes
from cclsp.syntax.grammar import load_parser
from cclsp.syntax.shapes import Node, Shape
from cclsp.syntax.spellings import TERMINALS

_PARSER: Final = load_parser()
_TOKENS: Final = {kind: Token(name, "") for kind, (name, _) in TERMINALS.items()}
_LONGEST_KEPT: Final = 64  # in tokens, and as many are parsed between two checkpoints


def parse_kinds(kinds: bytes, rule: str, budget: Budget) -> Shape:
    """Parse by a rule of the grammar. Short sequences recur in every file, and are parsed once."""
    return _parse_short(kinds, rule) if len(kinds) <= _LONGEST_KEPT else _parse(kinds, rule, budget)


@lru_cache(maxsize=4096)
def _parse_short(kinds: bytes, rule: str) -> Shape:
    return _parse(kinds, rule, Budget())


def _parse(kinds: bytes, rule: str, budget: Budget) -> Shape:
    parser = _PARSER.parse_interactive(start=rule)
    place = 0
    try:
        for kind in kinds:
            parser.feed_token(_TOKENS[kind])
            place += 1
            if place % _LONGEST_KEPT == 0:
                budget.checkpoint()
        tree = parser.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        expected = [kind for kind, token in _TOKENS.items() if token.type in error.expected]
        return Shape([], place, frozenset(expected))
    return Shape(_nodes(tree, budget))


def _nodes(tree: Tree[Token], budget: Budget) -> list[Node]:
    """A node for each subtree whose rule is a form. The tree has every token, in order."""
    nodes: list[Node] = []
    place = 0
    # For each subtree on the way down: the children to come, its first token and its own tokens.
    path = [(tree, iter(tree.children), place, list[int]())]
    while path:
        tree, children, first, own = path[-1]
        child = next(children, None)
        if isinstance(child, Tree):
            path.append((child, iter(child.children), place, []))
        elif child is not None:
            own.append(place)
            place += 1
            if place % _LONGEST_KEPT == 0:
                budget.checkpoint()
        else:
            path.pop()
            if (form := getattr(shapes, tree.data.upper(), None)) is not None:
                operands = len(tree.children) - len(own)
                is_signed = form == shapes.OPERATION and place == first + 2
                if is_signed and nodes[-1].form == shapes.NUMBER:  # `-1` is one numeral.
                    form, operands, own = nodes.pop().form, 0, [first, first + 1]
                nodes.append(Node(form, operands, first, place - 1, tuple(own)))
    return nodes
