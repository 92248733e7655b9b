"""Pasted text, a line at a time: what is formula, and what only stands around the formulas.

This comes before all else, because a heading such as `Exercise 1:` runs on into the statement
below it. Nothing is thrown away: what is no formula becomes a comment.
"""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

from cclsp.fixing.draft import Draft
from cclsp.logic.numbers import MEANINGS
from cclsp.source.diagnostics import SYNTAX_ERROR, Edit, Fix
from cclsp.source.positions import Span
from cclsp.syntax import spellings as kinds
from cclsp.syntax.ambiguity.comments import is_remark
from cclsp.syntax.ambiguity.foreign import meant_kinds
from cclsp.syntax.hints.contract_hints import CONTRACT_WORDS
from cclsp.syntax.hints.hint import insertion
from cclsp.syntax.hints.openings import is_bare, is_named_exercise, is_opening_word
from cclsp.syntax.hints.prose import commenting, is_formal, is_sentence, is_word
from cclsp.syntax.spellings import ATOMS, CLOSERS, OPENERS
from cclsp.syntax.statements import NO_TOKEN, UNKNOWN, Statement

# Other tools' comments, rules and underlinings, and LaTeX's frame around a formula.
_MARKED: Final = re.compile(
    r"(?P<sign>%+|--(?=\s)|[-=*_+]{3,}(?!\S))|;;|_(?:\s+[^\s=!]|\s*$)|_\w+ \w.*_$"
    r"|(?:\$\$|\\\[|\\\]|```\w*)$"
    r"|\\(?:(?:begin|end|(?:sub)*section\*?|paragraph|documentclass|usepackage)\{[^{}]*\})$"
    r"|problem \d[\d.]*\w?:?$"
)
_BLOCK_COMMENTS: Final = {"/*": "*/", "(*": "*)"}
# `1.`, `(b)`, `F:` or `Exercise 9.1:` before a formula, and `UNSAT` or `(question 2)` after one.
_NUMBER: Final = re.compile(
    r"(?:(?:\d+(?:\.\d+)*[.)]|\(?(?:\d+|[a-z]|[ivx]+)\)|[•*]|\\item)\s+"
    r"|\w[\w .'-]{0,60}(?:\(\w\))? ?:\s*)"
    r"(?=[\w(\[{¬~$]|!(?!=)|-[\w(]|\\(?:neg|lnot|forall|exists|\())(?!(?i:and|or|v)\s)"
)
_ANSWER: Final = re.compile(
    r"(?:[-=]+>|[→⇒:,—]|\s[-–]+)?\s*[(\[]?\b(?:(?:UN)?SAT(?:ISFIABLE)?|(?:IN)?VALID)[)\]]?[.!]?$"
    r"|(?<=[\w)\];])(?:\s+[-–—]{2,}|\s+[—:]|\s+is)?\s+[(\[]?"
    r"(?i:(?:not |un|in)?(?:sat(?:isfiable)?|valid))[)\]]?[.!]?$"
    r"|(?<=[\w)\];])\s+\(\w{3,}:? \w[\w .,]*\)$|(?<=[)\]])\s+\((?:[\d.]+|\w)\)$"
)
_LONGEST_ANSWER: Final = 40
_LOGICAL_WORDS: Final = ("forall", "exists", "all", "any", "each", "every", "some", "not", "if")


class _Line(NamedTuple):
    """A statement's tokens on one line."""

    statement: Statement
    first: int
    end: int

    @property
    def span(self) -> Span:
        return self.statement.tokens.between(self.first, self.end - 1)

    @property
    def text(self) -> str:
        return self.statement.tokens.text[slice(*self.span)]

    def is_formal(self) -> bool:
        return is_formal(self.statement.tokens, self.first, self.end)

    def can_be_comment(self) -> bool:
        """Whether a `#` before the line would hide no other statement, and no unpaired brace."""
        tokens = self.statement.tokens
        is_last = self.end == tokens.count() or tokens.starts_line(self.end)
        return is_last and self.text.count("{") == self.text.count("}")

    def words(self) -> list[str]:
        tokens = self.statement.tokens
        return [tokens.name(each) for each in range(self.first, self.end) if is_word(tokens, each)]


def _lines(statement: Statement) -> list[_Line]:
    return [_Line(statement, first, end) for first, end in statement.lines()]


