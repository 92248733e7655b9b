# Compiled by mypyc.
"""Text to tokens. Every text has tokens: a character with no meaning is a STRAY one."""

import re
from typing import Final, final

from librt.strings import BytesWriter
from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from cclsp.logic.budget import Budget
from cclsp.syntax.changes import changed_lines, line_ends
from cclsp.syntax.characters import (
    PLAIN_SIGNS,
    SUPERSCRIPTS,
    continues_name,
    is_invisible,
    is_separator,
    plain_word,
)
from cclsp.syntax.spellings import (
    CLOSE_CURLY,
    CONTEXTUAL,
    DECIMAL,
    EXPECT,
    KEYWORDS,
    KINDS,
    LAST_STATEMENT_KEYWORD,
    LESS,
    MINUS,
    MISSPELLED,
    MISSPELLINGS,
    NAME,
    NUMERAL,
    OPEN_CURLY,
    PROCEDURE,
    REMAINDER,
    SAT,
    SEMICOLON,
    SIGNS,
    STRAY,
    SUPERSCRIPT,
    UNSAT,
)
from cclsp.syntax.tokens import FIXED_WORDS, NO_WORD, Tokens

_SIGN_KINDS: Final[dict[str, int]] = {
    **{sign: KINDS[sign] for sign in SIGNS},
    **dict.fromkeys(MISSPELLINGS, MISSPELLED),
    # What ≠ and ≉ become in a file saved with decomposed accents.
    "=\u0338": KINDS["≠"],
    "≈\u0338": KINDS["≉"],
}
# A line that starts with a keyword or an operator, or that has a sign of a formula in it.
_CODE: Final = (
    r"[^\S\n-\r\x85\u2028\u2029]*+(?!//)(?:[-+*/]"
    + "".join([rf"|(?i:{word})\b" for word in KEYWORDS])
    + r"|[^#\n-\r\x85\u2028\u2029]*?[=(){}\[\]<>&|~≠≤≥∧∨→¬])"
)
_BEFORE_STATEMENTS: Final = (SEMICOLON, OPEN_CURLY, CLOSE_CURLY)
_SIGN_PREFIXES: Final = {sign[:length] for sign in _SIGN_KINDS for length in range(1, len(sign))}
_ASCII_KINDS: Final = [_SIGN_KINDS.get(chr(code), STRAY) for code in range(128)]
_STARTS_LONGER: Final = [int(chr(code) in _SIGN_PREFIXES) for code in range(128)]


