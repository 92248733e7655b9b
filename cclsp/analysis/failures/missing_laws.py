"""The laws of operators that would make a failing goal hold, and the lines that assume them."""

from collections import Counter
from typing import Final

from cclsp.analysis.minimising import fewest
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.english import in_words
from cclsp.logic.formulas import split_goal
from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import BOUND, OPERATOR, PLAIN, VALUE
from cclsp.logic.terms import TermManager
from cclsp.program.model import Claim, Program, Stated
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import Edit, Fix
from cclsp.source.positions import Span
from cclsp.theories.laws.recognition import ADJECTIVES, ASSOCIATIVE, COMMUTATIVE, Law

# To offer these would be to hide the very mistake of swapping their operands.
_LAWLESS: Final = frozenset({"-", "/", "%", "<", "<="})
_MOST_SYMBOLS: Final = 6


def possible_laws(manager: TermManager, applied: list[int]) -> list[Law]:
    """The laws that a binary symbol might have, if it is among the `applied` more than once."""
    counts = Counter(
        head
        for head in applied
        if manager.symbols[head].role in (PLAIN, OPERATOR)
        and manager.symbols[head].domain == (VALUE, VALUE)
        and manager.symbols[head].name not in _LAWLESS
    )
    symbols = sorted(symbol for symbol, count in counts.most_common(_MOST_SYMBOLS) if count > 1)
    laws = [Law(kind, symbol) for symbol in symbols for kind in (COMMUTATIVE, ASSOCIATIVE)]
    return [
        law for law in laws if law.kind == COMMUTATIVE or manager.symbols[law.symbol].sort == VALUE
    ]


def helpful_laws(prover: Prover, failed: Obligation, laws: list[Law], budget: Budget) -> list[Law]:
    """A minimal, consistent set of the laws with which an obligation holds, or else none."""
    formulas = {law: law_formula(prover.manager, law) for law in laws}

    def holds_with(some: list[Law], obligation: Obligation) -> bool:
        hypotheses = (*[formulas[law] for law in some], *obligation.hypotheses)
        asked = obligation._replace(hypotheses=hypotheses)
        return prover.check(asked, budget.at_most(steps=step_limits.DETAIL)).answer is Answer.UNSAT

    if not laws or not holds_with(laws, failed):
        return []
    laws = fewest(laws, lambda some: holds_with(some, failed))
    premises = Obligation(failed.block, tuple(split_goal(prover.manager, failed.goal)[0]))
    return [] if holds_with(laws, premises) else laws


def law_note(manager: TermManager, laws: tuple[Law, ...], is_goal: bool) -> str:
    would = "The goal would hold if" if is_goal else "This would be unsat if"
    kinds: dict[str, list[str]] = {}
    for kind, symbol in laws:
        kinds.setdefault(f"`{manager.symbols[symbol].name}`", []).append(ADJECTIVES[kind])
    if len(kinds) == 1:
        ((name, adjectives),) = kinds.items()
        return f"{name} is uninterpreted. {would} it were {in_words(adjectives)}."
    needs = ", and ".join(f"{name} were {in_words(each)}" for name, each in kinds.items())
    return f"{in_words(list(kinds))} are uninterpreted. {would} {needs}."


def law_formula(manager: TermManager, law: Law) -> int:
    names = [name for name in "xyzw" if name != manager.symbols[law.symbol].name]
    x, y, z = (manager.apply(manager.declare(name, (), VALUE, BOUND), []) for name in names[:3])

    def applied(one: int, other: int) -> int:
        return manager.apply(law.symbol, [one, other])

    if law.kind == COMMUTATIVE:
        return quantify(manager, True, [x, y], manager.equal(applied(x, y), applied(y, x)))
    regrouped = manager.equal(applied(applied(x, y), z), applied(x, applied(y, z)))
    return quantify(manager, True, [x, y, z], regrouped)


def laws_fix(program: Program, claim: Claim, laws: tuple[Law, ...]) -> Fix:
    return assuming(program, claim, [_law_text(program.manager, law) for law in laws])


def _law_text(manager: TermManager, law: Law) -> str:
    scratch = manager.copy()
    text = Printer(scratch).show(law_formula(scratch, law), UNLIMITED)
    sign = manager.symbols[law.symbol].name
    return text.replace(f"x {sign} y {sign} z", f"(x {sign} y) {sign} z")


def assuming(program: Program, stated: Stated, formulas: list[str]) -> Fix:
    """Put each on a line of its own, just before a statement or the procedure that it is in."""
    lines, statement = program.lines, stated.statement
    start = program.tokens.span(statement.header if statement.is_step() else statement.first).start
    before = lines.text[lines.starts[lines.line_of(start)] : start]
    margin = before[: len(before) - len(before.lstrip(" \t"))]
    text = "".join(f"assume {formula}{lines.line_end()}{margin}" for formula in formulas)
    return Fix(f"Assume {'; and '.join(formulas)}", (Edit(Span(start, start), text),))
