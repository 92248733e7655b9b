"""A model as a few values and tables: the counterexample to a goal, or an expectation's witness."""

from collections import Counter
from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.checker.models import evaluate
from cclsp.explain.assertions import deciding_atoms, terms_in
from cclsp.explain.effort import Effort, OutOfTime
from cclsp.explain.lines import Line, counted, in_words, indented
from cclsp.explain.literals import conjuncts, leaves, literal_of
from cclsp.explain.models import formulas_of, is_small, model_of
from cclsp.explain.neighbourhood import nearest_first
from cclsp.explain.subject import Subject
from cclsp.explain.wording import name_of
from cclsp.logic.budget import Budget
from cclsp.logic.evidence import TRUE_VALUE, Model
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL, NUMERAL, OPERATOR, Symbol
from cclsp.logic.terms import APPLY, EQUAL
from cclsp.program.model import Assumption, Claim

# A counterexample is shown whole up to the first number of terms, and else cut to the second.
_MOST_TERMS: Final = 60
_TERMS_WHEN_CUT: Final = 24
_MOST_ITEMS: Final = 8
_WIDEST_CLASS: Final = 90


class _Valuation:
    """The model's values for the claim's terms, and names for the values that matter to it."""

    def __init__(self, subject: Subject, budget: Budget) -> None:
        self.subject = subject
        self.store = subject.store
        self.model: Model = model_of(subject, budget)
        self.values: dict[int, int] = {}
        self.claim_atoms = self.atoms_for(subject.question)
        # Outermost first, so that a cut keeps the terms that the claim compares.
        sides = [side for atom in self.claim_atoms for side in self._sides(atom >> 1)]
        terms = terms_in(self.store, [atom >> 1 for atom in self.claim_atoms])
        self.cut = len(terms) > _MOST_TERMS
        self.terms = list(dict.fromkeys([*sides, *terms]))[:_TERMS_WHEN_CUT] if self.cut else terms
        self.names = {
            rows[()]: self.store.symbols[head].name
            for head, rows in self.model.tables.items()
            if head == NIL or self.store.symbols[head].role == NUMERAL
        }
        self._named = 0
        for term in self.terms:
            self.name(self.values[term])

    def _sides(self, atom: int) -> list[int]:
        return [atom] if self.store.kind(atom) == APPLY else self.store.arguments(atom)

    def atoms_for(self, formula: int) -> list[int]:
        self.values |= evaluate(self.store, [formula], self.model)
        return deciding_atoms(self.store, [literal_of(self.store, formula)], self.values)

    def name(self, value: int) -> str:
        if value <= TRUE_VALUE:
            return "true" if value == TRUE_VALUE else "false"
        if value not in self.names:
            self._named += 1
            self.names[value] = f"@{self._named}"
        return self.names[value]


def value_of(analysis: Analysis, claim: Claim, term: int, budget: Budget) -> str | None:
    """What a term of the claim equals in its counterexample or witness, if it has one."""
    if not analysis.verdicts[claim.index].satisfiable:
        return None
    subject = Subject(analysis, claim)
    if term not in subject.terms:
        return None
    try:
        valuation = _Valuation(subject, budget)
    except OutOfTime:
        return None
    store, values, small = subject.store, valuation.values, is_small(subject)
    if store.is_formula(term):
        return valuation.name(values[term])
    if small:
        values = evaluate(store, formulas_of(subject), valuation.model)
    name = valuation.names.get(values[term])
    alike = [other for other, value in values.items() if value == values[term] and other != term]
    alike = sorted((other for other in alike if store.kind(other) == APPLY), key=store.size)
    texts = [text for text in map(subject.wording.term, alike[:4]) if text != name]
    if len(alike) > 4:
        texts.append(f"{len(alike) - 4:,} more")
    if texts:
        return f"{name}, like {in_words(texts)}" if name else f"the same as {in_words(texts)}"
    if name and not name.startswith("@"):
        return name
    alone = "a value of its own" if small else "unlike the claim's other terms"
    return f"{name}, {alone}" if name else alone


def describe_model(subject: Subject, budget: Budget) -> list[Line]:
    """Raises `OutOfTime`."""
    return _Display(_Valuation(subject, budget), Effort(budget)).lines()


