"""What could be typed at the cursor."""

from bisect import bisect_left
from typing import Final, NamedTuple

from cclsp.logic.english import counted
from cclsp.logic.numbers import INTEGERS, REALS, UNINTERPRETED
from cclsp.logic.symbols import BOOL, Symbol
from cclsp.program.model import Program
from cclsp.program.names import (
    ABBREVIATION,
    BUILT_IN,
    CONSTANT,
    FUNCTION,
    PARAMETER,
    PREDICATE,
    QUANTIFIED,
    VARIABLE,
    Name,
)
from cclsp.source.positions import Span
from cclsp.syntax import spellings
from cclsp.syntax.statements import NO_TOKEN, Statement
from cclsp.syntax.tokens import bracket_change

KEYWORD: Final = "keyword"
SNIPPET: Final = "snippet"

# With more names than this, only those that match what is typed are offered.
_MOST_NAMES: Final = 1000
_MOST_PLACEHOLDERS: Final = 9


class Completion(NamedTuple):
    """One word to offer. `kind` is KEYWORD, the role of a name, or SNIPPET for a bare template.

    No label has a space in it. An editor keeps its list for as long as a label matches what is
    typed, so such a label would hide the completions of the next word.
    """

    label: str
    kind: str
    detail: str = ""
    template: str | None = None


class Completions(NamedTuple):
    span: Span  # what has been typed of the word
    items: list[Completion]  # the likeliest first
    partial: bool


_STATEMENTS: Final = [
    Completion("assume", KEYWORD, "take a formula for granted"),
    Completion("goal", KEYWORD, "claim that a formula follows"),
    Completion("expect", KEYWORD, "claim that a formula is satisfiable, or not"),
    Completion("let", KEYWORD, "abbreviate a term or formula"),
    Completion("procedure", KEYWORD, "compute a term or formula in steps"),
    Completion("problem", KEYWORD, "start a block"),
    Completion("let…", SNIPPET, "let name(v) := term", "let ${1:name}(${2:v}) := ${3:term}"),
    Completion(
        "procedure…",
        SNIPPET,
        "procedure name(x) { }",
        "procedure ${1:name}(${2:x}) {\n\treturn $0\n}",
    ),
    Completion("problem…", SNIPPET, "problem name { }", "problem ${1:name} {\n\t$0\n}"),
]
_STEPS: Final = [
    Completion("if", KEYWORD, "branch"),
    Completion("return", KEYWORD, "give the result"),
    Completion("repeat", KEYWORD, "run steps a fixed number of times"),
    Completion("while", KEYWORD, "run steps for as long as a formula is true"),
    Completion("assert", KEYWORD, "claim that a formula is true here"),
    Completion("if…", SNIPPET, "if condition { }", "if ${1:condition} {\n\t$0\n}"),
    Completion("repeat…", SNIPPET, "repeat 2 { }", "repeat ${1:2} {\n\t$0\n}"),
    Completion("while…", SNIPPET, "while condition { }", "while ${1:condition} {\n\t$0\n}"),
]
_JUMPS: Final = [
    Completion("break", KEYWORD, "leave the loop"),
    Completion("continue", KEYWORD, "start the next round"),
]
_CONTRACT: Final = [
    Completion("requires", KEYWORD, "what the arguments must meet"),
    Completion("ensures", KEYWORD, "claim a formula of the result"),
]
_LOOP_CLAUSES: Final = [
    Completion("invariant", KEYWORD, "claim a formula of every round"),
    Completion("decreases", KEYWORD, "claim that a term falls in every round"),
]
# The clauses that may follow each kind of statement, until the brace.
_CLAUSES: Final = {
    **dict.fromkeys((spellings.PROCEDURE, spellings.REQUIRES, spellings.ENSURES), _CONTRACT),
    **dict.fromkeys((spellings.WHILE, spellings.INVARIANT, spellings.DECREASES), _LOOP_CLAUSES),
}
_OLD: Final = Completion("old", KEYWORD, "as it was when the call began", "old($1)")
_OWN_OPERANDS: Final = {
    spellings.ENSURES: [Completion("result", KEYWORD, "what is returned")],
    spellings.INVARIANT: [_OLD],
    spellings.ASSERT: [_OLD],
}
_ELSE: Final = Completion("else", KEYWORD, "the other branch")
_EXPECTATIONS: Final = [
    Completion("sat", KEYWORD, "consistent with the assumptions"),
    Completion("unsat", KEYWORD, "inconsistent with the assumptions"),
]
_MEANINGS: Final = [
    Completion(INTEGERS, KEYWORD, "every value is an integer"),
    Completion(REALS, KEYWORD, "every value is a real number"),
    Completion(UNINTERPRETED, KEYWORD, "the signs mean nothing"),
]
_OPERAND_KEYWORDS: Final = [
    Completion("distinct", KEYWORD, "no two are equal", "distinct($1, $2)"),
    Completion("forall", KEYWORD, "for all values of some fresh names"),
    Completion("exists", KEYWORD, "for some values of some fresh names"),
    *(Completion(word, KEYWORD) for word in ("not", "true", "false", "if")),
    Completion("forall…", SNIPPET, "forall x. formula", "forall ${1:x}. ${2:formula}"),
    Completion("if…", SNIPPET, "if p then a else b", "if ${1:p} then ${2:a} else ${3:b}"),
]
_INFIX_KEYWORDS: Final = [Completion(word, KEYWORD) for word in ("and", "or", "then", "else")]
_LINE_STARTS: Final = [*_STATEMENTS, *_INFIX_KEYWORDS]