@final
class _Lexer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.size: i64 = len(text)
        self.tokens = Tokens(text)
        self.kinds = BytesWriter()
        self.previous: i64 = STRAY
        self.line: i64 = 1
        # Both as written and as compared.
        self.word_numbers = {word: number for number, word in enumerate(FIXED_WORDS)}
        self.fixed_kinds = vec[i64]([KINDS.get(word, NAME) for word in FIXED_WORDS])
        self.ascii_kinds = vec[i64](_ASCII_KINDS)
        self.starts_longer = vec[i64](_STARTS_LONGER)

    def run(self, budget: Budget, earlier: Tokens | None) -> Tokens:
        if earlier is None:
            self._read(0, self.size, budget)
        else:
            self._read_changes(earlier, budget)
        self.tokens.kinds = self.tokens.lexed_kinds = self.kinds.getvalue()
        return self.tokens

    def _read_changes(self, earlier: Tokens, budget: Budget) -> None:
        """Read only the changed lines. Nothing outside a line affects it, but an `expect`."""
        old = earlier.text
        start, end = changed_lines(old, self.text)
        old_end = end + len(old) - self.size
        self._copy(earlier, 0, start, 0, 0, budget)
        self.line = 1 + line_ends(old, 0, start)
        old_line = self.line + line_ends(old, start, old_end)
        self._read(start, end, budget)
        before = earlier.last_from(old_end - 1)
        if self.previous == EXPECT or (before >= 0 and earlier.lexed_kinds[before] == EXPECT):
            self._read(end, self.size, budget)
        else:
            self._copy(earlier, old_end, len(old), end - old_end, self.line - old_line, budget)

    def _copy(
        self, earlier: Tokens, start: i64, end: i64, shift: i64, line_shift: i64, budget: Budget
    ) -> None:
        """Add what lay between two offsets. Words are numbered anew, as reading them would."""
        tokens = self.tokens
        first, stop = earlier.last_from(start - 1) + 1, earlier.last_from(end - 1) + 1
        marks, count = earlier.comment_marks, len(self.kinds)
        for mark in range(0, len(marks), 3):
            if start <= i64(marks[mark]) < end:
                before = i64(marks[mark + 2]) + count - first
                self._add_comment(i64(marks[mark]) + shift, i64(marks[mark + 1]) + shift, before)
        starts = tokens.starts = extend(tokens.starts, earlier.starts[first:stop])
        ends = tokens.ends = extend(tokens.ends, earlier.ends[first:stop])
        lines = tokens.lines = extend(tokens.lines, earlier.lines[first:stop])
        numbers = tokens.numbers = extend(tokens.numbers, earlier.numbers[first:stop])
        renumbered = vec[i32]([NO_WORD] * len(earlier.words))
        for token in range(i64(count), count + stop - first):
            if token & 0x1FFF == 0:
                budget.checkpoint()
            starts[token] += i32(shift)
            ends[token] += i32(shift)
            lines[token] += i32(line_shift)
            word = i64(numbers[token])
            if word != NO_WORD:
                if renumbered[word] == NO_WORD:
                    renumbered[word] = i32(self._plain_number(earlier.words[word]))
                numbers[token] = renumbered[word]
        if stop > first:
            self.kinds.write(earlier.lexed_kinds[first:stop])
            self.previous = earlier.lexed_kinds[stop - 1]

    def _read(self, at: i64, end: i64, budget: Budget) -> None:
        text = self.text
        pause: i64 = 0
        while at < end:
            if at >= pause:
                budget.checkpoint()
                pause = at + 40_000
            code: i64 = ord(text[at])
            if code == 32:
                at += 1
            elif _is_ascii_letter(code):
                at = self._word(at)
            elif code == 10 or code == 13:
                at += 2 if code == 13 and self._code(at + 1) == 10 else 1
                self.line += 1
            elif code == 35 or (code == 47 and self._code(at + 1) == 47):  # `#` or `//`
                at = self._comment(at)
            elif 48 <= code <= 57:
                at = self._numeral(at)
            elif code < 128 and (lone := self._lone_sign(at, code)) != STRAY:
                at = self._add_sign(lone, at, at + 1)
            else:
                at = self._other(at)

    def _code(self, at: i64) -> i64:
        if at < self.size:
            return ord(self.text[at])
        return 10

    def _lone_sign(self, at: i64, code: i64) -> i64:
        """The quick way for the commonest signs, which are one character long. Or else STRAY."""
        if self.starts_longer[code] and self._code(at + 1) != 32:
            return STRAY
        return self.ascii_kinds[code]

    def _add(self, kind: i64, start: i64, end: i64, word: i64) -> i64:
        tokens = self.tokens
        self.kinds.append(int(kind))
        self.previous = kind
        tokens.starts = append(tokens.starts, i32(start))
        tokens.ends = append(tokens.ends, i32(end))
        tokens.lines = append(tokens.lines, i32(self.line))
        tokens.numbers = append(tokens.numbers, i32(word))
        return end

    def _comment(self, start: i64) -> i64:
        """Read a comment. What only some editors show as a line end is STRAY, if code follows."""
        end = start
        code = self._code(end)
        while code != 10 and code != 13:
            if is_separator(code) and re.compile(_CODE).match(self.text, end + 1):
                self._add_comment(start, end, len(self.kinds) - 1)
                return self._add(STRAY, end, end + 1, NO_WORD)
            end += 1
            code = self._code(end)
        self._add_comment(start, end, len(self.kinds) - 1)
        return end

    def _add_comment(self, start: i64, end: i64, token_before: i64) -> None:
        marks = append(append(self.tokens.comment_marks, i32(start)), i32(end))
        self.tokens.comment_marks = append(marks, i32(token_before))

    def _word(self, start: i64) -> i64:
        end = start + 1
        while True:
            code = self._code(end)
            if _is_ascii_letter(code) or 48 <= code <= 57 or code == 39:
                end += 1
            elif code < 128:
                break
            elif continues_name(self.text[end]):
                end += 1
            else:
                after = self._past_invisible(end)
                if after == end or not self._joins(start, end, after):
                    break
                end = after
        word = self._number(self.text[start:end])
        kind: i64 = NAME
        if word < len(self.fixed_kinds):
            kind = self.fixed_kinds[word]
            if kind in CONTEXTUAL and not (kind in (SAT, UNSAT) and self.previous == EXPECT):
                kind = NAME
        if kind == NAME and self.previous == NAME and self._follows_procedure():
            self.kinds[len(self.kinds) - 1] = PROCEDURE
        return self._add(kind, start, end, word)

    def _follows_procedure(self) -> bool:
        """Whether the last token is that word, on this line and where a statement starts."""
        tokens = self.tokens
        last = len(self.kinds) - 1
        if tokens.name(last) != "procedure" or tokens.line(last) != self.line:
            return False
        return tokens.starts_line(last) or self.kinds[last - 1] in _BEFORE_STATEMENTS

    def _past_invisible(self, at: i64) -> i64:
        while is_invisible(self._code(at)):
            at += 1
        return at

    def _joins(self, start: i64, end: i64, after: i64) -> bool:
        """Whether invisible characters are inside a name, and do not end a statement's keyword."""
        if after == self.size or not continues_name(self.text[after]):
            return False
        lines = self.tokens.lines
        if end - start > len("problem") or (len(lines) > 0 and i64(lines[-1]) == self.line):
            return True
        return KINDS.get(self.text[start:end], NAME) > LAST_STATEMENT_KEYWORD

    def _numeral(self, start: i64) -> i64:
        kind: i64 = NUMERAL
        end = self._past_digits(start)
        point = self._past_invisible(end)
        if self._code(point) == 46 and self._past_digits(point + 1) > point + 1:
            kind, end = DECIMAL, self._past_digits(point + 1)
        return self._add(kind, start, end, self._number(self.text[start:end]))

    def _past_digits(self, at: i64) -> i64:
        while 48 <= self._code(self._past_invisible(at)) <= 57:
            at = self._past_invisible(at) + 1
        return at

    def _number(self, written: str) -> i64:
        number = self.word_numbers.get(written)
        if number is None:
            plain = plain_word(written)
            number = self._plain_number(plain)
            if plain is not written:
                self.word_numbers[written] = number
        return number

    def _plain_number(self, plain: str) -> i64:
        words = self.tokens.words
        number = self.word_numbers.setdefault(plain, len(words))
        if number == len(words):
            words.append(plain)
        return number

    def _other(self, start: i64) -> i64:
        character = self.text[start]
        if character in _SIGN_KINDS or character in _SIGN_PREFIXES or character in PLAIN_SIGNS:
            return self._sign(start)
        if character.isalpha():
            return self._word(start)
        end = start + 1
        # Old Windows tools end a file with Ctrl-Z.
        if character.isspace() or is_invisible(ord(character)) or character == "\x1a":
            return end
        if character not in SUPERSCRIPTS:
            return self._add(STRAY, start, end, NO_WORD)
        while end < self.size and self.text[end] in SUPERSCRIPTS:
            end += 1
        return self._add(SUPERSCRIPT, start, end, self._number(self.text[start:end]))

    def _sign(self, start: i64) -> i64:
        """The longest sign that starts here."""
        kind: i64 = STRAY
        end = start + 1
        at = start
        sign = ""
        while at < self.size:
            character = self.text[at]
            if self._code(at) >= 128:
                character = PLAIN_SIGNS.get(character, character)
            sign = sign + character if sign else character
            found = _SIGN_KINDS.get(sign)
            if found is not None:
                kind, end = found, at + 1
            if sign not in _SIGN_PREFIXES:
                break
            at = self._past_invisible(at + 1)
        return self._add_sign(kind, start, end)

    def _add_sign(self, kind: i64, start: i64, end: i64) -> i64:
        """Add a sign, unless it is part of another tool's: `--`, `<- `, or a `%` before a line."""
        if kind == REMAINDER:
            if len(self.kinds) == 0 or i64(self.tokens.lines[-1]) != self.line:
                kind = STRAY
        elif kind == MINUS and len(self.kinds) > 0 and i64(self.tokens.ends[-1]) == start:
            is_arrow = self.previous == LESS and self._code(end) <= 32
            if is_arrow or self.previous == MINUS:
                kind = MISSPELLED
        return self._add(kind, start, end, NO_WORD)


def _is_ascii_letter(code: i64) -> bool:
    """Whether a code point is an ASCII letter or an underscore."""
    return 97 <= code <= 122 or 65 <= code <= 90 or code == 95


def read_tokens(text: str, budget: Budget | None = None, earlier: Tokens | None = None) -> Tokens:
    """The tokens of a text. Those of an `earlier` version only save time."""
    return _Lexer(text).run(budget or Budget(), earlier)


def is_name(text: str) -> bool:
    """Whether the whole text is one name: not a keyword, though it may be a built-in."""
    tokens = read_tokens(text)
    return tokens.count() == 1 and tokens.kind(0) == NAME and tokens.spelling(0) == text
