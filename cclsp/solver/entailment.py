# Compiled by mypyc.
"""Which terms are equal in *every* model.

What the closure merges with no case split is a lower bound, and the classes of any one model are an
upper bound. For a pair between the two, ask for a model that parts them. If there is one, it splits
the upper bound further; if not, the pair joins the lower bound.
"""

from collections.abc import Callable
from typing import Final, NamedTuple

from cclsp.logic.terms import TermManager
from cclsp.solver.closure.egraph import EGraph
from cclsp.solver.containers import Stack
from cclsp.solver.engine import Answer, Solver

# Under quantifiers each question is dear, so many pairs are put at once.
_MOST_AT_ONCE: Final = 500


class Entailed(NamedTuple):
    classes: list[list[int]]
    exact: bool  # False if a question was undecided, so that some classes may belong together


def entailed_partition(
    solver: Solver,
    terms: list[int],
    only_first: bool = False,
    check: Callable[[list[int]], Answer] | None = None,
) -> Entailed:
    """The classes of `terms` under the solver's formulas, or only that of the first term.

    `check` stands in for the solver's own, to turn down some of its models.
    """
    solver.push()
    solver.observe(terms)
    certain: dict[int, list[int]] = {}
    for term, number in zip(terms, solver.certain_classes(terms), strict=True):
        certain.setdefault(number, []).append(term)
    members = {group[0]: group for group in certain.values()}
    exact = _refine(solver, members, only_first, check or solver.check)
    solver.pop()
    classes = list(members.values())
    return Entailed(classes[:1] if only_first else classes, exact)


def _refine(
    solver: Solver,
    members: dict[int, list[int]],
    only_first: bool,
    check: Callable[[list[int]], Answer],
) -> bool:
    """Join the classes that are equal. Returns whether a model has parted every two others."""
    manager, width = solver.manager, _MOST_AT_ONCE if solver.may_be_undecidable() else 1
    groups = [list(members)]  # of the leaders that no model has parted
    undecided: set[tuple[int, int]] = set()
    pairs: list[tuple[int, int]] = []
    has_model = False
    while True:
        denials: list[int] = [manager.negate(manager.equal(one, other)) for one, other in pairs]
        answer = check(denials)
        if answer is Answer.SAT:
            has_model = True
            groups = [part for group in groups for part in _split(solver, group)]
            groups = groups[:1] if only_first else groups
            solver.vary()
        elif answer is Answer.UNSAT and not solver.core():
            return False
        elif len(pairs) > 1 and (answer is Answer.UNSAT or has_model):
            pairs = [pairs[denials.index(solver.core()[0]) if answer is Answer.UNSAT else 0]]
            continue
        elif answer is Answer.UNSAT:
            one, other = pairs[0]
            solver.add(manager.equal(one, other))
            members[one] += members.pop(other)
            groups[-1].remove(other)
        else:
            undecided.update(pairs)
        pairs = _next_pairs(groups, undecided, width, only_first)
        if not pairs or solver.budget.expired():
            return has_model and not pairs and not undecided


def _next_pairs(
    groups: list[list[int]], undecided: set[tuple[int, int]], most: int, only_first: bool
) -> list[tuple[int, int]]:
    """The last group's first leader with some others. Drops what has nothing left to ask."""
    while groups:
        group, pairs = groups[-1], []
        for at in range(len(group) - 1, 0, -1):
            if (group[0], group[at]) not in undecided:
                pairs.append((group[0], group[at]))
                if len(pairs) == most:
                    break
        if pairs:
            return pairs
        if only_first or len(group) <= 2:
            groups.pop()
        else:
            del group[0]
    return []


def _split(solver: Solver, terms: list[int]) -> list[list[int]]:
    parts: dict[int, list[int]] = {}
    for term in terms:
        parts.setdefault(solver.value(term), []).append(term)
    return list(parts.values())


def plain_closure(manager: TermManager, equations: list[int], terms: list[int]) -> list[list[int]]:
    """The classes of `terms` by congruence alone. Numerals and lists mean nothing: none clash."""
    graph = EGraph()
    nodes: dict[int, int] = {}
    arguments = Stack()
    for term in manager.subterms([*equations, *terms]):
        if manager.head(term) < 0:
            nodes[term] = graph.add_constant()
        else:
            arguments.size = 0
            for argument in manager.arguments(term):
                arguments.push(nodes[argument])
            nodes[term] = graph.add_application(manager.head(term), arguments)
    for equation in equations:
        left, right = manager.arguments(equation)
        graph.request_merge(nodes[left], nodes[right], 0)
    while graph.has_pending():
        graph.merge_next()
    classes: dict[int, list[int]] = {}
    for term in terms:
        classes.setdefault(graph.find(nodes[term]), []).append(term)
    return list(classes.values())
