"""What to say when a statement parses, but uses a name or a formula wrongly."""

from typing import Final

from cclsp.logic.symbols import BOOL, VALUE
from cclsp.program.checks.expected_sorts import ExpectedSorts
from cclsp.source.diagnostics import SYMBOL_MISUSE, SYNTAX_ERROR, Diagnostic, Edit, Fix, Related
from cclsp.source.positions import Span
from cclsp.syntax import shapes
from cclsp.syntax.characters import quoted
from cclsp.syntax.shapes import Node
from cclsp.syntax.spellings import (
    ASSUME,
    EQUAL,
    EXPECT,
    FALSE,
    GOAL,
    KEYWORDS,
    LET,
    PROBLEM,
    PROCEDURE,
    UNEQUAL,
)
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tokens import Tokens
from cclsp.theories.registry import meaning_of

SORTS: Final = {BOOL: "a formula", VALUE: "a term"}


class Broken(Exception):
    """The error of a statement with no meaning. It has no diagnostic if its cause has one."""

    def __init__(self, diagnostic: Diagnostic | None) -> None:
        super().__init__()
        self.diagnostic = diagnostic


def redefined_built_in(tokens: Tokens, name: int) -> Broken:
    return misuse(tokens, name, f"{_name(tokens, name)} is built in: choose another name.")


def listed_twice(tokens: Tokens, name: int, other: int) -> Broken:
    message = f"{_name(tokens, name)} is listed twice."
    return misuse(tokens, name, message, other, "It is listed here too.")


def wrong_count(statement: Statement, node: Node, arity: int, definition: int) -> Broken:
    tokens, token = statement.tokens, statement.first + node.first
    message = f"{_name(tokens, token)} takes {_arguments(arity)}, but has {node.operands or 'none'}"
    return misuse(tokens, token, f"{message} here.{_usage(tokens.name(token))}", definition)


def _usage(name: str) -> str:
    """What a built-in does, which shows what its arguments are."""
    meaning = meaning_of(name)
    return "" if meaning is None else f"\n`{name}` {meaning.summary}: `{meaning.axioms[0].text}`."


def two_arities(statement: Statement, node: Node, other: int, arity: int) -> Broken:
    tokens, token = statement.tokens, statement.first + node.first
    name = _name(tokens, token)
    message = f"{name} has {_arguments(node.operands)} here, but {_arguments(arity)}"
    message += f" {where(tokens, other, token)}.{_apart(statement, other)}"
    return misuse(tokens, token, message, other, f"{name} has {_arguments(arity)} here.")


def two_sorts(statement: Statement, node: Node, expected: int, head: int, other: int) -> Broken:
    tokens, token = statement.tokens, statement.first + node.first
    roles = SORTS
    if node.operands and head == token:
        roles = {BOOL: "a predicate", VALUE: "a function"}
    name, here, there = _name(tokens, head), roles[expected], roles[1 - expected]
    through = "" if head == token else f" (through {_name(tokens, token)})"
    message = f"{name} is used as {here} here{through}, but as {there}"
    message += f" {where(tokens, other, token)}."
    message += _apart(statement, other) or _advice(statement, node, expected)
    return misuse(tokens, token, message, other, f"{name} is used as {there} here.")


def wrong_sort(statement: Statement, node: Node, sort: int, definition: int) -> Broken:
    """The error for a built-in or a `let` in a place for the other sort."""
    message = _out_of_place(statement, node, sort)
    return misuse(statement.tokens, statement.first + node.first, message, definition)


def power_of_formula(statement: Statement, node: Node, definition: int) -> Broken:
    tokens, token = statement.tokens, statement.first + node.first
    message = f"{_name(tokens, token)} takes a formula, and only a function of terms has powers."
    return misuse(tokens, token, message, definition)


def applied_local(statement: Statement, node: Node, definition: int, role: str) -> Broken:
    tokens, token = statement.tokens, statement.first + node.first
    message = f"{_name(tokens, token)} is {role}, so it cannot take arguments."
    return misuse(tokens, token, message, definition)


def misplaced(statement: Statement, node: Node, sorts: ExpectedSorts) -> Broken:
    """The error for a node whose form is a term's in a formula's place, or the other way round."""
    tokens, span = statement.tokens, statement.node_span(node)
    expected = sorts.on(statement, node)
    if node.form == shapes.LIST and expected == BOOL:
        edits = [
            Edit(tokens.span(statement.first + token), bracket)
            for each in statement.shape.nodes
            if each.form == shapes.LIST and each.operands == 1
            if sorts.on(statement, each) == BOOL
            for token, bracket in ((each.first, "("), (each.last, ")"))
        ]
        fixes = (Fix("Use parentheses", tuple(sorted(edits)), True),) if node.operands == 1 else ()
        message = "Square brackets make a list, which is not a formula: use parentheses to group."
        return Broken(Diagnostic(SYNTAX_ERROR, message, span, (), fixes))
    parent = _parent(statement, node)
    if parent is not None and parent.form == shapes.APPLICATION:
        name = statement.first + parent.first
        keyword = tokens.name(name).lower()
        if keyword in KEYWORDS:
            message = f"Keywords are lower case: write `{keyword}`."
            like = tuple(
                Edit(tokens.span(statement.first + each.first), keyword)
                for each in statement.shape.nodes
                if each.form == shapes.APPLICATION and each.operands == 1
                if tokens.word(statement.first + each.first) == tokens.word(name)
            )
            fix = Fix(f"Write `{keyword}`", like, certain=True)
            fixes = (fix,) if keyword == "not" and parent.operands == 1 else ()
            if not fixes:
                message = f"{_name(tokens, name)} is an ordinary name, not the keyword `{keyword}`."
            return Broken(Diagnostic(SYNTAX_ERROR, message, tokens.span(name), (), fixes))
    message = _out_of_place(statement, node, 1 - expected)
    return Broken(Diagnostic(SYNTAX_ERROR, message, span, (), _without_truths(statement, sorts)))


