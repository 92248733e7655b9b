"""A verification's report: its proofs in a small term manager, and its invariants as text."""

from collections.abc import Hashable
from functools import cache

from cclsp.contracts.conditions import Fact, Goal, Invariant
from cclsp.contracts.inference.features import names_at
from cclsp.contracts.outcomes import Condition, Inferred, Outcome, Report
from cclsp.contracts.proofs import Proofs
from cclsp.contracts.tasks import Place, Task, with_notation
from cclsp.logic.excerpts import Excerpt
from cclsp.logic.printing import UNLIMITED, Printer


def report_of(
    task: Task,
    proofs: Proofs,
    outcomes: dict[int, Outcome],
    always_ends: bool,
    may_be_vacuous: bool,
) -> Report:
    guessed = [key for key in proofs.conditions if isinstance(key, Invariant)]
    guessed.sort(
        key=lambda each: (each.cut.head_time, task.manager.size(each.formula), each.formula)
    )
    keys: dict[Hashable, Hashable] = {each: f"inferred {at}" for at, each in enumerate(guessed)}
    keys |= {claim: claim for claim in task.claims if claim in proofs.conditions}
    conditions = [each for key in keys for each in proofs.conditions[key]]
    roots = {fact.formula for each in conditions for fact in each.facts}
    roots.update(term for each in conditions for term in (*each.goal.path, each.goal.formula))
    roots.update(each.formula for each in guessed)
    excerpt = Excerpt(task.manager, sorted(roots))
    copy = excerpt.copies.__getitem__

    @cache
    def copied(fact: Fact) -> Fact:
        return fact._replace(formula=copy(fact.formula), key=keys.get(fact.key))

    holders = {id(each.holders): each.holders for each in conditions}  # one for each lowering
    holders = {
        key: {copy(term): holder for term, holder in each.items() if term in excerpt.copies}
        for key, each in holders.items()
    }
    copies = {
        name: [
            Condition(
                Goal(
                    goal.time,
                    (*map(copy, goal.path),),
                    copy(goal.formula),
                    name,
                    goal.part,
                    goal.place,
                ),
                list(map(copied, facts)),
                tests,
                holders[id(held)],
            )
            for goal, facts, tests, held in proofs.conditions[key]
        ]
        for key, name in keys.items()
    }
    inferred = [
        Inferred(
            keys[each],
            tuple(loop.place for loop in each.cut.members or (each.cut,)),
            _text(task, each),
            copy(each.formula),
        )
        for each in guessed
    ]
    heads: dict[int, Place] = {copy(x): at for x, at in task.heads.items() if x in excerpt.copies}
    manager = with_notation(excerpt.manager, task.manager)
    report = Report(
        manager, outcomes, copies, inferred, heads, proofs.is_certified, always_ends, may_be_vacuous
    )
    return report._replace(endings=frozenset(map(copy, filter(task.is_ending, excerpt.copies))))


def _text(task: Task, invariant: Invariant) -> str:
    printer = Printer(task.manager, names_at(task, invariant.cut), UNLIMITED)
    printer.chains = True
    return printer.show(invariant.formula, UNLIMITED)
