# Compiled by mypyc.
"""The value of a quantified formula's body in a snapshot, without building the instance."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.evidence import FALSE_VALUE, TRUE_VALUE
from cclsp.logic.symbols import Binder
from cclsp.logic.terms import AND, APPLY, DISTINCT, IMPLIES, ITE, NOT, OR, TRUE, TRUTH, TermManager
from cclsp.theories.quantifiers.snapshot import UNKNOWN, Snapshot


@final
class Operation:
    """One subterm. It reads the slots `inputs`, and writes the slot `output`."""

    def __init__(self, manager: TermManager, term: i64, slots: dict[int, int]) -> None:
        self.term = term
        self.head = manager.head(term)
        self.kind = manager.kind(term)
        self.inputs = vec[i64]([slots[each] for each in manager.arguments(term)])
        self.output: i64 = slots.setdefault(term, len(slots))


def first_slots(binder: Binder) -> dict[int, int]:
    """The parameters, and then the variables."""
    return {name: slot for slot, name in enumerate(binder.parameters + binder.variables)}


@final
class Body:
    def __init__(self, manager: TermManager, binder: Binder) -> None:
        slots = first_slots(binder)
        terms = [term for term in manager.subterms([binder.body]) if term not in slots]
        self._operations = [Operation(manager, term, slots) for term in terms]
        self._result: i64 = slots[binder.body]
        self._slots = vec[i64]([0] * len(slots))
        self.size: i64 = len(slots)

    def value(self, snapshot: Snapshot, bindings: list[int], with_defaults: bool) -> i64:
        """The body's value. A missing row is UNKNOWN, or with defaults its sort's first value."""
        slots = self._slots
        for at, binding in enumerate(bindings):
            slots[at] = binding
        for operation in self._operations:
            if operation.kind == APPLY:
                slots[operation.output] = self._look_up(snapshot, operation, with_defaults)
            else:
                slots[operation.output] = self._connect(operation)
        return slots[self._result]

    def _look_up(self, snapshot: Snapshot, operation: Operation, with_defaults: bool) -> i64:
        key = 0
        for slot in operation.inputs:
            if self._slots[slot] == UNKNOWN:
                return UNKNOWN
            key = snapshot.extend(key, self._slots[slot])
        value: i64 = snapshot.table(operation.head).results.get(key, UNKNOWN)
        if (
            value == UNKNOWN
            and with_defaults
            and snapshot.manager.role(operation.term) <= snapshot.last_free_role
        ):
            values = snapshot.universe.get(snapshot.manager.sort(operation.term))
            if values is not None:
                return values[0]
        return value

    def _connect(self, operation: Operation) -> i64:
        """Kleene's logic of three values."""
        slots, inputs, kind = self._slots, operation.inputs, operation.kind
        if kind == TRUTH:
            return _truth(operation.term == TRUE)
        if kind in (AND, OR):
            deciding = _truth(kind == OR)
            result: i64 = 1 - deciding
            for slot in inputs:
                if slots[slot] == deciding:
                    return deciding
                if slots[slot] == UNKNOWN:
                    result = UNKNOWN
            return result
        if kind == IMPLIES and (slots[inputs[0]] == FALSE_VALUE or slots[inputs[1]] == TRUE_VALUE):
            return TRUE_VALUE
        if kind == ITE and slots[inputs[0]] != UNKNOWN:
            return slots[inputs[2 - slots[inputs[0]]]]
        for slot in inputs:
            if slots[slot] == UNKNOWN:
                return UNKNOWN
        if kind == NOT:
            return 1 - slots[inputs[0]]
        if kind == DISTINCT:
            return _truth(len({slots[slot] for slot in inputs}) == len(inputs))
        return _truth(kind != IMPLIES and slots[inputs[0]] == slots[inputs[1]])


def _truth(condition: bool) -> i64:
    if condition:
        return TRUE_VALUE
    return FALSE_VALUE
