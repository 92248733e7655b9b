"""What each block says that its signs mean, and the statements that do not fit that."""

from typing import Final

from cclsp.logic.numbers import INTEGERS, MEANINGS, REALS, UNINTERPRETED
from cclsp.program.binding import FREE, Bindings, Definition
from cclsp.program.checks.misuses import misuse, where
from cclsp.program.left_out import LeftOut
from cclsp.program.model import Block
from cclsp.source.diagnostics import AMBIGUOUS_NOTATION, Diagnostic, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.characters import quoted
from cclsp.syntax.statements import NO_TOKEN, Statement

# For a meaning: the kind of token that it has no place for, and why.
_UNFIT: Final = {
    INTEGERS: (kinds.DECIMAL, "integers have no decimals"),
    REALS: (kinds.REMAINDER, "reals have no remainder"),
}
_NEAR_MISSES: Final = {
    **dict.fromkeys(("integers", "integer", "ints", "int", "intergers", "ℤ"), INTEGERS),
    **dict.fromkeys(("reals", "real", "ℝ"), REALS),
    **dict.fromkeys(("uninterpreted", "uninterpretted"), UNINTERPRETED),
}
_ARITHMETIC: Final = (*kinds.OPERATORS, *range(kinds.LESS, kinds.AT_LEAST + 1), *kinds.NUMERALS)


def settle_meanings(
    bindings: Bindings, blocks: list[Block], lets: list[Definition], left_out: LeftOut
) -> None:
    """Give each block its meaning, and leave out what does not fit. `lets` has callees first."""
    words = _NEAR_MISSES.keys() & map(str.lower, bindings.tokens.words)
    if words:
        _refuse_near_misses(bindings, words, left_out)
    if not words.isdisjoint(MEANINGS):
        _Meanings(bindings, blocks, left_out).settle(lets)


class _Meanings:
    def __init__(self, bindings: Bindings, blocks: list[Block], left_out: LeftOut) -> None:
        self._bindings = bindings
        self._tokens = bindings.tokens
        self._blocks = blocks
        self._left_out = left_out
        self._words = [NO_TOKEN] * len(blocks)  # by block: the word that gives it its meaning
        self._kinds = [kind for kind, _ in _UNFIT.values() if kind in self._tokens.kinds]
        self._within: dict[tuple[int, int], int] = {}  # by kind and `let`: a token that it has

    def settle(self, lets: list[Definition]) -> None:
        tokens, left_out = self._tokens, self._left_out
        members: list[list[Statement]] = [[] for _ in self._blocks]
        for statement in self._bindings.tree.statements:
            if statement.kind == kinds.ASSUME or statement.is_claim():
                members[statement.block].append(statement)
        for kind in self._kinds:
            for definition in lets:
                if found := self._find(kind, [definition.statement, *definition.steps]):
                    self._within[kind, definition.name] = found[1]
        assumed: list[dict[int, int]] = []  # by block: a token of each kind that its scope assumes
        in_doubt: set[Block | None] = set()
        for block, statements in zip(self._blocks, members, strict=True):
            outer = {} if block.parent is None else assumed[block.parent.index]
            if not self._choose(block, statements, outer) or block.parent in in_doubt:
                in_doubt.add(block)
            assumed.append(outer.copy())
            for statement in statements:
                self._check(statement, [statement])
                if block in in_doubt and statement.is_claim():
                    left_out.add(statement)
                for kind in self._kinds if statement.kind == kinds.ASSUME else []:
                    if not left_out.has(statement) and (found := self._find(kind, [statement])):
                        assumed[-1].setdefault(kind, found[1])
            word = self._words[block.index]
            block.meaning = "" if word == NO_TOKEN else tokens.name(word)
        for definition in lets:
            self._check(definition.statement, [definition.statement, *definition.steps])
            if definition.has_routine and self._blocks[definition.statement.block] in in_doubt:
                left_out.add(definition.statement)

    def _choose(self, block: Block, statements: list[Statement], outer: dict[int, int]) -> bool:
        """Find a block's meaning. False, if it states one that it cannot have."""
        tokens, is_clear = self._tokens, True
        chosen = NO_TOKEN if block.parent is None else self._words[block.parent.index]
        for statement in statements:
            word = self._bindings.meaning_token(statement)
            if word == NO_TOKEN or self._left_out.has(statement):
                continue
            name = tokens.name(word)
            kind, reason = _UNFIT.get(name, (-1, ""))
            if chosen != NO_TOKEN and tokens.name(chosen) != name:
                other = chosen
                message = f"`{name}` is assumed here, but `{tokens.name(other)}`"
                message += f" {where(tokens, other, word)}: the signs can have only one meaning."
                message += "\nTo use both, put each in a `problem` block of its own."
            elif kind in outer:
                other = outer[kind]
                message = f"An assumption around this block uses {self._cited(other, word)},"
                message += f" but {reason}."
            else:
                chosen = word if chosen == NO_TOKEN else chosen
                continue
            note = f"{quoted(tokens.spelling(other))} is here."
            self._left_out.add(statement, misuse(tokens, word, message, other, note).diagnostic)
            is_clear = False
        self._words[block.index] = chosen
        return is_clear

    def _check(self, head: Statement, statements: list[Statement]) -> None:
        """Leave out a statement or a procedure, if it has what its block has no place for."""
        tokens, meaning = self._tokens, self._words[head.block]
        if not self._kinds or meaning == NO_TOKEN or self._left_out.has(head):
            return
        kind, reason = _UNFIT.get(tokens.name(meaning), (-1, ""))
        found = self._find(kind, statements) if kind in self._kinds else None
        if found is None:
            return
        token, cause = found
        subject = f"{quoted(tokens.spelling(token))} has no meaning here"
        if token != cause:
            home = self._bindings.definitions[self._bindings.binder(token)].statement.block
            if self._words[home] == meaning:  # The definition has the message.
                self._left_out.add(head)
                return
            subject = f"{quoted(tokens.name(token))} uses {self._cited(cause, token)}"
        stated = f"`{tokens.name(meaning)}` is assumed"
        message = f"{subject}: {stated} {where(tokens, meaning, token)}, and {reason}."
        error = misuse(tokens, token, message, meaning, f"{stated} here.")
        self._left_out.add(head, error.diagnostic)

    def _find(self, kind: int, statements: list[Statement]) -> tuple[int, int] | None:
        """The first token that is of a kind or names a `let` that has one, and that one."""
        for statement in statements:
            for token in range(statement.after_label(), statement.end):
                if self._tokens.kind(token) == kind:
                    return token, token
                binder = self._bindings.binder(token)
                if binder != token and (kind, binder) in self._within:
                    return token, self._within[kind, binder]
        return None

    def _cited(self, token: int, place: int) -> str:
        return f"{quoted(self._tokens.spelling(token))} {where(self._tokens, token, place)}"


