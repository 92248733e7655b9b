"""Which terms are used as arrays or lists. There are no types, so this only guides and displays."""

from cclsp.contracts.tasks import Task
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import all_terms
from cclsp.logic.routines import Op
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL, NUMERAL, SELECT, STORE
from cclsp.logic.terms import EQUAL, ITE, NO_TERM


class Shapes:
    """Steensgaard's unification: terms that may hold the same value are in one class."""

    def __init__(self, task: Task) -> None:
        self._manager = manager = task.manager
        self._task = task
        self._parents: dict[int, int] = {}
        self._elements: dict[int, int] = {}  # by the class of an array
        self._lists: set[int] = set()
        self._known: set[int] = set()
        self.learn(task.terms)
        for routine in task.routines:
            for each in routine.code:
                for pair in zip(each.variables, each.terms, strict=False):
                    if each.op is Op.ASSIGN:
                        self.unite(*pair)
            if manager.head(routine.call) >= 0:
                self.unite(routine.call, routine.result)

    def learn(self, terms: list[int]) -> None:
        manager = self._manager
        for term in all_terms(manager, [each for each in terms if each not in self._known]):
            self._known.add(term)
            head, parts = manager.head(term), manager.arguments(term)
            if manager.kind(term) == EQUAL:
                self.unite(parts[0], parts[1])
            elif manager.kind(term) == ITE:
                self.unite(term, parts[1])
                self.unite(term, parts[2])
            elif head in (SELECT, STORE):
                element = term if head == SELECT else parts[2]
                own = element if self._can_join(element) else ~term
                self.unite(self._elements.setdefault(self._root(parts[0]), own), own)
                if head == STORE:
                    self.unite(term, parts[0])
            elif head in (CONS, NIL, CAR, CDR, ATOM):
                self._lists.add(self._root(term if head in (CONS, NIL) else parts[0]))
                if head in (CONS, CDR):
                    self.unite(term, parts[-1])
            elif head in self._task.callees:
                callee = self._task.routines[self._task.callees[head]].call
                for pair in zip([term, *parts], [callee, *manager.arguments(callee)], strict=True):
                    self.unite(*pair)

    def unite(self, one: int, other: int) -> None:
        waiting = [(one, other)] if self._can_join(one) and self._can_join(other) else []
        while waiting:
            one, other = map(self._root, waiting.pop())
            if one != other:
                self._parents[one] = other
                self._lists.update([other] if one in self._lists else [])
                if (element := self._elements.pop(one, None)) is not None:
                    waiting.append((self._elements.setdefault(other, element), element))

    def element(self, term: int) -> int:
        """Something with the shape of the term's elements, or NO_TERM if it is no array."""
        return self._elements.get(self._root(term), NO_TERM)

    def is_list(self, term: int) -> bool:
        return self._root(term) in self._lists

    def is_scalar(self, term: int) -> bool:
        is_structure = self.element(term) != NO_TERM or self.is_list(term)
        return not is_structure and not self._manager.is_formula(term)

    def indexes_a_list(self) -> bool:
        return not self._lists.isdisjoint(self._elements)

    def class_of(self, term: int) -> int:
        return self._root(term)

    def _can_join(self, term: int) -> bool:
        """A number says nothing of shape: `a := 0` and `i := 0` do not make `i` an array."""
        manager = self._manager
        return term < 0 or not (manager.role(term) == NUMERAL or sign_of(manager, term))

    def _root(self, term: int) -> int:
        parents = self._parents
        while term in parents:
            parents[term] = parents.get(parents[term], parents[term])
            term = parents[term]
        return term
