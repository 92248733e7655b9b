"""What to say when the steps of a procedure parse, but have no meaning."""

from cclsp.program.binding import Definition
from cclsp.program.checks.misuses import SORTS, Broken, misuse, where
from cclsp.source.diagnostics import LIMIT_EXCEEDED, SYNTAX_ERROR, Diagnostic
from cclsp.syntax.characters import quoted
from cclsp.syntax.limits import MOST_RUN
from cclsp.syntax.spellings import ENSURES, NAME, REPEAT, REQUIRES, WHILE
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tokens import Tokens


def unassigned(tokens: Tokens, token: int, variable: int, branch: int) -> Broken:
    """The error for an early read. `branch` starts a step that may assign it, or is NO_TOKEN."""
    name = quoted(tokens.name(token))
    if branch == NO_TOKEN:
        message = f"{name} is read here before it is assigned.\nThe procedure assigns it, so it is"
        message += " a variable: to start from a value outside, make it a parameter."
        return misuse(tokens, token, message, variable, f"{name} is assigned here.")
    message = f"{name} is read here, but some path has not assigned it."
    if tokens.kind(branch) == REPEAT and tokens.name(branch + 1) == "0":
        return misuse(tokens, token, message, branch, "This loop never runs.")
    if tokens.kind(branch) in (REPEAT, WHILE):
        note = f"This loop may end before it assigns {name}."
        return misuse(tokens, token, f"{message}\nAssign it before the loop.", branch, note)
    message += "\nAssign it before the `if`, or in every branch."
    return misuse(tokens, token, message, branch, f"{name} is assigned if this branch is taken.")


def no_return(definition: Definition, end: Statement) -> Broken:
    tokens = end.tokens
    message = f"{quoted(tokens.name(definition.name))} can reach its end with no `return`."
    message += "\nA call stands for what it returns, so every path must return something."
    return misuse(tokens, definition.name, message, end.first, "A path ends here.")


def outside_loop(step: Statement) -> Broken:
    message = f"This `{step.tokens.name(step.first)}` is in no `while` or `repeat`."
    message += "\nTo leave the procedure, use `return`."
    return Broken(Diagnostic(SYNTAX_ERROR, message, step.keyword_span))


def not_passed(step: Statement, token: int, variable: int) -> Broken:
    """The error for `result`, or a variable that is no parameter, at the start of a call."""
    tokens, name = step.tokens, quoted(step.tokens.name(token))
    if variable == step.header:
        return misuse(
            tokens, token, "`result` has no value when the call begins, so it has no `old` one."
        )
    if step.kind == REQUIRES:
        message = f"{name} is a variable of the body, and a `requires` sees only the parameters."
    elif step.kind == ENSURES:
        message = f"{name} is a variable of the body, and an `ensures` sees only the parameters"
        message += (
            " and `result`.\nWrite `result` for what is returned, or `assert` it in the body."
        )
    else:
        message = f"{name} is no parameter, so it has no `old` value."
        message += "\n`old(X)` is `X` as it was when the call began."
    return misuse(tokens, token, message, variable, f"{name} is assigned here.")


def two_results(tokens: Tokens, token: int, parameter: int) -> Broken:
    message = "In an `ensures`, `result` is what is returned, but a parameter has that name too."
    message += "\nRename the parameter."
    return misuse(tokens, token, message, parameter, "The parameter is here.")


def two_olds(tokens: Tokens, token: int, definition: int) -> Broken:
    message = "Here `old(X)` is `X` as it was when the call began, but `old` is also defined"
    message += f" {where(tokens, definition, token)}.\nRename that definition."
    return misuse(tokens, token, message, definition)


def no_result_yet(step: Statement, token: int) -> Broken:
    message = f"`result` has no value in this `{step.tokens.name(step.first)}`:"
    message += " nothing is returned yet.\nOnly an `ensures` speaks of what is returned."
    return misuse(step.tokens, token, message)


def two_sorts(tokens: Tokens, token: int, sort: int, other: int) -> Broken:
    """The error for a variable or a `return`, given by its token, that holds both sorts."""
    here, there = SORTS[sort], SORTS[1 - sort]
    place = where(tokens, other, token)
    if tokens.kind(token) == NAME:
        message = f"{quoted(tokens.name(token))} holds {here} here, but {there} {place}."
        message += "\nA variable holds terms or formulas, not both: use two names."
    else:
        message = f"This returns {here}, but the result is {there} {place}."
    return misuse(tokens, token, message, other, f"It is {there} here.")


def uneven(step: Statement, targets: int, values: int) -> Broken:
    message = f"Each side of `:=` must list as many, but the left has {targets:,} and the right"
    message += f" {values:,}.\nSeveral results of one call come as a list: `return [x, y]`."
    return Broken(Diagnostic(SYNTAX_ERROR, message, step.span))


def too_many_rounds(tokens: Tokens, numeral: int) -> Broken:
    message = f"This repeats more than {MOST_RUN:,} times, the limit."
    return Broken(Diagnostic(LIMIT_EXCEEDED, message, tokens.span(numeral)))
