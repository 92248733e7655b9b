# Compiled by mypyc.
"""Reads that arrays alone can do without, but that a quantified formula may speak of."""

from typing import Final

from cclsp.logic.evidence import FALSE_VALUE
from cclsp.logic.terms import EQUAL
from cclsp.theories.arrays.axioms import extensionality, other_index
from cclsp.theories.arrays.weak_equivalence import Graph
from cclsp.theories.candidate import Candidate
from cclsp.theories.lemmas import Lemma

_FEW_ARRAYS: Final = 6


def trigger_reads(candidate: Candidate, registered: list[int]) -> list[Lemma]:
    """Trigger terms: each read one store further on, and an index for arrays that differ."""
    manager = candidate.manager
    nodes = Graph(candidate, registered).nodes
    indices = {
        value: {candidate.value(manager.argument(r, 1)): manager.argument(r, 1) for r in node.reads}
        for value, node in nodes.items()
    }
    lemmas = [
        other_index(manager, link.hop.write, index)
        for value, node in nodes.items()
        for link in node.links
        for label, index in indices[value].items()
        if label != link.label and label not in indices[link.target.value]
    ]
    oldest = [node.term for node in nodes.values()][:_FEW_ARRAYS]
    pairs: list[list[int]] = [
        [one, other] for at, other in enumerate(oldest) for one in oldest[:at]
    ]
    for term in candidate.terms():
        if manager.kind(term) == EQUAL and candidate.value(term) == FALSE_VALUE:
            sides = manager.arguments(term)
            if all(candidate.value(side) in nodes for side in sides):
                pairs.append(sides)
    for one, other in pairs:
        if manager.sort(one) == manager.sort(other):
            lemma = extensionality(manager, min(one, other), max(one, other))
            if not candidate.has(lemma.subject):
                lemmas.append(lemma)
    return lemmas
