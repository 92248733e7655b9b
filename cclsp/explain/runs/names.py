"""The names of the constants in verification conditions, no two of which are alike."""

from collections import Counter
from itertools import groupby
from typing import Final

from cclsp.analysis.runs.subjects import Subject
from cclsp.contracts.outcomes import Report
from cclsp.contracts.tasks import Place
from cclsp.explain.lines import Line
from cclsp.logic.english import in_words
from cclsp.logic.quantifiers import substitute
from cclsp.logic.routines import Op
from cclsp.logic.symbols import BOUND, PLAIN, Symbol
from cclsp.logic.terms import ITE
from cclsp.program.model import Claim, Program

_MOST_PRIMES: Final = 2
_MOST_NAMED: Final = 8
_LARGEST_WRITTEN_OUT: Final = 12


class Names:
    """Plain constants for the variables in some formulas. Those in `foremost` choose first."""

    def __init__(
        self,
        program: Program,
        claim: Claim,
        subject: Subject,
        report: Report,
        formulas: list[int],
        foremost: list[int],
    ) -> None:
        self.manager = manager = report.manager.copy()
        self._subject = subject
        self._images: dict[int, int] = {}
        self._namesakes = Counter[str]()
        self._endings = endings = set(map(manager.head, report.endings))
        self._taken = {
            symbol.name
            for at, symbol in enumerate(manager.symbols)
            if symbol.role == PLAIN and at not in endings
        }
        for head in sorted(endings):
            old = manager.symbols[head]
            manager.symbols[head] = Symbol(self._unused(old.name), old.domain, old.sort, old.role)
        first, heads = set(manager.subterms(foremost)), report.heads
        # Of the subject's own loops the last is nearest to the claim. Calls go from left to right.
        order = {x: at if heads[x].routine else -at for at, x in enumerate(heads)}
        variables = [each for each in manager.subterms(formulas) if manager.role(each) == BOUND]
        variables.sort(key=lambda x: (x in heads, x not in first, order.get(x, 0)))
        changed = _assigned(program, subject)
        if claim.kind == "ensures":  # There a parameter is what was passed, unless a loop has it.
            changed &= {manager.symbol(each).name for each in variables if each in heads}
        for variable in variables:
            name = manager.symbol(variable).name
            if name.startswith("old(") and name[4:-1] not in changed:
                name = name[4:-1]
            symbol = manager.declare(self._unused(name), (), manager.sort(variable))
            self._images[variable] = manager.apply(symbol, [])
        self._heads = {self._images[x]: (x, heads[x]) for x in heads if x in self._images}

    def _unused(self, stem: str) -> str:
        name = stem
        while name in self._taken:
            self._namesakes[stem] += 1
            count = self._namesakes[stem]
            name = stem + "'" * count if count <= _MOST_PRIMES else f"{stem}_{count + 1}"
        self._taken.add(name)
        return name

    def renamed(self, term: int) -> int:
        return substitute(self.manager, term, self._images)

    def of_values(self, holders: dict[int, tuple[str, Place]]) -> dict[int, str]:
        """Names such as `m (line 7)` for the values that are long, or chosen by a branch."""
        manager, found, uses = self.manager, dict[int, str](), Counter[str]()
        results = [x for x, (name, at) in holders.items() if name == "result" and not at.routine]
        for term, (variable, place) in holders.items():
            if manager.kind(term) == ITE or manager.size(term) > _LARGEST_WRITTEN_OUT:
                name = f"{variable} (line {self._subject.statement(place).line})"
                name = variable if [term] == results[-1:] and variable not in self._taken else name
                uses[name] += 1
                found[self.renamed(term)] = name + f"#{uses[name]}" * (uses[name] > 1)
        return found

    def is_ending(self, formula: int) -> bool:
        """Whether a formula, renamed or not, says that a call ends."""
        return self.manager.head(formula) in self._endings

    def loop(self, place: Place) -> str:
        owner = f" of {self._subject.name(place.routine)}" if place.routine else ""
        return f"the loop on line {self._subject.statement(place).line}{owner}"

    def legend(self, formulas: list[int]) -> list[Line]:
        """What the names in some renamed formulas mean."""
        manager, lines = self.manager, list[Line]()
        terms = set(manager.subterms(formulas))
        heads = [(new, *rest) for new, rest in self._heads.items() if new in terms]
        for place, group in groupby(heads, lambda each: each[2]):
            pairs = [(manager.symbol(new).name, manager.symbol(old).name) for new, old, _ in group]
            new, old = (in_words(list(each), _MOST_NAMED) for each in zip(*pairs, strict=True))
            own = ("its value" if len(pairs) == 1 else "their values") if new == old else old
            verb = "stands" if len(pairs) == 1 else "stand"
            when = f"at the head of {self.loop(place)}, in any round"
            if place.routine:  # A callee's loop may have been rotated.
                when = f"in any round of {self.loop(place)}"
            text = f"{new} {verb} for {own} {when}."
            lines.append(Line(text, 0, self._subject.statement(place).span))
        endings = sorted({manager.symbol(term).name for term in terms if self.is_ending(term)})
        if endings:
            verb = "says" if len(endings) == 1 else "say"
            lines.append(Line(f"{in_words(endings, _MOST_NAMED)} {verb} that a call ends."))
        return lines


def _assigned(program: Program, subject: Subject) -> set[str]:
    """The variables that the subject's own steps assign, once the parameters are passed."""
    manager, code = program.manager, subject.routines[0].code
    steps = [each for each in code if each.op is Op.ASSIGN and each.step > 0]
    return {manager.symbol(variable).name for each in steps for variable in each.variables}
