"""The terms and formulas that a loop's invariants are guessed from: those of the program itself."""

from typing import Final

from cclsp.contracts.conditions import Conditions, Cut, Goal
from cclsp.contracts.inference.templates import Templates
from cclsp.contracts.shapes import Shapes
from cclsp.contracts.tasks import Task
from cclsp.logic import numbers
from cclsp.logic.connectives import implication
from cclsp.logic.formulas import conjuncts
from cclsp.logic.numbers import Number, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of, substitute
from cclsp.logic.routines import CLAIMS, Op
from cclsp.logic.symbols import BOUND, NUMERAL, PLAIN
from cclsp.logic.terms import APPLY, EQUAL, FALSE, ITE, NO_TERM, TRUE

_LARGEST: Final = 24  # nodes in a feature, where a variable counts as one
_MOST_TERMS: Final = 160
_MOST_PRODUCTS: Final = 6
_MOST_NUMBERS: Final = 16
_MOST_GUARDS: Final = 12


class Features:
    """A loop's features, over the values at its head. Those that a round changes are `moving`."""

    def __init__(
        self, task: Task, shapes: Shapes, conditions: Conditions, cut: Cut, goals: list[Goal]
    ) -> None:
        self.cut = cut
        self.manager = manager = task.manager
        self.is_whole = task.meaning == numbers.INTEGERS
        self.names = names_at(task, cut)
        self._task = task
        self._foreign = conditions.foreign_to(cut)
        self._foreign.update(x for r in task.routines for each in r.code for x in each.variables)
        held = [term for each in cut.activations for term in each.values.values()]
        self._settled = set(manager.subterms([*held, *cut.entering.values()]))
        self._sizes: dict[int, float] = {}
        self.moving = set(cut.entering)
        for activation in cut.activations:
            for pair in activation.values.items():
                shapes.unite(*pair)
        self.claimed = self._claimed(goals)
        self.computed = [*cut.back_path[len(cut.path) :], *cut.returning.values(), *self._steps()]
        self.computed += [part for each in cut.members for part in each.back_path]
        shapes.learn([*self.claimed, *self.computed, *held])
        found = self.usable(manager.subterms([*self.claimed, *self.computed]))
        read = set(all_terms(manager, [*self.claimed, *self.computed, *cut.entering.values()]))
        variables = self.usable([x for x in self.names if x in self.moving or x in read])
        inputs = [x for x in found if manager.arity(x) == 0 and manager.role(x) in (PLAIN, BOUND)]
        variables = sorted({*variables, *inputs}, key=lambda term: (term in self.moving, term))
        self.scalars = [term for term in variables if shapes.is_scalar(term)]
        counters = [term for term in self.scalars if term in cut.entering]
        templates = Templates(manager, cut, counters, found, task.meaning)
        plain = [x for x in found if self._is_quantifier_free(x) and x not in variables]
        atoms = [term for term in plain if self._is_atom(term)]
        self.guards = self._guards([*filter(manager.is_formula, variables), *atoms], counters)
        claims = self.usable([*filter(self._is_quantifier_free, self.claimed)])
        others = [term for term in plain if not manager.is_formula(term)]
        others.sort(key=lambda term: (term in self.moving, self._sizes[term]))
        numerals = [term for term in others if manager.role(term) == NUMERAL]
        products = self.usable(templates.products())[:_MOST_PRODUCTS]
        rest = [*claims, *atoms, *others, *(templates.registers() if cut.members else [])]
        rest += [*templates.up_to_counters(claims), *templates.residues(), *templates.races()]
        rest = [*numerals, *variables, *products, *self.usable(rest)[:_MOST_TERMS], *self.guards]
        self.terms = [*dict.fromkeys([TRUE, FALSE, *rest])]
        # The terms that linear equalities may relate, and the pairs whose differences get bounds.
        self.numbers = [*products, *self.scalars[-_MOST_NUMBERS:]] if task.meaning else []
        self.pairs = self._pairs([x for x in atoms if x in self.terms], shapes)
        self.constants: list[Number] = [
            numbers.number_of(manager, term) for term in task.terms if manager.role(term) == NUMERAL
        ]

    def _guards(self, atoms: list[int], counters: list[int]) -> list[int]:
        """The conditions to tell states apart by. A free choice is the least likely to matter."""
        manager = self.manager
        atoms.sort(key=lambda atom: manager.role(atom) == PLAIN and manager.head(atom) >= 0)
        starts = self.usable([manager.equal(x, self.cut.entering[x]) for x in counters])
        return [*dict.fromkeys([*atoms[:_MOST_GUARDS], *starts])]

    def _pairs(self, atoms: list[int], shapes: Shapes) -> list[tuple[int, int]]:
        """Each two variables, each with NO_TERM for zero, and what the code compares."""
        manager, scalars = self.manager, [x for x in self.numbers if x in self.scalars]
        pairs = [(x, y) for at, x in enumerate(scalars) for y in [NO_TERM, *scalars[:at]]]
        for atom in atoms if self.numbers else []:
            sides = manager.arguments(atom)
            is_comparison = manager.kind(atom) == EQUAL or bool(sign_of(manager, atom))
            is_new = not set(sides) <= set(scalars) and NUMERAL not in map(manager.role, sides)
            if is_comparison and is_new and set(sides) <= set(self.terms):
                pairs += [(sides[0], sides[1])] if shapes.is_scalar(sides[0]) else []
        return [pair for pair in pairs if not self.moving.isdisjoint(pair)]

    def usable(self, terms: list[int]) -> list[int]:
        """Those of the terms that are small, and can be written at the loop's head."""
        manager, sizes = self.manager, self._sizes
        for term in manager.subterms([each for each in terms if each not in sizes]):
            parts = manager.arguments(term)
            self.moving.update([term] if not self.moving.isdisjoint(parts) else [])
            sizes[term] = 1 + sum(sizes[each] for each in parts)
            if term in self.names:
                sizes[term] = 1
            elif self._is_unwritable(term):
                sizes[term] = float("inf")
        return [term for term in dict.fromkeys(terms) if sizes[term] <= _LARGEST]

    def _is_unwritable(self, term: int) -> bool:
        task, manager = self._task, self.manager
        if manager.head(term) in task.callees:
            return term not in self._settled
        is_unnamed = manager.role(term) == BOUND and term not in task.terms
        is_own = self.cut.place.routine == 0
        return term in self._foreign or task.is_ending(term) or (is_unnamed and is_own)

    def _steps(self) -> list[int]:
        """The terms of the code, as if they stood at the loop's head."""
        found: list[int] = []
        for _, code, values in self.cut.activations:
            images = values.copy()
            for each in code:
                if each.op in (Op.ASSIGN, Op.BRANCH):
                    found += [substitute(self.manager, term, images) for term in each.terms]
        return found

    def _claimed(self, goals: list[Goal]) -> list[int]:
        """The conjuncts of what is claimed: as goals have it, and as if it stood at the head."""
        manager, found = self.manager, list[int]()
        for number, _, values in self.cut.activations:
            routine = self._task.routines[number]
            returned = [x.terms[0] for x in routine.code if x.variables == (routine.result,)]
            for each in routine.code:
                for result in returned if each.op is Op.ENSURES else [routine.result]:
                    if each.op in CLAIMS and each.op is not Op.DECREASES:
                        formula = substitute(manager, each.terms[0], {routine.result: result})
                        found.append(substitute(manager, formula, values.copy()))
        for goal in goals:
            if goal.time > self.cut.head_time:
                way = [each for each in goal.path if each not in self.cut.path]
                found += [goal.formula, implication(manager, way[1:], goal.formula)]
                found += [implication(manager, way, goal.formula)] * bool(way)
        return conjuncts(manager, found)

    def _is_quantifier_free(self, term: int) -> bool:
        return not any(binder_of(self.manager, each) for each in self.manager.subterms([term]))

    def _is_atom(self, term: int) -> bool:
        manager = self.manager
        is_atom = manager.is_formula(term) and manager.kind(term) in (APPLY, EQUAL)
        parts = manager.subterms([term])
        is_plain = all(manager.kind(each) != ITE or each in self.names for each in parts)
        return is_atom and is_plain and not numbers.meaning_named(manager, term)


def names_at(task: Task, cut: Cut) -> dict[int, str]:
    """For the value of each variable at a loop's head, that variable's name.

    Where loops of two procedures are paired, a name says whose it is if both have it.
    """
    manager, names = task.manager, dict[int, str]()
    spelt = [{manager.symbol(x).name for x in each.values} for each in cut.activations]
    for side, (number, _, values) in enumerate(cut.activations):
        for variable, value in values.items():
            name = manager.symbol(variable).name
            is_numeral = manager.role(value) == NUMERAL or value in (TRUE, FALSE)
            is_parameter = name.startswith("old(")  # It has a name of its own outside the callee.
            if task.is_written(variable) and not is_numeral and not is_parameter:
                is_shared = len(spelt) == 2 and name in spelt[1 - side]
                names.setdefault(value, name + "'" * (is_shared and side == 1))
        for variable in manager.arguments(task.routines[number].call):
            if manager.role(value := values.get(variable, variable)) != NUMERAL:
                names.setdefault(value, manager.symbol(variable).name)
    return names