_SEPARATORS: Final = (spellings.SEMICOLON, spellings.OPEN_CURLY, spellings.CLOSE_CURLY)


def complete(program: Program, offset: int) -> Completions:
    """The words that may stand at the offset, as the token before tells."""
    tokens = program.tokens
    before = tokens.last_from(offset - 1)
    typed = Span(offset, offset)
    if before >= 0 and offset <= tokens.end(before) and _is_word(tokens.spelling(before)):
        typed = Span(tokens.start(before), offset)
        before -= 1
    if _in_comment(program, offset):
        return Completions(typed, [], False)

    statement = None if before < 0 else program.statement_at(tokens.start(before))
    if statement is None:
        return _keywords_first(_LINE_STARTS, program, typed, None)
    previous = tokens.kind(before)
    is_new_line = tokens.line(before) <= program.lines.line_of(offset)
    clauses = _clauses_after(statement, before)
    if clauses and (statement.kind == spellings.PROCEDURE or previous == spellings.SEMICOLON):
        return Completions(typed, clauses, False)
    if clauses:
        keywords = [*clauses, *_INFIX_KEYWORDS] if is_new_line else [*_INFIX_KEYWORDS, *clauses]
        return Completions(typed, keywords, False)
    if previous in _SEPARATORS or (is_new_line and not _needs_operand(previous)):
        ends_procedure = (
            statement.kind == spellings.CLOSE_CURLY and statement.parent == statement.header
        )
        if statement.header == NO_TOKEN or ends_procedure:
            return _keywords_first(_LINE_STARTS, program, typed, None)
        if previous == spellings.CLOSE_CURLY and not is_new_line:
            return Completions(typed, [_ELSE], False)
        names, partial = _names(program, typed, statement)
        targets = [each for each in names if each.kind in (PARAMETER, VARIABLE)]
        jumps = _JUMPS * _is_loop_open(program, statement)
        return Completions(typed, [*targets, *_STEPS, *jumps, *_INFIX_KEYWORDS], partial)

    if previous == spellings.EXPECT:
        return Completions(typed, _EXPECTATIONS, False)
    if _binds_next(statement, before):
        return Completions(typed, [], False)
    if previous in spellings.OPERAND_ENDS:
        return _keywords_first(_INFIX_KEYWORDS, program, typed, statement)
    operands, partial = _operands(program, typed, statement)
    if statement.kind == spellings.ASSUME and before + 1 == statement.after_label():
        taken = {each.label for each in operands}
        operands += [each for each in _MEANINGS if each.label not in taken]
    if is_new_line and statement.header == NO_TOKEN:  # The line above may be left unfinished.
        operands += _STATEMENTS
    return Completions(typed, operands, partial)


def _clauses_after(statement: Statement, last: int) -> list[Completion]:
    """The clauses that may start after a token, if that could end a head or a clause."""
    kinds = statement.tokens.kinds[statement.first : last + 1]
    is_whole = kinds[-1] in spellings.OPERAND_ENDS or kinds[-1] == spellings.SEMICOLON
    if statement.kind == spellings.PROCEDURE:
        is_whole = kinds[-1] == spellings.CLOSE_ROUND or kinds[1:] == bytes([spellings.NAME])
    is_open = sum(map(bracket_change, kinds)) > 0
    return _CLAUSES.get(statement.kind, []) if is_whole and not is_open else []


def _is_loop_open(program: Program, statement: Statement) -> bool:
    """Whether the step that follows a statement is in a loop."""
    compounds = program.tree.compounds
    if statement.kind == spellings.CLOSE_CURLY and statement.parent in compounds:
        around = compounds[statement.parent].head.parent
    else:
        around = statement.first if statement.first in compounds else statement.parent
    while around in compounds:
        if compounds[around].head.kind in (spellings.WHILE, spellings.REPEAT):
            return True
        around = compounds[around].head.parent
    return False


