# Compiled by mypyc.
"""The tokens of SMT-LIB text."""

from typing import Final, final

from mypy_extensions import i64

from cclsp.smtlib.parsing.interning import FIRST_SYMBOL, SYMBOL_CHARACTERS, Names
from cclsp.smtlib.parsing.script_errors import ScriptError, excerpt

# A token is the number of a symbol or a reserved word, or one of these.
OPEN: Final = -1
CLOSE: Final = -2
END: Final = -3
KEYWORD: Final = -4
NUMERAL: Final = -5
STRING: Final = -6
LITERAL: Final = -7  # a decimal, or a hexadecimal or binary number
JUNK: Final = -8

_IN_SYMBOL: Final = bytes([chr(code) in SYMBOL_CHARACTERS for code in range(128)])
_BYTE_ORDER_MARK: Final = 0xFEFF
_LONGEST_NUMERAL: Final = 18


@final
class Scanner:
    """Reads `text`, a token at a time. The latest token is `text[start:end]`."""

    def __init__(self) -> None:
        self.names = Names()
        self.text = ""
        self.start: i64 = 0
        self.end: i64 = 0

    def load(self, text: str) -> None:
        self.text = text
        self.start = self.end = 0

    def next(self) -> i64:
        text = self.text
        length: i64 = len(text)
        at = self.end
        while at < length:
            character: i64 = ord(text[at])
            if character == ord(" ") or 9 <= character <= 13 or character == _BYTE_ORDER_MARK:
                at += 1
            elif character == ord(";"):
                while at < length and ord(text[at]) != ord("\n") and ord(text[at]) != ord("\r"):
                    at += 1
            else:
                self.start = at
                self.end = at + 1
                if character == ord("("):
                    return OPEN
                if character == ord(")"):
                    return CLOSE
                end = _word_end(text, at)
                if end == at or ord("0") <= character <= ord("9"):
                    return self._rare_token(character)
                self.end = end
                return self.names.number(text, at, end)
        self.start = self.end = length
        return END

    def _rare_token(self, first: i64) -> i64:
        text = self.text
        if first == ord("|"):
            if not self._pass("|"):
                return JUNK
            name = self.names.number(text, self.start + 1, self.end - 1)
            # |let| is a symbol and let is not, so it keeps its bars.
            return name if name >= FIRST_SYMBOL else self.names.number(text, self.start, self.end)
        if first == ord('"'):
            while self._pass('"'):
                if text[self.end : self.end + 1] != '"':
                    return STRING
                self.end += 1
            return JUNK
        self.end = _word_end(text, self.end)
        word = self.spelling()
        if first == ord(":"):
            return KEYWORD if len(word) > 1 else JUNK
        if not word.isascii():
            return JUNK
        if word.isdigit():
            return NUMERAL
        return LITERAL if first == ord("#") or word.replace(".", "", 1).isdigit() else JUNK

    def _pass(self, closer: str) -> bool:
        found = self.text.find(closer, self.end)
        self.end = len(self.text) if found < 0 else found + 1
        return found >= 0

    def spelling(self) -> str:
        return self.text[self.start : self.end]

    def back(self) -> None:
        """Have the latest token come again."""
        self.end = self.start

    def closes(self) -> bool:
        """Read a `)` if one comes next."""
        if self.next() == CLOSE:
            return True
        self.back()
        return False

    def expect(self, token: i64, wanted: str) -> None:
        if self.next() != token:
            raise self.unexpected(wanted)

    def symbol(self, wanted: str) -> i64:
        name = self.next()
        if name < FIRST_SYMBOL:
            raise self.unexpected(wanted)
        return name

    def keyword(self) -> str:
        self.expect(KEYWORD, "a keyword, which starts with a colon")
        return self.spelling()

    def count(self) -> int:
        self.expect(NUMERAL, "a numeral")
        if self.end - self.start > _LONGEST_NUMERAL:
            raise ScriptError(f"{excerpt(self.spelling())} is too large", self.start)
        return int(self.spelling())

    def attribute_value(self) -> str:
        """Pass the value after a keyword, and return its text: empty if there is none."""
        token = self.next()
        start = self.start
        if token in (KEYWORD, CLOSE):
            self.back()
        elif token == OPEN:
            self.skip_list()
        elif token == JUNK:
            raise self.unexpected("a value")
        return self.text[start : self.end]

    def skip_list(self) -> list[int]:
        """Pass the rest of a list whose `(` has been read, and return the symbols in it."""
        depth: i64 = 1
        names: list[int] = []
        while depth > 0:
            token = self.next()
            if token == OPEN:
                depth += 1
            elif token == CLOSE:
                depth -= 1
            elif token == END:
                break
            elif token >= FIRST_SYMBOL:
                names.append(token)
        return names

    def unexpected(self, wanted: str) -> ScriptError:
        """The error for the latest token, where something else should stand."""
        word = self.spelling()
        if not word:
            found = "the end of the input"
        elif not " " < word[0] <= "~":
            found = f"the character U+{ord(word[0]):04X}, which a symbol may hold only between bars"
        elif word in ("(", ")"):
            found = f"'{word}'"
        else:
            found = excerpt(word)
        return ScriptError(f"expected {wanted}, but found {found}", self.start)


def _word_end(text: str, at: i64) -> i64:
    """Where the characters that a simple symbol may hold run out."""
    length: i64 = len(text)
    allowed = _IN_SYMBOL
    while at < length:
        character: i64 = ord(text[at])
        if character >= 128 or allowed[character] == 0:
            break
        at += 1
    return at
