"""Terms as SMT-LIB text, in space linear in the size of their DAG."""

from collections import Counter

from cclsp.logic.numbers import number_of, sign_of
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import BOOL, INT, NUMERAL, REAL, VALUE, Binder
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
    TermManager,
)
from cclsp.smtlib.parsing.arithmetic import written_number
from cclsp.smtlib.parsing.interning import written

_SORTS = {VALUE: "Value", INT: "Int", REAL: "Real"}
_OF_INTEGERS = {"/": "div", "%": "mod"}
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
    """Writes `formulas`, which need the commands of `preamble` before them.

    Values have the given sort. If that is INT or REAL, so have numerals and signs.
    """

    def __init__(self, manager: TermManager, formulas: list[int], sort: int) -> None:
        self._sort = sort
        self._manager = manager
        self._symbols: dict[int, str] = {}
        self._spellings: Counter[str] = Counter()
        self._definitions: list[str] = []
        self._texts = {TRUE: "true", FALSE: "false"}
        terms = [term for term in self._in_order(formulas) if term not in self._texts]
        self._bound = self._bound_variables(terms)
        # A name can be both: a goal's own variable, in a `let` that is used with others too.
        self._undeclared = set(
            map(manager.head, self._bound.difference(manager.subterms(formulas)))
        )
        uses = Counter(formulas)
        for term in terms:
            uses.update(self._parts(term))
        depths = dict.fromkeys(self._texts, 0)
        free = {variable: frozenset([variable]) for variable in self._bound}
        for term in terms:
            parts = self._parts(term)
            if within := [free[each] for each in manager.arguments(term) if each in free]:
                free[term] = within[0].union(*within[1:])
            text = self._application(term, [self._texts[part] for part in parts])
            depth = max((depths[part] + 1 for part in parts), default=0)
            is_large = (
                manager.size(term) > _LARGEST_REPEATED or binder_of(manager, term) is not None
            )
            if (uses[term] > 1 and is_large) or depth >= _DEEPEST_WRITTEN:
                text, depth = self._define(text, manager.sort(term), sorted(free.get(term, ()))), 0
            self._texts[term], depths[term] = text, depth
            for part in parts:
                if uses[part] == 1:
                    del self._texts[part]

    def _parts(self, term: int) -> list[int]:
        """A term's arguments, and then its body if it is quantified."""
        binder = binder_of(self._manager, term)
        return self._manager.arguments(term) + ([] if binder is None else [binder.body])

    def _in_order(self, formulas: list[int]) -> list[int]:
        """The subterms of formulas, through quantifiers' bodies too, each after its parts."""
        order: dict[int, None] = {}
        stack = formulas[::-1]
        while stack:
            term = stack.pop()
            if term < 0:
                order[~term] = None
            elif term not in order:
                stack += [~term, *reversed(self._parts(term))]
        return list(order)

    def _bound_variables(self, terms: list[int]) -> set[int]:
        bound: set[int] = set()
        for term in terms:
            if (binder := binder_of(self._manager, term)) is not None:
                pairs = zip(binder.parameters, self._manager.arguments(term), strict=True)
                bound.update(binder.variables, (name for name, value in pairs if name != value))
        return bound

    def text(self, formula: int) -> str:
        return self._texts[formula]

    def preamble(self) -> list[str]:
        lines = [f"(declare-sort {_SORTS[VALUE]} 0)"] if self._sort == VALUE else []
        for number, name in self._symbols.items():
            symbol = self._manager.symbols[number]
            domain = " ".join(map(self._sort_name, symbol.domain))
            if number not in self._undeclared:
                lines.append(f"(declare-fun {name} ({domain}) {self._sort_name(symbol.sort)})")
        return lines + self._definitions

    def _define(self, text: str, sort: int, variables: list[int]) -> str:
        name = f"?{len(self._definitions) + 1}"
        head = f"{name} {self._with_sorts(variables)} {self._sort_name(sort)}"
        self._definitions.append(f"(define-fun {head} {text})")
        return f"({name} {' '.join(map(self._variable, variables))})" if variables else name

    def _with_sorts(self, variables: list[int]) -> str:
        sort_of = self._manager.sort
        pairs = [f"({self._variable(v)} {self._sort_name(sort_of(v))})" for v in variables]
        return f"({' '.join(pairs)})"

    def _variable(self, term: int) -> str:
        return self._symbol(self._manager.head(term))

    def _quantified(self, term: int, binder: Binder, parts: list[str]) -> str:
        word = "forall" if binder.is_universal else "exists"
        text = f"({word} {self._with_sorts(binder.variables)} {parts[-1]})"
        pairs = zip(binder.parameters, self._manager.arguments(term), parts, strict=False)
        bindings = [
            f"({self._variable(name)} {part})" for name, value, part in pairs if name != value
        ]
        return f"(let ({' '.join(bindings)}) {text})" if bindings else text

    def _application(self, term: int, arguments: list[str]) -> str:
        if (binder := binder_of(self._manager, term)) is not None:
            return self._quantified(term, binder, arguments)
        kind = self._manager.kind(term)
        if kind in (AND, OR, DISTINCT) and len(arguments) < 2:
            # SMT-LIB wants two arguments or more.
            if arguments and kind != DISTINCT:
                return arguments[0]
            return "false" if kind == OR else "true"
        head = self._head(term) if kind == APPLY else _OPERATORS[kind]
        return f"({head} {' '.join(arguments)})" if arguments else head

    def _head(self, term: int) -> str:
        manager = self._manager
        if self._sort != VALUE and manager.role(term) == NUMERAL:
            return written_number(number_of(manager, term), self._sort)
        if self._sort != VALUE and (sign := sign_of(manager, term)):
            return _OF_INTEGERS.get(sign, sign) if self._sort == INT else sign
        return self._symbol(manager.head(term))

    def _symbol(self, number: int) -> str:
        """A symbol's name in a script: no built-in starts with `$`, and no .eq name has `!`."""
        if number not in self._symbols:
            name = self._manager.symbols[number].name
            self._spellings[name] += 1
            count = self._spellings[name]
            self._symbols[number] = written(f"${name}" if count == 1 else f"${name}!{count}")
        return self._symbols[number]

    def _sort_name(self, sort: int) -> str:
        return "Bool" if sort == BOOL else _SORTS[self._sort]
