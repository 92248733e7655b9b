# Compiled by mypyc.
"""Near misses: names that stand in one claim alone, and look like misspellings of others."""

import unicodedata
from typing import Final, NamedTuple, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.symbols import BOOL
from cclsp.program.checks.look_alikes import SYNONYMS
from cclsp.program.model import Block, Claim, Program
from cclsp.program.names import ABBREVIATION, CONSTANT, FUNCTION, PREDICATE, PROCEDURE_NAME, Name
from cclsp.solver.containers import NONE, Table, grown
from cclsp.source.diagnostics import Edit, Fix
from cclsp.syntax.spellings import BUILT_INS, NAME

# `a` is one letter from `b`, and no misspelling of it.
_SHORTEST_MISSPELT: Final = 3
_LONGEST_NAME: Final = 60
_MOST_NAMES: Final = 3
_MOST_GUESSES: Final = 3


class NearMiss(NamedTuple):
    note: str
    fixes: list[Fix]


@final
class NearMisses:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._tokens = program.tokens
        self._first_uses = vec[i64]()  # by word: 1 + a token, or 0 if there is none
        self._uses = Table()  # by word and block: tokens from up to two statements
        self._words_by_key: dict[str, list[int]] | None = None

    def in_claim(self, claim: Claim) -> list[NearMiss]:
        if len(self._first_uses) == 0:
            self._index_uses()
        tokens = self._tokens
        found: list[NearMiss] = []
        tried: set[int] = set()
        for token in range(claim.statement.after_label(), claim.statement.end):
            if tokens.kind(token) != NAME or tokens.word(token) in tried:
                continue
            tried.add(tokens.word(token))
            if self._use_beside(claim, tokens.word(token)) == NONE:
                miss = self._guess(claim, token)
                if miss is not None:
                    found.append(miss)
                    if len(found) == _MOST_NAMES:
                        break
        return found

    def _index_uses(self) -> None:
        tokens = self._tokens
        for statement in self._program.statements:
            for token in range(statement.first, statement.end):
                if tokens.kind(token) != NAME:
                    continue
                word = tokens.word(token)
                if word >= len(self._first_uses):
                    self._first_uses = grown(self._first_uses, word + 1)
                if self._first_uses[word] == 0:
                    self._first_uses[word] = token + 1
                key = word << 31 | statement.block
                entry = self._uses.find(key)
                if entry == NONE or (
                    self._uses.value(entry) < statement.first
                    and self._uses.find_next(entry) == NONE
                ):
                    self._uses.add(key, token)

    def _use_beside(self, claim: Claim, word: i64) -> i64:
        """A token of the word in another statement that the claim sees, or NONE."""
        block: Block | None = claim.block
        while block is not None:
            entry = self._uses.find(word << 31 | block.index)
            while entry != NONE:
                if not claim.statement.first <= self._uses.value(entry) < claim.statement.end:
                    return self._uses.value(entry)
                entry = self._uses.find_next(entry)
            block = block.parent
        return NONE

    def _guess(self, claim: Claim, token: i64) -> NearMiss | None:
        text = self._tokens.name(token)
        if text in BUILT_INS or len(text) > _LONGEST_NAME:
            return None
        synonym = SYNONYMS.get(text.lower())
        built_ins = [each for each in BUILT_INS if each == synonym or _is_close(text, each)]
        uses = [self._use_beside(claim, word) for word in self._close_words(text)]
        uses = [use for use in uses if use != NONE]
        if not built_ins and not uses:
            return None
        names = self._program.names
        name = names.at(self._tokens.start(token))
        if name is None or name.role not in (CONSTANT, FUNCTION, PREDICATE):
            return None
        guesses = [
            each
            for each in built_ins
            if len(BUILT_INS[each].domain) == name.arity
            and (BUILT_INS[each].sort == BOOL) == (name.role == PREDICATE)
        ]
        for use in uses:
            other = names.at(self._tokens.start(use))
            if other is not None and _could_replace(other, name) and other.text not in guesses:
                guesses.append(other.text)
        if not guesses:
            return None
        guesses = guesses[:_MOST_GUESSES]
        places = [each.span for each in names.within(claim.span) if each.text == text]
        fixes = [
            Fix(f"Change `{text}` to `{guess}`", tuple([Edit(place, guess) for place in places]))
            for guess in guesses
        ]
        options = " or ".join([f"`{guess}`" for guess in guesses])
        return NearMiss(f"`{text}` occurs nowhere else in scope: did you mean {options}?", fixes)

    def _close_words(self, text: str) -> list[int]:
        """The words that are close to a name. They share a key, so few are ever compared."""
        by_key = self._words_by_key
        if by_key is None:
            by_key = self._words_by_key = {}
            for word in range(len(self._first_uses)):
                if self._first_uses[word] != 0:
                    for key in _keys(self._spelling(word)):
                        by_key.setdefault(key, []).append(word)
        sharing = {word for key in _keys(text) for word in by_key.get(key, [])}
        return [word for word in sorted(sharing) if _is_close(text, self._spelling(word))]

    def _spelling(self, word: i64) -> str:
        return self._tokens.name(self._first_uses[word] - 1)


def _could_replace(other: Name, name: Name) -> bool:
    if other.role in (CONSTANT, FUNCTION, PREDICATE):
        return other.role == name.role and other.arity == name.arity
    return other.role in (ABBREVIATION, PROCEDURE_NAME) and other.arity == name.arity


def _folded(name: str) -> str:
    """A name without what the eye passes over: case, underscores and the size of digits."""
    plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
    return plain.replace("_", "").lower()


def _keys(name: str) -> list[str]:
    """A folded name and, if it is long enough to misspell, its copies that lack one letter."""
    if len(name) > _LONGEST_NAME:
        return []
    folded = _folded(name)
    letters = [at for at in range(len(folded)) if folded[at].isalpha()]
    if len(letters) < _SHORTEST_MISSPELT:
        return [folded]
    return [folded, *[folded[:at] + folded[at + 1 :] for at in letters]]


def _is_close(name: str, other: str) -> bool:
    """Whether two folded names differ by at most one letter: wrong, missing, extra or swapped."""
    one, two = _folded(name), _folded(other)
    if one == two:
        return name != other
    if min(len(_keys(name)), len(_keys(other))) < 2 or set(_keys(name)).isdisjoint(_keys(other)):
        return False
    # difflib matches greedily, so beside a doubled letter it finds the edit only from one end.
    return _is_one_edit(one, two) or _is_one_edit(one[::-1], two[::-1])


def _is_one_edit(one: str, two: str) -> bool:
    from difflib import SequenceMatcher

    edits = [each for each in SequenceMatcher(None, one, two).get_opcodes() if each[0] != "equal"]
    old, new = one[edits[0][1] : edits[-1][2]], two[edits[0][3] : edits[-1][4]]
    return max(len(old), len(new)) == 1 or (len(old) == 2 and old == new[::-1])
