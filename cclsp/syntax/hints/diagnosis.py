"""One message for each statement that does not parse, with a fix where one is certain."""

from collections.abc import Container, Iterator
from typing import Final

from cclsp.logic.budget import Budget
from cclsp.source.diagnostics import (
    LIMIT_EXCEEDED,
    SYNTAX_ERROR,
    Diagnostic,
    Edit,
    Fix,
    apply_edits,
)
from cclsp.source.positions import Span
from cclsp.syntax.changes import shared_ends
from cclsp.syntax.hints import (
    array_hints,
    contract_hints,
    latex,
    notation,
    openings,
    procedure_hints,
    punctuation,
    quantifier_hints,
    type_hints,
)
from cclsp.syntax.hints.error_context import ErrorContext
from cclsp.syntax.hints.hint import GUESS, SURE, Hint
from cclsp.syntax.hints.prose import is_formal
from cclsp.syntax.limits import MOST_LISTED, MOST_TOKENS, TOO_DEEP
from cclsp.syntax.parser import nests_too_deeply, parse
from cclsp.syntax.shapes import OVERSIZED
from cclsp.syntax.spellings import DECREASES, PROBLEM, REQUIRES
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tree import Compound, SyntaxTree

# Trying a fix parses the statement again, and an editor asks after every keystroke.
_MOST_TOKENS_TRIED: Final = 30_000
# Each round fixes one kind of mistake, all through the statement.
_MOST_ROUNDS: Final = 12
_STAND_IN: Final = "goal "


def syntax_errors(
    tree: SyntaxTree, known: dict[Statement, list[Diagnostic]], budget: Budget, thorough: bool
) -> dict[Statement, Diagnostic | None]:
    """The error of each statement that is malformed, or whose error is `known` already.

    Unless `thorough`, it is None for all but one more than a file may list.
    """
    diagnoser = Diagnoser(budget, thorough)
    broken = sorted({*tree.malformed, *known}, key=lambda each: each.first)
    errors: dict[Statement, Diagnostic | None] = dict.fromkeys(broken)
    for each in broken if thorough else broken[: MOST_LISTED + 1]:
        if each in known:
            errors[each] = known[each][0]
        elif each.parses():
            errors[each] = procedure_hints.mismatch(each, tree.unpaired[each])
        else:
            errors[each] = diagnoser.diagnose(each)
    return errors


def brace_errors(tree: SyntaxTree, broken: Container[Statement]) -> list[Diagnostic]:
    """The errors for the braces of blocks. A line that is `broken` has its message already."""
    message = "This `}` closes no `problem`.\nUntil it does, nothing before it is checked."
    errors = [
        Diagnostic(SYNTAX_ERROR, message, each.span) for each in tree.unopened[: MOST_LISTED + 1]
    ]
    for problem in reversed(tree.unclosed[: MOST_LISTED + 1]):
        culprit = _outdented(problem, broken) if len(tree.unclosed) == 1 else problem.head
        if culprit not in broken:
            message = "This `problem` is never closed: expected `}`."
            message += (
                f"\nUntil it is, nothing is checked from line {tree.unclosed[0].head.line} on."
            )
            errors.append(Diagnostic(SYNTAX_ERROR, message, culprit.span))
    return errors


def _outdented(unclosed: Compound, broken: Container[Statement]) -> Statement:
    """The block that took the `}` of the one around it, if the indentation shows one."""
    for inner in unclosed.body:
        if isinstance(inner, Compound) and inner.head.kind == PROBLEM and inner.head not in broken:
            closer, tokens = inner.closer, inner.head.tokens
            if closer is not None and tokens.starts_line(closer.first):
                outer = tokens.indent(unclosed.head.first)
                if tokens.indent(closer.first) == outer < tokens.indent(inner.head.first):
                    return inner.head
    return unclosed.head


def _hints(context: ErrorContext) -> Iterator[Hint]:
    """The hints that apply to a syntax error, the likeliest first."""
    yield from contract_hints.contract_hints(context)
    if context.statement.is_step():
        yield from procedure_hints.update_hints(context)
        yield from procedure_hints.compiler_hints(context)
    yield from notation.comment_hints(context)
    if context.statement.header != NO_TOKEN:
        yield from procedure_hints.procedure_hints(context)
    yield from latex.latex_hints(context.statement)
    if context.token == context.statement.first and context.written(context.token) == "(":
        # SMT-LIB has reserved words of ours in it, but they are not the trouble.
        yield from openings.first_word_hints(context)
    yield from notation.reserved_hints(context)
    if context.token == context.statement.first:
        yield from openings.first_word_hints(context)
    yield from notation.word_hints(context)
    yield from type_hints.typed_quantifier_hints(context)
    yield from quantifier_hints.quantifier_hints(context)
    yield from openings.heading_hints(context)
    yield from array_hints.array_hints(context)
    yield from notation.sign_hints(context)
    yield from punctuation.separator_hints(context)
    yield from punctuation.bracket_hints(context)
    yield Hint(*context.plain_complaint())