class _Display:
    def __init__(self, valuation: _Valuation, effort: Effort) -> None:
        self._valuation = valuation
        self._subject = subject = valuation.subject
        self._store = store = subject.store
        self._values = valuation.values
        self._related = nearest_first(store, subject.question, subject.assumptions, effort)
        self._atoms: dict[Assumption, list[int]] = {}
        self._terms = dict.fromkeys(valuation.terms)
        self._whole = not valuation.cut and self._add_assumptions(_MOST_TERMS) and self._add_parts()
        if not self._whole:
            self._atoms, self._terms = {}, dict.fromkeys(valuation.terms)
            self._add_assumptions(_TERMS_WHEN_CUT)

    def _add_assumptions(self, most_terms: int) -> bool:
        """Show what makes each related assumption true, while there is room. Was there?"""
        for assumption in self._related:
            atoms = self._valuation.atoms_for(assumption.formula)
            terms = self._terms | dict.fromkeys(
                terms_in(self._store, [atom >> 1 for atom in atoms])
            )
            if len(terms) > most_terms or len(self._atoms) > 4 * most_terms:
                return False
            self._atoms[assumption], self._terms = atoms, terms
        return True

    def _add_parts(self) -> bool:
        """Show both parts of each value that is a pair, while there is room. Was there?"""
        shown = {self._values[term] for term in self._terms}
        parts_of = self._pairs()
        terms = list(self._terms)
        for term in terms:
            for head, value in zip((CAR, CDR), parts_of.get(self._values[term], ()), strict=False):
                if value not in shown:
                    shown.add(value)
                    terms.append(self._store.apply(head, [term]))
                    self._values[terms[-1]] = value
            if len(terms) > 2 * _MOST_TERMS:
                return False
        self._terms = dict.fromkeys(terms)
        return True

    def _pairs(self) -> dict[int, tuple[int, ...]]:
        return {value: row for row, value in self._valuation.model.tables.get(CONS, {}).items()}

    def lines(self) -> list[Line]:
        kind = "counterexample" if self._subject.claim.kind == "goal" else "witness"
        classes = self._classes()
        if not self._whole:
            heading = f"Part of a {kind}:"
        elif classes:
            heading = f"A {kind}, with {counted(len(classes), 'value')}:"
        else:
            heading = f"A {kind}:"
        body = indented([*classes, *self._lists(), *self._tables()])
        return [
            *([Line(heading), *body] if body else []),
            *self._choices(),
            *self._outcome(),
            *self._omissions(),
            *self._operators(),
        ]

    def _applications(self) -> list[int]:
        return [term for term in self._terms if self._store.kind(term) == APPLY]

    def _classes(self) -> list[Line]:
        store = self._store
        members: dict[str, list[int]] = {}
        for term in self._terms:
            if not store.is_formula(term):
                members.setdefault(self._valuation.name(self._values[term]), []).append(term)
        lines = []
        for name, terms in members.items():
            text = name
            for term in sorted(
                terms, key=lambda term: (store.kind(term) != APPLY, store.size(term))
            ):
                shown = self._subject.wording.term(term)
                # Every constant must show. The tables give the other terms their values anyway.
                if store.arity(term) and text != name and len(text + shown) > _WIDEST_CLASS:
                    text += " = …"
                    break
                if shown != name and (store.kind(term) == APPLY or text == name):
                    text += f" = {shown}"
            lines.append(Line(text))
        return lines

    def _lists(self) -> list[Line]:
        """No finite table could describe `cons`, so say which values are pairs, and of what."""
        if not self._whole or not any(0 <= self._store.head(term) <= ATOM for term in self._terms):
            return []
        name, parts_of = self._valuation.name, self._pairs()
        values = dict.fromkeys(
            self._values[term] for term in self._terms if not self._store.is_formula(term)
        )
        lines = [
            Line(f"{name(value)} is the pair cons({', '.join(map(name, parts_of[value]))})")
            for value in values
            if value in parts_of
        ]
        atoms = [name(value) for value in values if value not in parts_of]
        if atoms:
            lines.append(
                Line(f"{in_words(atoms)} {'is an atom' if len(atoms) == 1 else 'are atoms'}")
            )
        return lines

    def _tables(self) -> list[Line]:
        store, name = self._store, self._valuation.name
        pairs = self._pairs() if self._whole else {}
        tables: dict[int, dict[tuple[int, ...], int]] = {}
        for term in self._applications():
            head, arguments = store.head(term), store.arguments(term)
            row = tuple(self._values[argument] for argument in arguments)
            settled = head in (CONS, ATOM) or (head in (CAR, CDR) and row[0] in pairs)
            if (row or store.is_formula(term)) and not (self._whole and settled):
                if all(argument in self._terms for argument in arguments):
                    tables.setdefault(head, {})[row] = self._values[term]
        lines = []
        for head, rows in tables.items():
            symbol = store.symbols[head]
            table = [
                (_applied(symbol, list(map(name, row))), value, "") for row, value in rows.items()
            ]
            if self._whole and symbol.domain:
                results = Counter(rows.values())
                default = results.most_common(1)[0][0] if min(results) > TRUE_VALUE else 0
                rest = " for any other atom" if head in (CAR, CDR) else " otherwise"
                table.append((_applied(symbol, ["_"] * len(symbol.domain)), default, rest))
            width = max(len(left) for left, _, _ in table)
            for left, value, rest in table:
                sign = "is" if value <= TRUE_VALUE else "="
                lines.append(Line(f"{left:<{width}} {sign} {name(value)}{rest}"))
        return lines

    def _choices(self) -> list[Line]:
        """For each assumption that could be true in several ways, the way that it is."""
        store, literal = self._store, self._subject.wording.literal
        lines = []
        for assumption in sorted(self._atoms, key=lambda assumption: assumption.index):
            whole = literal_of(store, assumption.formula)
            forced = set(leaves([whole], lambda part: conjuncts(store, part)))
            chosen = [
                atom
                for atom in self._atoms[assumption]
                if atom not in forced and self._is_written(atom)
            ]
            if chosen:
                way = in_words(
                    list(map(literal, chosen[:_MOST_ITEMS]))
                    + ["more"] * (len(chosen) > _MOST_ITEMS)
                )
                lines.append(
                    Line(f"For {name_of(assumption)}, it takes the case {way}.", 0, assumption.span)
                )
        return lines[:_MOST_ITEMS]

    def _is_written(self, atom: int) -> bool:
        """False for the equality of an if-then-else with its branch, which only we have built."""
        store, formula = self._store, atom >> 1
        return formula in self._values or store.kind(store.argument(formula, 0)) == APPLY

    def _outcome(self) -> list[Line]:
        subject, store = self._subject, self._store
        is_goal = subject.claim.kind == "goal"
        if is_goal:
            opening = (
                "The assumptions are true in it, but the goal is false"
                if self._atoms or (subject.assumptions and not self._whole)
                else "The goal is false in it"
            )
        else:
            opening = (
                "The assumptions and the formula are true in it"
                if self._atoms or (subject.assumptions and not self._whole)
                else "The formula is true in it"
            )
        atoms = list(filter(self._is_written, self._valuation.claim_atoms))
        if not atoms:
            return [Line(f"The {'goal is false' if is_goal else 'formula is true'} outright.")]
        lines = [Line(f"{opening}:")]
        for atom in atoms[:_MOST_ITEMS]:
            formula = atom >> 1
            text = f"{subject.wording.literal(2 * formula)} is {'false' if atom & 1 else 'true'}"
            if store.kind(formula) == EQUAL:
                left, right = (
                    self._valuation.name(self._values[side]) for side in store.arguments(formula)
                )
                text += (
                    f": both sides are {left}"
                    if left == right
                    else f": the sides are {left} and {right}"
                )
            lines.append(Line(text, 1, subject.claim.span))
        if len(atoms) > _MOST_ITEMS:
            lines.append(Line(f"and {len(atoms) - _MOST_ITEMS:,} more", 1))
        return lines

    def _omissions(self) -> list[Line]:
        assumptions = self._subject.assumptions
        left_out = [assumption for assumption in assumptions if assumption not in self._atoms]
        if not self._whole:
            rest = f"{counted(len(left_out), 'assumption')} and " if left_out else ""
            return [Line(f"The whole is too large to show: {rest}the other terms are left out.")]
        if not left_out:
            return []
        names = in_words([name_of(assumption) for assumption in left_out], 4)
        return [
            Line(
                f"Left out, as no name links {'it' if len(left_out) == 1 else 'them'} to the claim: {names}.",
                0,
                left_out[0].span,
            )
        ]

    def _operators(self) -> list[Line]:
        if self._subject.claim.kind == "expect sat":
            return []
        symbols = map(self._store.symbol, self._applications())
        signs = list(dict.fromkeys(symbol.name for symbol in symbols if symbol.role == OPERATOR))
        if not signs:
            return []
        verb = "is" if len(signs) == 1 else "are"
        return [
            Line(f"Note that {in_words(signs)} {verb} uninterpreted: no law of arithmetic applies.")
        ]


def _applied(symbol: Symbol, arguments: list[str]) -> str:
    if symbol.role == OPERATOR:
        return f" {symbol.name} ".join(arguments)
    return f"{symbol.name}({', '.join(arguments)})" if arguments else symbol.name
