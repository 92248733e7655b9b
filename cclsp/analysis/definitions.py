# Compiled by mypyc.
"""Assumptions that only give names to values, and so cannot contradict anything.

If a name occurs nowhere but alone on one side of an equation, any model of the other assumptions
extends to that one. Once it is set aside, the same may be true of the names that it used.
"""

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.analysis import goals
from cclsp.logic.symbols import PLAIN, QUANTIFIER
from cclsp.logic.terms import APPLY, EQUAL, IFF, Store
from cclsp.theories.quantifiers.laws import laws_in


def set_definitions_aside(
    store: Store, formulas: list[int]
) -> tuple[list[int], list[tuple[int, int]]]:
    """The conjuncts that are left, and pairs of a name and its equation, each after those it uses.

    A quantifier other than a law may use names unseen, or limit the values: then none is set aside.
    """
    conjuncts = dict.fromkeys(goals.conjuncts(store, formulas))
    uses = vec[i64]([0] * store.count())
    equations: dict[int, list[int]] = {}  # by name: the conjuncts that have it as a side
    for formula in conjuncts:
        uses[formula] += 1
        if store.kind(formula) in (EQUAL, IFF):
            for side in store.arguments(formula):
                if store.kind(side) == APPLY and store.arity(side) == 0:
                    equations.setdefault(side, []).append(formula)
    for term in store.subterms(list(conjuncts)):
        if store.role(term) == QUANTIFIER and not (term in conjuncts and laws_in(store, term)[1]):
            return formulas, []
        for index in range(store.arity(term)):
            uses[store.argument(term, index)] += 1
    definitions: list[tuple[int, int]] = []
    lonely = [name for name in equations if uses[name] == 1]
    while lonely:
        name = lonely.pop()
        for formula in equations[name]:
            if store.role(name) == PLAIN and formula in conjuncts and uses[formula] == 1:
                del conjuncts[formula]
                definitions.append((name, formula))
                unused = [formula]
                while unused:
                    term = unused.pop()
                    uses[term] -= 1
                    if uses[term] == 0:
                        unused += store.arguments(term)
                    elif uses[term] == 1 and term in equations:
                        lonely.append(term)
    return list(conjuncts), definitions[::-1]