def _keywords_first(
    keywords: list[Completion], program: Program, typed: Span, statement: Statement | None
) -> Completions:
    """The completions where a keyword is due. Names follow, for an exercise typed with none."""
    operands, partial = _operands(program, typed, statement)
    # Editors put a whole match first, so a function `g` would keep `g` from becoming `goal`.
    others = [
        each
        for each in operands
        if not any(keyword.label.startswith(each.label) for keyword in keywords)
    ]
    return Completions(typed, [*keywords, *others], partial)


def _operands(
    program: Program, typed: Span, statement: Statement | None
) -> tuple[list[Completion], bool]:
    names, partial = _names(program, typed, statement)
    kind = NO_TOKEN if statement is None else statement.kind
    if kind in (spellings.REQUIRES, spellings.ENSURES):
        names = [each for each in names if each.kind != VARIABLE]
    own = _OWN_OPERANDS.get(kind, [])
    names = [each for each in names if all(each.label != word.label for word in own)]
    items = [*names, *own, *map(_built_in, spellings.BUILT_INS.values()), *_OPERAND_KEYWORDS]
    if program.text.startswith("(", typed.end):
        items = [item._replace(template=None) for item in items if item.kind != SNIPPET]
    return items, partial


def _is_word(spelling: str) -> bool:
    return spelling[0].isalpha() or spelling[0] == "_"


def _in_comment(program: Program, offset: int) -> bool:
    comments = program.tokens.comments()
    earlier = bisect_left(comments, offset, key=lambda comment: comment[0].start)
    return earlier > 0 and offset <= comments[earlier - 1][0].end


def _needs_operand(kind: int) -> bool:
    return spellings.FIRST_BINARY <= kind <= spellings.LAST_UNFINISHED or kind in spellings.OPENERS


def _binds_next(statement: Statement, last: int) -> bool:
    """Whether a name after this token would be a new one: defined, a parameter or quantified."""
    if statement.kind in (spellings.PROCEDURE, spellings.PROBLEM):
        return True
    if statement.kind == spellings.LET and not any(at <= last for at in statement.defining_signs()):
        return True
    while statement.kind_at(last) == spellings.COMMA:
        last -= 2
    return statement.kind_at(last) in (spellings.FORALL, spellings.EXISTS)


def _in_scope(program: Program, typed: Span, statement: Statement | None) -> list[Name]:
    """One of each name that could stand for the word being typed."""
    found = {}
    for name in program.names.in_scope(program.block_at(typed.start).index, statement):
        # The word being typed is no name yet, and its other uses tell what it would be.
        uses = program.names.references(name) if name.span.start == typed.start else [name]
        if others := [use for use in uses if use.span.start != typed.start]:
            found[name.text] = others[0]
    if statement is not None and not statement.shape.nodes:  # It is half typed.
        for name in program.names.within(statement.span):
            if name.role in (CONSTANT, FUNCTION, PREDICATE) and name.span.start != typed.start:
                found.setdefault(name.text, name)
    return list(found.values())


def _names(
    program: Program, typed: Span, statement: Statement | None
) -> tuple[list[Completion], bool]:
    """The names in scope, and whether some are left out. A whole match leads, then local names."""
    word = program.text[typed.start : typed.end]
    names = _in_scope(program, typed, statement)
    names.sort(
        key=lambda name: (name.text != word, name.role not in (PARAMETER, VARIABLE, QUANTIFIED))
    )
    partial = len(names) > _MOST_NAMES
    if partial:
        names = [name for name in names if name.text.casefold().startswith(word.casefold())]
        names = sorted(names, key=lambda name: len(name.text))[:_MOST_NAMES]
    return [_completion(name) for name in names], partial


def _completion(name: Name) -> Completion:
    kind = {ABBREVIATION: "abbreviation", QUANTIFIED: "quantified"}.get(name.role, name.role)
    return _applied(name.text, name.role, kind, name.arity)


def _built_in(symbol: Symbol) -> Completion:
    kind = "built-in predicate" if symbol.sort == BOOL else "built-in function"
    return _applied(symbol.name, BUILT_IN, kind, len(symbol.domain))


def _applied(name: str, role: str, kind: str, arity: int) -> Completion:
    if arity == 0:
        return Completion(name, role, kind)
    places = ", ".join(f"${n + 1}" for n in range(min(arity, _MOST_PLACEHOLDERS)))
    return Completion(name, role, f"{kind}, {counted(arity, 'argument')}", f"{name}({places})")
