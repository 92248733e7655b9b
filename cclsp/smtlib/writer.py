"""Terms as SMT-LIB text, in space linear in the size of their DAG."""

from collections import Counter

from cclsp.logic.symbols import BOOL, NUMERAL
from cclsp.logic.terms import (
    AND,
    APPLY,
    DISTINCT,
    EQUAL,
    FALSE,
    IFF,
    IMPLIES,
    ITE,
    NOT,
    OR,
    TRUE,
    Store,
)
from cclsp.smtlib.names import written

_SORT = "Value"
_OPERATORS = {
    NOT: "not",
    AND: "and",
    OR: "or",
    IMPLIES: "=>",
    IFF: "=",
    EQUAL: "=",
    DISTINCT: "distinct",
    ITE: "ite",
}
# A term this small reads better repeated than named.
_LARGEST_REPEATED = 7
# Other solvers' parsers may recurse, so a deeper term is cut into definitions.
_DEEPEST_WRITTEN = 40


class TermWriter:
    """Writes `formulas`, which need the commands of `preamble` before them."""

    def __init__(self, store: Store, formulas: list[int]) -> None:
        self._store = store
        self._symbols: dict[int, str] = {}
        self._spellings: Counter[str] = Counter()
        self._definitions: list[str] = []
        self._texts = {TRUE: "true", FALSE: "false"}
        terms = [term for term in store.subterms(formulas) if term not in self._texts]
        uses = Counter(formulas)
        for term in terms:
            uses.update(store.arguments(term))
        depths = dict.fromkeys(self._texts, 0)
        for term in terms:
            arguments = store.arguments(term)
            text = self._application(term, [self._texts[argument] for argument in arguments])
            depth = max((depths[argument] + 1 for argument in arguments), default=0)
            shared = uses[term] > 1 and store.size(term) > _LARGEST_REPEATED
            if shared or depth >= _DEEPEST_WRITTEN:
                text, depth = self._define(text, store.sort(term)), 0
            self._texts[term], depths[term] = text, depth
            for argument in arguments:
                if uses[argument] == 1:
                    del self._texts[argument]

    def text(self, formula: int) -> str:
        return self._texts[formula]

    def preamble(self) -> list[str]:
        lines = [f"(declare-sort {_SORT} 0)"]
        numerals = []
        for number, name in self._symbols.items():
            symbol = self._store.symbols[number]
            domain = " ".join(map(_sort_name, symbol.domain))
            lines.append(f"(declare-fun {name} ({domain}) {_sort_name(symbol.sort)})")
            if symbol.role == NUMERAL:
                numerals.append(name)
        if len(numerals) > 1:
            lines.append(f"(assert (distinct {' '.join(numerals)}))")
        return lines + self._definitions

    def _define(self, text: str, sort: int) -> str:
        name = f"?{len(self._definitions) + 1}"
        self._definitions.append(f"(define-fun {name} () {_sort_name(sort)} {text})")
        return name

    def _application(self, term: int, arguments: list[str]) -> str:
        kind = self._store.kind(term)
        if kind in (AND, OR, DISTINCT) and len(arguments) < 2:
            # SMT-LIB wants two arguments or more.
            if arguments and kind != DISTINCT:
                return arguments[0]
            return "false" if kind == OR else "true"
        head = self._symbol(self._store.head(term)) if kind == APPLY else _OPERATORS[kind]
        return f"({head} {' '.join(arguments)})" if arguments else head

    def _symbol(self, number: int) -> str:
        """No solver has a built-in that starts with `$`, and no .eq name contains `!`."""
        if number not in self._symbols:
            name = self._store.symbols[number].name
            self._spellings[name] += 1
            count = self._spellings[name]
            self._symbols[number] = written(f"${name}" if count == 1 else f"${name}!{count}")
        return self._symbols[number]


def _sort_name(sort: int) -> str:
    return "Bool" if sort == BOOL else _SORT