def _without_truths(statement: Statement, sorts: ExpectedSorts) -> tuple[Fix, ...]:
    """The fix that writes `p` for each `p = true` in a statement, and `not p` for `p = false`."""
    tokens, edits, is_certain = statement.tokens, [], True
    forms = {(node.first, node.last): node.form for node in statement.shape.nodes}
    for node in statement.shape.nodes:
        sign = statement.first + node.anchor
        if node.form != shapes.COMPARISON or node.operands != 2 or tokens.kind(sign) > UNEQUAL:
            continue
        left, right = (node.first, node.anchor - 1), (node.anchor + 1, node.last)
        other, truth = (left, sign + 1) if forms[right] == shapes.TRUTH else (right, sign - 1)
        sides = {forms[left], forms[right]}
        if sides in ({shapes.TRUTH, shapes.APPLICATION}, {shapes.TRUTH, shapes.GROUP}):
            first, last = statement.first + other[0], statement.first + other[1]
            is_negated = (tokens.kind(truth) == FALSE) != (tokens.kind(sign) == UNEQUAL)
            # If the name is a term elsewhere, `true` is meant as a value.
            is_certain &= tokens.spelling(first) not in sorts.bindings.roles().terms
            start, end = statement.node_span(node)
            negation = " " * tokens.text[start - 1].isalpha() + "not " * is_negated
            edits.append(Edit(Span(start, tokens.start(first)), negation))
            edits.append(
                Edit(Span(tokens.end(last), end), " " * tokens.text[end : end + 1].isalpha())
            )
    edits = [edit for edit in edits if edit.text or edit.span.start < edit.span.end]
    return (
        (Fix("Write the formula with no `true` or `false`", tuple(edits), is_certain),)
        if edits
        else ()
    )


def _out_of_place(statement: Statement, node: Node, sort: int) -> str:
    start, end = statement.node_span(node)
    written = quoted(statement.tokens.text[start:end])
    message = f"Expected {SORTS[1 - sort]}, but {written} is {SORTS[sort]}."
    return message + _advice(statement, node, 1 - sort)


def _advice(statement: Statement, node: Node, expected: int) -> str:
    if expected == BOOL:
        if node.form == shapes.CONDITIONAL:
            return "\n`if` chooses between terms. For formulas, write `(c -> p) and (not c -> q)`."
        return "\nTo say something about a term, compare it with `=` or `!=`."
    parent = _parent(statement, node)
    if parent is None:
        return ""
    if parent.form in (shapes.READ, shapes.WRITE):
        if parent.form == shapes.READ and node.form >= shapes.COMPARISON:
            return "\nTo write `v` at `i`, write `a[i := v]`."
        return "\nArrays, their indices and their elements are terms."
    if parent.form == shapes.OPERATION and parent.operands == 1:
        return "\n`-` is the minus of numbers: to negate a formula, write `not`."
    if parent.form == shapes.CONDITIONAL:
        return "\n`if` chooses between terms. For formulas, write `(c -> p) and (not c -> q)`."
    if statement.kind_at(statement.first + parent.anchor) not in (EQUAL, UNEQUAL):
        return ""
    if node.form == shapes.TRUTH:
        return "\nWrite `p` for `p = true`, and `not p` for `p = false`."
    return "\n`=` and `!=` compare terms. Between formulas, use `<->`."


def _apart(statement: Statement, other: int) -> str:
    """Advice for two claims that disagree, since they may be exercises that share only a file."""
    if not statement.is_claim() or statement.kind_at(other) >= 0:
        return ""
    kinds = statement.tokens.kinds
    start = max(kinds.rfind(GOAL, 0, other), kinds.rfind(EXPECT, 0, other))
    if start < 0 or any(
        kinds.find(kind, start, other) >= 0 for kind in (ASSUME, LET, PROCEDURE, PROBLEM)
    ):
        return ""
    return "\nIf these claims are separate exercises, put each in a `problem` block of its own."


def _parent(statement: Statement, node: Node) -> Node | None:
    """The node that has this one as an operand, with or without parentheses."""
    nodes = statement.shape.nodes
    around = (
        each
        for each in nodes[nodes.index(node) + 1 :]
        if each.first <= node.first and each.form != shapes.GROUP
    )
    return next(around, None)


def misuse(
    tokens: Tokens, token: int, message: str, other: int = NO_TOKEN, note: str = ""
) -> Broken:
    related: tuple[Related, ...] = ()
    if other != NO_TOKEN:
        related = (Related(note or f"{_name(tokens, other)} is defined here.", tokens.span(other)),)
    return Broken(Diagnostic(SYMBOL_MISUSE, message, tokens.span(token), related))


def _name(tokens: Tokens, token: int) -> str:
    return quoted(tokens.name(token))


def _arguments(count: int) -> str:
    return {0: "no arguments", 1: "1 argument"}.get(count, f"{count:,} arguments")


def where(tokens: Tokens, other: int, token: int) -> str:
    line = tokens.line(other)
    return "elsewhere on this line" if line == tokens.line(token) else f"on line {line}"
