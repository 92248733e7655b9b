"""Where each step of a proof appears: within the one step that uses it, or as a numbered lemma."""

from collections import Counter, defaultdict
from typing import Final

from cclsp.explain.proofs.derivation import Rule, Step

# A chain used once is shown under the link that uses it, if it is this short and this shallow.
_LONGEST_NESTED: Final = 6
_TALLEST_NESTED: Final = 2

_MENTIONED: Final = (Rule.ASSUMED, Rule.SUPPOSED, Rule.PART, Rule.NUMERALS, Rule.INSTANCE)

# Steps that can be the whole reason for a link.
ONE_PHRASE: Final = (
    Rule.AXIOM,
    Rule.CONDITIONAL,
    Rule.EQUAL_BRANCHES,
    Rule.SWAPPED_BRANCHES,
    Rule.SHARED_FUNCTION,
    Rule.ELIMINATION,
)

# The cases that a place is inside, outermost first, each by its first supposition.
Scope = tuple[int, ...]


def is_mentioned(step: Step) -> bool:
    """Whether a step needs no argument, only a mention of where it comes from."""
    return step.rule in _MENTIONED or (step.rule == Rule.AXIOM and not step.uses)


def ends_a_chain(steps: list[Step], step: Step) -> bool:
    """Whether a step is a clash that reads best as a chain followed by "but"."""
    return step.rule == Rule.CLASH and len(step.uses) == 2 and bool(steps[step.uses[1]].links)


def inlined_steps(steps: list[Step], needed: list[int]) -> set[int]:
    """The steps that need no number. The last of `needed` is the proof's result."""
    users: Counter[int] = Counter()
    heights: dict[int, int] = {}
    candidates = []
    for number in needed:
        step = steps[number]
        results = [case.result for case in step.cases]
        users.update([*step.uses, *results])
        candidates += results
        if ends_a_chain(steps, step):
            candidates.append(step.uses[1])
        if step.links:
            heights[number] = 1 + max((heights.get(use, 0) for use in step.uses), default=0)
        for link in step.links:
            argued = [reason for reason in link.reasons if not is_mentioned(steps[reason])]
            if not link.by_congruence:
                candidates += [use for use in argued if steps[use].rule in ONE_PHRASE]
            elif len(argued) == 1 and 0 < heights.get(argued[0], 0) <= _TALLEST_NESTED:
                candidates += argued if len(steps[argued[0]].links) <= _LONGEST_NESTED else []
    once = [number for number in candidates if users[number] == 1]
    return {needed[-1], *(number for number in once if not is_mentioned(steps[number]))}


def lemmas_by_scope(
    steps: list[Step], needed: list[int], in_place: set[int]
) -> dict[Scope, list[int]]:
    """The lemmas of each scope: each goes in the innermost that holds all of its uses."""
    homes: dict[int, Scope] = {needed[-1]: ()}
    for number in reversed(needed):
        step, home = steps[number], homes[number]
        places = [(use, home) for use in step.uses]
        places += [(case.result, (*home, case.suppositions[0])) for case in step.cases]
        for use, place in places:
            while homes.setdefault(use, place) != place[: len(homes[use])]:
                homes[use] = homes[use][:-1]
    lemmas: dict[Scope, list[int]] = defaultdict(list)
    for number in needed:
        if number not in in_place and not is_mentioned(steps[number]):
            lemmas[homes[number]].append(number)
    return lemmas