class Diagnoser:
    """Chooses the hint for a syntax error, and tries each of its fixes before it is offered.

    A fix is certain only if the statement then parses. With `stepwise`, it need only be a sure step
    that way: the caller goes on from there, and must take back what leads nowhere.
    """

    def __init__(self, budget: Budget, thorough: bool, stepwise: bool = False) -> None:
        self._stepwise = stepwise
        self._budget = budget
        self._most_tokens = MOST_TOKENS if thorough else _MOST_TOKENS_TRIED

    def diagnose(self, statement: Statement) -> Diagnostic:
        """The error of a statement that does not parse."""
        self._budget.checkpoint()
        if statement.shape.stuck_at == OVERSIZED:
            message = TOO_DEEP
            if statement.end - statement.first > MOST_TOKENS and not nests_too_deeply(
                statement.token_kinds()
            ):
                message = (
                    f"This statement has more than {MOST_TOKENS:,} words and signs, the limit."
                )
            return Diagnostic(LIMIT_EXCEEDED, message, statement.keyword_span)
        found = self._likeliest(statement)
        if not found.fixes and openings.is_bare(statement):
            # No keyword would save it. If it is meant as a formula, say what else is wrong.
            inner = self.as_formula(statement)
            if inner is not None and is_formal(statement.tokens, statement.first, statement.end):
                return inner
        return found

    def as_formula(self, statement: Statement) -> Diagnostic | None:
        """What would be wrong with a bare formula, if it had its keyword."""
        start, trial = statement.span.start, self._with_keyword(statement)
        if trial.parses() or trial.shape.stuck_at == OVERSIZED:
            return None
        found = self._likeliest(trial)

        def moved(span: Span) -> Span:
            return Span(*(start + max(offset - len(_STAND_IN), 0) for offset in span))

        fixes = tuple(
            Fix(
                title, tuple(Edit(moved(span), new) for span, new in edits), sure and self._stepwise
            )
            for title, edits, sure in found.fixes
        )
        message = found.message.replace(f" after `{_STAND_IN.strip()}`", "")
        span = moved(found.span) if found.span.start >= len(_STAND_IN) else statement.span
        return found._replace(message=message, span=span, fixes=fixes)

    def is_formula(self, statement: Statement) -> bool:
        """Whether a keyword is all that a statement needs in order to parse."""
        return self._with_keyword(statement).parses()

    def _with_keyword(self, statement: Statement) -> Statement:
        text = _STAND_IN + statement.tokens.text[slice(*statement.span)]
        return parse(text, self._budget).statements[0]

    def _likeliest(self, statement: Statement) -> Diagnostic:
        for hint in _hints(ErrorContext(statement)):
            if hint.doubt == SURE and hint.is_choice:
                fixes = hint.fixes
                break
            tried = (self._completed(statement, fix) for fix in hint.fixes)
            fixes = tuple(fix for fix in tried if fix is not None)
            if fixes or hint.doubt != GUESS:
                break
        is_certain = _is_certain(hint) and (bool(fixes) or self._stepwise)
        if not fixes and hint.doubt == SURE:
            fixes = hint.fixes
        if is_certain:
            fixes = tuple(fix._replace(certain=True) for fix in fixes)
        return Diagnostic(SYNTAX_ERROR, hint.message, hint.span, (), fixes)

    def _completed(self, statement: Statement, fix: Fix) -> Fix | None:
        """The fix, with whatever else it takes to make the statement parse."""
        if statement.end - statement.first > self._most_tokens:
            return None
        start, end = statement.span
        old = statement.tokens.text[start:end]
        edits = [Edit(Span(a - start, b - start), text) for (a, b), text in fix.edits]
        fixed = apply_edits(old, edits)
        new = self._autofixed(fixed, statement)
        if new is None or new == fixed:
            return None if new is None else fix
        if any(
            new.count(text.strip()) < fixed.count(text.strip()) for _, text in edits if text.strip()
        ):
            return None  # Fixing the rest would undo what the title says.
        head, tail = shared_ends(old, new)
        edit = Edit(Span(start + head, start + len(old) - tail), new[head : len(new) - tail])
        return Fix(f"{fix.title}, and mend the rest of the statement", (edit,))

    def _autofixed(self, text: str, original: Statement) -> str | None:
        before = "procedure p {\n" if original.is_step() else ""
        follower = original.tokens.kinds[original.end : original.end + 1]
        is_before_clause = any(REQUIRES <= kind <= DECREASES for kind in follower)
        after = "\ninvariant true" if is_before_clause else ""  # A head then needs no `{`.
        text = before + text + after
        for _ in range(_MOST_ROUNDS):
            statements = parse(text, self._budget).statements
            broken = next((each for each in statements if not each.parses()), None)
            if broken is None:
                return text.removeprefix(before).removesuffix(after)
            if broken.shape.stuck_at <= 0:
                break
            hint = next(_hints(ErrorContext(broken)))
            if not _is_certain(hint):
                break
            text = apply_edits(text, hint.fixes[0].edits)
        return None


def _is_certain(hint: Hint) -> bool:
    return len(hint.fixes) == 1 and not hint.is_choice
