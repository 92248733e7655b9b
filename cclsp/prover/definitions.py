# Compiled by mypyc.
"""Assumptions that only give names to values, and so cannot contradict anything.

If a name occurs nowhere but alone on one side of an equation, any model of the other assumptions
extends to that one. Once it is set aside, the same may be true of the names that it used.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.formulas import conjuncts
from cclsp.logic.symbols import PLAIN, QUANTIFIER
from cclsp.logic.terms import APPLY, EQUAL, IFF, TermManager
from cclsp.solver.containers import Stack
from cclsp.theories.laws.recognition import laws_in

_GONE: Final = -1


def set_definitions_aside(
    manager: TermManager, formulas: list[int]
) -> tuple[list[int], list[tuple[int, int]]]:
    """The conjuncts that are left, and pairs of a name and its equation, each after those it uses.

    A quantifier other than a law may use names unseen, or limit the values: then none is set aside.
    """
    parts = conjuncts(manager, formulas)
    uses = vec[i64]([0] * manager.count())  # as a conjunct, or as an argument
    users = vec[i64]([0] * manager.count())  # the sum of those terms, so with one use, that term
    is_part = vec[i64]([0] * manager.count())
    met = Stack()
    for formula in parts:
        uses[formula] = is_part[formula] = 1
        met.push(formula)
    done: i64 = 0
    while done < met.size:
        term = met.items[done]
        done += 1
        if manager.role(term) == QUANTIFIER and not (is_part[term] and laws_in(manager, term)[1]):
            return formulas, []
        for index in range(manager.arity(term)):
            argument = manager.argument(term, index)
            if uses[argument] == 0:
                met.push(argument)
            uses[argument] += 1
            users[argument] += term
    definitions: list[tuple[int, int]] = []
    while met.size > 0:  # It holds the terms that may have come to be used once or not at all.
        term = met.pop()
        equation = users[term]
        if uses[term] == 0:
            uses[term] = _GONE
            for index in range(manager.arity(term)):
                argument = manager.argument(term, index)
                uses[argument] -= 1
                users[argument] -= term
                met.push(argument)
        elif uses[term] == 1 and is_part[equation] and uses[equation] == 1:
            is_name = manager.kind(term) == APPLY and manager.arity(term) == 0
            if is_name and manager.role(term) == PLAIN and manager.kind(equation) in (EQUAL, IFF):
                definitions.append((int(term), int(equation)))
                uses[equation] = is_part[equation] = 0
                met.push(equation)
    return [formula for formula in parts if is_part[formula]], definitions[::-1]