def _refuse_near_misses(bindings: Bindings, words: set[str], left_out: LeftOut) -> None:
    """Leave out `assume ints`, `goal integers` and the like, unless the name has another use."""
    tokens = bindings.tokens
    has_arithmetic = any(kind in tokens.kinds for kind in _ARITHMETIC)
    suspects: dict[str, list[Statement]] = {}
    for statement in bindings.tree.statements:
        if statement.kind != kinds.ASSUME and not statement.is_claim():
            continue
        token = statement.after_label()
        if statement.kind_at(token) != kinds.NAME or tokens.name(token).lower() not in words:
            continue
        name, is_assumed = tokens.name(token), statement.kind == kinds.ASSUME
        is_alone = statement.lone_name() == token
        is_joined = statement.kind_at(token + 1) == kinds.AND and statement.parses()
        may_be_slip = is_assumed and has_arithmetic and (is_alone or is_joined)
        if may_be_slip or (is_alone and name in MEANINGS):
            suspects.setdefault(name, []).append(statement)
    for statements in suspects.values():
        for statement in statements:
            token = statement.after_label()
            is_slip = bindings.meaning_token(statement) == NO_TOKEN and not left_out.has(statement)
            if is_slip and tokens.uses(token) == len(statements) and bindings.binder(token) == FREE:
                left_out.add(statement, _near_miss(statement, token))


def _near_miss(statement: Statement, token: int) -> Diagnostic:
    tokens, name = statement.tokens, statement.tokens.name(token)
    meant, span = _NEAR_MISSES[name.lower()], tokens.span(token)
    edits = [Edit(statement.keyword_span, "assume"), Edit(span, meant)]
    if statement.kind_at(token + 1) == kinds.AND:
        edits.append(Edit(Span(span.end, tokens.end(token + 1)), "; assume"))
    own = f"my_{meant}"
    while own in tokens.words:
        own += "'"
    fixes = (
        Fix(f"Write `assume {meant}`", tuple(edits)),
        Fix(f"Keep your own meaning: write `{own}`", (Edit(span, own),)),
    )
    message = f"{quoted(name)} is an ordinary name here, and nothing else uses it."
    message += f"\nTo say what the signs mean, write `assume {meant}` as a statement of its own."
    return Diagnostic(AMBIGUOUS_NOTATION, message, span, (), fixes)
