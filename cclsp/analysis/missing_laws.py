"""The laws of operators that would make a failing goal hold, and the lines that assume them."""

from collections import Counter
from typing import Final

from cclsp.analysis.goals import split_goal
from cclsp.analysis.scoped_solver import ScopedSolver
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import BOUND, OPERATOR, PLAIN, VALUE
from cclsp.logic.terms import Store
from cclsp.program.model import Claim, Program
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.theories.quantifiers.laws import ASSOCIATIVE, COMMUTATIVE, Law

# To offer these would be to hide the very mistake of swapping their operands.
_LAWLESS: Final = frozenset({"-", "/", "<", "<="})
_ADJECTIVES: Final = {COMMUTATIVE: "commutative", ASSOCIATIVE: "associative"}
_MOST_SYMBOLS: Final = 6
_STEPS_FOR_A_CHECK: Final = 300_000


def possible_laws(store: Store, applied: list[int]) -> list[Law]:
    """Of the binary operators and functions that are among the `applied` symbols more than once."""
    counts = Counter(
        {
            head: count
            for head, count in Counter(applied).items()
            if store.symbols[head].role in (PLAIN, OPERATOR)
            and store.symbols[head].domain == (VALUE, VALUE)
            and store.symbols[head].name not in _LAWLESS
        }
    )
    symbols = sorted(symbol for symbol, count in counts.most_common(_MOST_SYMBOLS) if count > 1)
    laws = [Law(kind, symbol) for symbol in symbols for kind in (COMMUTATIVE, ASSOCIATIVE)]
    return [
        law for law in laws if law.kind == COMMUTATIVE or store.symbols[law.symbol].sort == VALUE
    ]


def helpful_laws(scoped: ScopedSolver, goal: int, laws: list[Law], budget: Budget) -> list[Law]:
    """Some with which the goal follows, none of which can be spared. They contradict nothing."""
    store = scoped.solver.store
    formulas = {law: _formula(store, law) for law in laws}

    def refute(some: list[Law], more: list[int]) -> bool:
        asked = [formulas[law] for law in some] + more
        return scoped.ask(asked, budget.for_steps(_STEPS_FOR_A_CHECK)) is Answer.UNSAT

    denial = [store.negate(goal)]
    if not laws or not refute(laws, denial):
        return []
    for law in laws[::-1]:
        rest = [other for other in laws if other != law]
        if rest and refute(rest, denial):
            laws = rest
    return [] if refute(laws, split_goal(store, goal)[0]) else laws


def law_note(store: Store, laws: list[Law], is_goal: bool) -> str:
    would = "The goal would hold if" if is_goal else "This would be unsat if"
    kinds: dict[str, list[str]] = {}
    for kind, symbol in laws:
        kinds.setdefault(f"`{store.symbols[symbol].name}`", []).append(_ADJECTIVES[kind])
    if len(kinds) == 1:
        ((name, adjectives),) = kinds.items()
        return f"{name} is uninterpreted. {would} it were {in_words(adjectives)}."
    needs = ", and ".join(f"{name} were {in_words(each)}" for name, each in kinds.items())
    return f"{in_words(list(kinds))} are uninterpreted. {would} {needs}."


def _formula(store: Store, law: Law) -> int:
    names = [name for name in "xyzw" if name != store.symbols[law.symbol].name]
    x, y, z = (store.apply(store.declare(name, (), VALUE, BOUND), []) for name in names[:3])

    def applied(one: int, other: int) -> int:
        return store.apply(law.symbol, [one, other])

    if law.kind == COMMUTATIVE:
        return quantify(store, True, [x, y], store.equal(applied(x, y), applied(y, x)))
    regrouped = store.equal(applied(applied(x, y), z), applied(x, applied(y, z)))
    return quantify(store, True, [x, y, z], regrouped)


def law_text(store: Store, law: Law) -> str:
    scratch = store.copy()
    text = Printer(scratch).show(_formula(scratch, law), UNLIMITED)
    sign = store.symbols[law.symbol].name
    return text.replace(f"x {sign} y {sign} z", f"(x {sign} y) {sign} z")


def assuming(program: Program, claim: Claim, formulas: list[str]) -> Fix:
    """Put each on a line of its own, just before the goal."""
    lines = program.lines
    start = claim.statement_span.start
    before = lines.text[lines.starts[lines.line_of(start)] : start]
    margin = before[: len(before) - len(before.lstrip(" \t"))]
    text = "".join(f"assume {formula}{lines.line_end()}{margin}" for formula in formulas)
    return Fix(f"Assume {'; and '.join(formulas)}", (Edit(Span(start, start), text),))