def is_loose(statement: Statement) -> bool:
    """Whether a statement starts with no keyword, though perhaps with a word such as `Problem`."""
    return statement.kind == UNKNOWN or statement.tokens.kind(statement.first) == kinds.NAME


def is_exercise(draft: Draft) -> bool:
    """Whether there is no goal, nor assumption but a meaning, so that a bare formula is neither."""
    for statement in draft.tree.statements:
        if not is_loose(statement):
            word = statement.lone_name() if statement.kind == kinds.ASSUME else NO_TOKEN
            is_meaning = word != NO_TOKEN and statement.tokens.name(word) in MEANINGS
            if statement.kind in (kinds.ASSUME, kinds.GOAL) and not is_meaning:
                return False
        elif not is_bare(statement):
            line = _lines(statement)[0]
            is_text = _MARKED.match(line.text) or _NUMBER.match(line.text)
            if _is_mistyped(draft, statement) or (line.is_formal() and not is_text):
                return False
    return True


def _is_mistyped(draft: Draft, statement: Statement) -> bool:
    """Whether a keyword is mistyped, as in `Goal p` or `assert p`, which are no plain text."""
    if (
        statement.tokens.kind(statement.first) != kinds.NAME
        or statement.parses()
        or is_bare(statement)
    ):
        return False
    fixes = draft.diagnoser.diagnose(statement).fixes
    return len(fixes) > 1 or any(fix.certain and "comment" not in fix.title for fix in fixes)


def marked_comments(draft: Draft) -> Iterator[Fix]:
    """Fixes that make comments of what other tools take for comments."""
    done = 0
    for statement in draft.unparsed():
        for line in _lines(statement):
            start = line.span.start
            if start < done or not statement.tokens.starts_line(line.first):
                continue
            if marked := _MARKED.match(line.text):
                rest = line.text[marked.end() :] if marked["sign"] else ""
                if line.can_be_comment() and is_remark(rest):
                    yield commenting(start)
            elif closer := _BLOCK_COMMENTS.get(line.text[:2]):
                done = draft.text.find(closer, start + 2) + 2 if closer in draft.text else 0
                last = draft.index.line_of(done)
                if done > start and not draft.text[done : draft.index.line_span(last).end].strip():
                    for each in range(draft.index.line_of(start), last + 1):
                        yield commenting(draft.index.starts[each])


def headings(draft: Draft, anywhere: bool) -> Iterator[Fix]:
    """Fixes that make comments of plain text: at the top of the file, or `anywhere`."""
    loose = [statement for statement in draft.unparsed() if is_loose(statement)]
    if not loose:
        return
    formal = [line for each in loose for line in _lines(each) if line.is_formal()]
    keyworded = [each for each in draft.tree.statements if not is_loose(each)]
    if not formal and not keyworded:
        return
    in_formulas = {word for line in formal for word in line.words()}
    for statement in loose:
        draft.budget.checkpoint()
        is_at_top = not keyworded or statement.first < keyworded[0].first
        tokens = statement.tokens
        if not tokens.starts_line(statement.first) or _is_mistyped(draft, statement):
            continue
        in_doubt = {draft.line_of(each.span.start) for each in draft.doubts.get(statement, ())}
        may_start = True
        for line in _lines(statement):
            is_plain = tokens.line(line.first) not in in_doubt and line.can_be_comment()
            may_start = is_plain and _is_heading(line, in_formulas, may_start)
            if may_start and (anywhere or (is_at_top and not line.text[0].islower())):
                yield commenting(line.span.start)


def _is_heading(line: _Line, in_formulas: set[str], may_start: bool) -> bool:
    """Whether a line is plain text. Unless a formula `may_start` here, it is likely in one."""
    tokens, first, end = line.statement.tokens, line.first, line.end
    if line.is_formal() or CONTRACT_WORDS.fullmatch(tokens.spelling(first)):
        return False
    if is_sentence(tokens, first, end) or re.match(r"[A-Z]\w{2,}: *(?:\d|https?:)", line.text):
        return True
    if not may_start:
        return False
    inside = tokens.kinds[first:end]
    if inside[-1] == kinds.COLON or re.fullmatch(r"\d+(\.\d+)*[.)]?|\(?\w\)", line.text):
        return not re.fullmatch(r"\([^\W\d]\)", line.text) or end == line.statement.end
    if not any(kind in (*ATOMS, *OPENERS, *CLOSERS, kinds.NOT) for kind in inside):
        return True
    words = line.words()
    if not words or not in_formulas.isdisjoint(words):
        return False
    return end == first + 1 or words[0][0].isupper()


