# Compiled by mypyc.
"""A text's tokens, in flat arrays that the lexer fills."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from cclsp.source.positions import Span
from cclsp.syntax import spellings
from cclsp.syntax.spellings import BUILT_INS, KEYWORDS, RESERVED_WORDS

NO_WORD: Final = -1
FIXED_WORDS: Final = list(dict.fromkeys([*BUILT_INS, *KEYWORDS, *RESERVED_WORDS]))


def bracket_change(kind: i64) -> i64:
    """How a kind of token changes the depth of brackets: by 1, -1 or 0. Braces do not count."""
    if spellings.OPEN_ROUND <= kind <= spellings.OPEN_ANGLE:
        return 1
    if spellings.CLOSE_ROUND <= kind <= spellings.CLOSE_ANGLE:
        return -1
    return 0


@final
class Tokens:
    """The tokens of a text, numbered from 0. Comments are kept apart.

    Names and numerals that mean the same have the same word number. The built-ins come first, so
    their word numbers are their symbols' numbers.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.kinds = b""
        self.lexed_kinds = b""  # before the words of steps are made keywords
        self.words: list[str] = FIXED_WORDS.copy()
        self.starts = vec[i32]()
        self.ends = vec[i32]()
        self.lines = vec[i32]()
        self.numbers = vec[i32]()
        self.comment_marks = vec[i32]()  # for each: its start, its end, and the token before it
        self._uses = vec[i32]()  # by word, once they are asked for

    def count(self) -> i64:
        return len(self.kinds)

    def kind(self, token: i64) -> i64:
        """The kind of a token, from `spellings`."""
        return self.kinds[token]

    def start(self, token: i64) -> i64:
        return i64(self.starts[token])

    def end(self, token: i64) -> i64:
        return i64(self.ends[token])

    def span(self, token: i64) -> Span:
        return Span(self.start(token), self.end(token))

    def between(self, first: i64, last: i64) -> Span:
        """The text from the start of one token to the end of another."""
        return Span(self.start(first), self.end(last))

    def line(self, token: i64) -> i64:
        """The line of a token, counted from 1."""
        return i64(self.lines[token])

    def starts_line(self, token: i64) -> bool:
        return token == 0 or self.lines[token - 1] != self.lines[token]

    def line_start(self, token: i64) -> i64:
        """The first token on this one's line."""
        while not self.starts_line(token):
            token -= 1
        return token

    def indent(self, token: i64) -> i64:
        """The spaces before a token. One that does not start its line is not indented."""
        at = self.start(token)
        while at > 0 and self.text[at - 1] in " \t\xa0":
            at -= 1
        return self.start(token) - at if self.starts_line(token) else 0

    def spelling(self, token: i64) -> str:
        """The token as the user wrote it."""
        return self.text[self.start(token) : self.end(token)]

    def word(self, token: i64) -> i64:
        return i64(self.numbers[token])

    def name(self, token: i64) -> str:
        """A name or numeral in the form in which it is compared."""
        return self.words[self.word(token)]

    def uses(self, token: i64) -> i64:
        """How many times the text has this name or numeral."""
        if len(self._uses) == 0:
            uses = vec[i32]([0] * len(self.words))
            for word in self.numbers:
                if word != NO_WORD:
                    uses[i64(word)] += 1
            self._uses = uses
        return i64(self._uses[self.word(token)])

    def last_from(self, offset: i64) -> i64:
        """The last token that starts at or before the offset, or -1."""
        low: i64 = 0
        high = self.count()
        while low < high:
            middle = (low + high) >> 1
            if self.start(middle) <= offset:
                low = middle + 1
            else:
                high = middle
        return low - 1

    def comments(self) -> list[tuple[Span, int]]:
        """Each comment, with the token before it, or -1."""
        marks = self.comment_marks
        return [
            (Span(int(marks[at]), int(marks[at + 1])), int(marks[at + 2]))
            for at in range(0, len(marks), 3)
        ]
