"""Names that may be meant as built-ins or keywords: `Cons(a, b)`, `True`, `read(write(…), i)`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.logic.symbols import BOOL
from cclsp.program.binding import FREE, Bindings
from cclsp.program.checks.look_alikes import ARITIES, SYNONYMS
from cclsp.program.left_out import LeftOut
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, Diagnostic, Edit, Fix
from cclsp.syntax import shapes
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.roles import FORMULA
from cclsp.syntax.characters import quoted
from cclsp.syntax.hints.hint import replacement
from cclsp.syntax.shapes import Node
from cclsp.syntax.statements import Statement

_NOTATIONS: Final = {shapes.READ: "select", shapes.WRITE: "store", shapes.LIST: "cons"}
# The built-ins that an axiom relates each one to.
_PARTNERS: Final = {
    "select": {"store"},
    "store": {"select"},
    "car": {"cons", "atom"},
    "cdr": {"cons", "atom"},
    "cons": {"car", "cdr", "atom"},
}
# Each error has the same two fixes, which cover the whole file.
_MOST_LISTED: Final = 100
_MOST_NAMED: Final = 4


class _Use(NamedTuple):
    statement: Statement
    node: Node
    name: str
    meant: str  # the built-in or keyword that its arguments and its place fit

    @property
    def token(self) -> int:
        return self.statement.first + self.node.first


def refuse_ambiguous_names(bindings: Bindings, left_out: LeftOut) -> None:
    """Leave out each statement with a name that may be meant as a built-in or a keyword."""
    uses = [use for each in bindings.tree.statements for use in _uses(each, bindings)]
    miscased = [use for use in uses if use.name != use.meant == use.name.lower()]
    foreign = [use for use in uses if use.name.lower() != use.meant]
    # An axiom gives a name its meaning. With none, a model would hold only for want of one.
    own = {
        use.name
        for use in foreign
        if use.statement.kind == kinds.ASSUME and kinds.FORALL in use.statement.token_kinds()
    }
    foreign = [use for use in foreign if use.name not in own]
    unaxiomed = list(_beside_partners(foreign, uses, bindings))
    _refuse(miscased, miscased, bindings, left_out)
    _refuse(unaxiomed, foreign, bindings, left_out)


def _uses(statement: Statement, bindings: Bindings) -> Iterator[_Use]:
    tokens, roles = statement.tokens, bindings.roles()
    for node in statement.shape.nodes:
        first, last = statement.first + node.first, statement.first + node.last
        if node.form in _NOTATIONS:
            yield _Use(statement, node, _NOTATIONS[node.form], _NOTATIONS[node.form])
        if node.form not in (shapes.APPLICATION, shapes.POWER) or bindings.binder(first) != FREE:
            continue
        name = tokens.name(first)
        meant = SYNONYMS.get(name.lower(), name.lower())
        if node.operands in ARITIES.get(meant, ()):
            is_formula = meant not in kinds.BUILT_INS or kinds.BUILT_INS[meant].sort == BOOL
            # With a formula for an argument, `NOT(a = b)` can only be the keyword.
            if is_formula == (roles.place(statement, first, last) == FORMULA) and not (
                is_formula
                and any(kinds.IFF <= k <= kinds.AT_LEAST for k in tokens.kinds[first:last])
            ):
                yield _Use(statement, node, name, meant)


def _beside_partners(foreign: list[_Use], uses: list[_Use], bindings: Bindings) -> Iterator[_Use]:
    """The uses in an `expect sat` that sees something to which an axiom would relate them."""
    claimed, stated = defaultdict(set), defaultdict(set)
    for use in uses:
        claimed[use.statement].add(use.meant)
        if not use.statement.is_claim():
            stated[use.meant].add(use.statement.block)
    for use in foreign:
        statement = use.statement
        if statement.kind_at(statement.first + 1) != kinds.SAT:
            continue
        is_rewritten = use.name.lower() == "write" and statement.tokens.uses(use.token) > 1
        if is_rewritten or any(
            partner in claimed[statement]
            or any(bindings.sees(statement.block, block) for block in stated[partner])
            for partner in _PARTNERS[use.meant]
        ):
            yield use


def _refuse(
    doubted: list[_Use], renamed: list[_Use], bindings: Bindings, left_out: LeftOut
) -> None:
    tokens = bindings.tokens
    firsts: dict[Statement, _Use] = {}
    for use in sorted(doubted, key=lambda use: use.token):
        firsts.setdefault(use.statement, use)
    if not firsts:
        return
    taken, own = set(tokens.words), {}
    for name in dict.fromkeys(use.name for use in sorted(renamed, key=lambda use: use.token)):
        own[name] = f"my_{name}"
        while own[name] in taken:
            own[name] += "'"
    renamings = tuple(
        Edit(tokens.span(token), own[tokens.name(token)])
        for token, kind in enumerate(tokens.kinds)
        if kind == kinds.NAME and tokens.name(token) in own and bindings.binder(token) == FREE
    )
    meant = {use.name: use.meant for use in renamed}
    fixes = (
        Fix(
            "Write " + _listed([f"`{meant[name]}` for `{name}`" for name in own]),
            tuple(edit for use in renamed for edit in _as_ours(use)),
        ),
        Fix(
            f"Keep your own meaning: write {_listed([f'`{new}`' for new in own.values()])}",
            renamings,
        ),
    )
    for count, use in enumerate(firsts.values()):
        error = Diagnostic(AMBIGUOUS_NOTATION, _message(use), tokens.span(use.token), (), fixes)
        left_out.add(use.statement, error if count < _MOST_LISTED else None)


def _listed(items: list[str]) -> str:
    return ", ".join(items[:_MOST_NAMED]) + ", …" * (len(items) > _MOST_NAMED)


def _as_ours(use: _Use) -> list[Edit]:
    tokens = use.statement.tokens
    if use.meant not in ("and", "or"):
        return [Edit(tokens.span(use.token), use.meant)]
    edits = [Edit(tokens.span(use.token), "")]
    for comma in (use.statement.first + each for each in use.node.own):
        if tokens.kind(comma) == kinds.COMMA:
            edits.append(replacement(tokens, comma, comma, use.meant))
    return edits


def _message(use: _Use) -> str:
    what = "built-in" if use.meant in kinds.BUILT_INS else "keyword"
    message = f"{quoted(use.name)} may be the {what} `{use.meant}`, or a name of your own."
    return f"{message}\nAs it is written, nothing is known about it."