def margins(draft: Draft) -> Iterator[Fix]:
    """Fixes that move a formula's number, name or answer into a comment at its line's end."""
    for statement in filter(is_loose, draft.unparsed()):
        tokens = statement.tokens
        for line in _lines(statement):
            (start, end), text = line.span, line.text
            if not line.is_formal() or not tokens.starts_line(line.first):
                continue
            if line.end < tokens.count() and not tokens.starts_line(line.end):
                continue
            number = _NUMBER.match(text)
            if number and text[0] == "*" and tokens.spelling(statement.first) != "*":
                number = None  # It goes on with a product.
            if number and any(map(_says_what_to_do, re.findall(r"\w+", number[0]))):
                number = None
            is_label = (
                line.first == statement.first and statement.kind_at(line.first + 1) == kinds.COLON
            )
            if (
                is_label
                and tokens.kind(line.first) == kinds.NAME
                and not _ANSWER.search(f"a {tokens.spelling(line.first)}")
            ):
                number = None
            answer = _ANSWER.search(text, max(len(text) - _LONGEST_ANSWER, 0))
            if answer and not _ends_formula(line, start + answer.start()):
                answer = None
            if number and not is_formal(tokens, tokens.last_from(start + number.end()), line.end):
                number = None
            if note := number or answer:
                rest = draft.index.line_span(draft.index.line_of(end)).end
                yield _into_comment(draft, Span(start + note.start(), start + note.end()), rest)


def named_exercises(draft: Draft) -> Iterator[Fix]:
    """Fixes for the `Let` of `Let φ := …`, in a file with no claim and no use of the name."""
    if not any(statement.is_claim() for statement in draft.tree.statements):
        for statement in draft.unparsed():
            tokens, first = statement.tokens, statement.first
            if statement.kind == kinds.LET and is_named_exercise(statement, first + 1):
                rest = draft.index.line_span(statement.line - 1).end
                word = Span(tokens.start(first), tokens.start(first + 1))
                if tokens.kind(first) == kinds.NAME and word.end <= rest:
                    yield _into_comment(draft, word, rest)


def _into_comment(draft: Draft, span: Span, line_end: int) -> Fix:
    note = insertion(line_end, f"  ## {draft.text[slice(*span)].strip()}")
    return Fix("Move what is no formula into a comment", (Edit(span, ""), note))


def _says_what_to_do(word: str) -> bool:
    return is_opening_word(word) or word.lower() in _LOGICAL_WORDS


def _ends_formula(line: _Line, offset: int) -> bool:
    """Whether a formula ends at the offset, as before `UNSAT` in `a = b UNSAT`, not `a = UNSAT`."""
    tokens = line.statement.tokens
    last = tokens.last_from(offset - 1)
    endings = (*ATOMS, *CLOSERS, kinds.SEMICOLON, kinds.DOT, kinds.STRAY)
    if last < line.first or tokens.end(last) > offset:
        return False
    return meant_kinds(tokens, line.first, line.end)[last - line.first] in endings


def line_signs(draft: Draft) -> Iterator[Fix]:
    """Fixes for signs that make the lines of a bare formula run together, or cut one short."""
    for statement in draft.unparsed():
        tokens = statement.tokens
        doubts = draft.doubts.get(statement, [])
        yield from (doubt.fixes[0] for doubt in doubts if doubt.code == SYNTAX_ERROR)
        for line in _lines(statement) if is_bare(statement) and not doubts else []:
            last = line.end - 1
            if not line.is_formal():
                continue
            if tokens.kind(last) == kinds.DOT and not re.search("forall|exists|[∀∃]", line.text):
                yield Fix("Remove `.`", (Edit(tokens.span(last), ""),))
            elif re.fullmatch(r"\\?\{[^{}]*\}", line.text):
                opening = Span(line.span.start, line.span.start + line.text.index("{") + 1)
                closing = Span(line.span.end - 1 - line.text.endswith("\\}"), line.span.end)
                yield Fix("Remove the braces", (Edit(opening, ""), Edit(closing, "")))
