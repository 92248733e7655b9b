"""The instances and witnesses that turn a refutation under quantifiers into one without.

They come from the solver's proof. All that can be are dropped, and the Skolem terms get names.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cclsp.explain.connectives import (
    forced_literals,
    formula_of,
    literal_of,
)
from cclsp.explain.wording import Wording
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.evidence import INSTANCE, LAW, SKOLEM, Refutation
from cclsp.logic.literals import Literal, affirm, atom_of, deny, opposite, signed, with_atom
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate, substitute, witnesses
from cclsp.logic.symbols import BOOL, NUMERAL, PLAIN, QUANTIFIER, VALUE, Symbol
from cclsp.logic.terms import OR, TRUE, TermManager
from cclsp.prover.obligations import Obligation
from cclsp.prover.service import Prover
from cclsp.solver.cores import minimal_core
from cclsp.solver.engine import Answer
from cclsp.theories.arrays.axioms import is_witness, read
from cclsp.theories.quantifiers.solver import is_decidable


class Use(NamedTuple):
    """A use of a quantifier: the literal `condition` gives `conclusion`, about the terms `values`.

    For an instance, they stand for the variables of the condition. For a witness they are new
    names, and the condition may also be that two arrays differ, or `true` for any value at all.
    """

    condition: Literal
    conclusion: Literal
    values: tuple[int, ...]
    is_witness: bool


def needs_instances(manager: TermManager, formulas: list[int]) -> bool:
    """Whether they have a quantifier, other than that of a built-in law which is stated."""
    quantified = [term for term in manager.subterms(formulas) if binder_of(manager, term)]
    if not quantified:
        return False
    stated = set(forced_literals(manager, [literal_of(manager, each) for each in formulas]))
    return not (
        all(affirm(each) in stated for each in quantified) and is_decidable(manager, quantified)
    )


def bindings(wording: Wording, formula: int, values: tuple[int, ...]) -> str:
    """What a quantifier's variables stand for, as in `x := a, y := f(b)`."""
    binder = binder_of(wording.manager, formula)
    assert binder is not None
    pairs = zip(binder.variables, values, strict=True)
    return ", ".join(f"{wording.manager.symbol(x).name} := {wording.operand(t)}" for x, t in pairs)


def ground(
    manager: TermManager, formulas: list[int], hints: list[int], budget: Budget
) -> list[Use]:
    """The uses that refute contradictory formulas. Instances may need the terms of the `hints`.

    Adds to the term manager. Raises `OutOfTime` if the refutation is not found again.
    """
    if not needs_instances(manager, formulas):
        return []
    proof = _refutation(manager, formulas, hints, budget)
    uses = _with_differences(manager, list(dict.fromkeys(_uses_in(manager, proof))))
    # The later a candidate is, the likelier it is to be dropped.
    uses.sort(key=lambda use: (not use.is_witness, sum(map(manager.size, use.values))))
    laws = [_any_of(manager, step.clause) for step in proof.steps() if step.rule == LAW]
    candidates = [_any_of(manager, [opposite(use.condition), use.conclusion]) for use in uses]
    opaque = _without_meaning(manager, [*formulas, *laws, *candidates])
    core = minimal_core(opaque, formulas + laws, candidates, budget)
    if core is None or not core.minimal:
        raise OutOfTime
    uses = [uses[at] for at in core.members]
    # Constants read best, but the proof may need equal arguments to have equal witnesses.
    trial = opaque.copy()
    images = _names(trial, uses, as_functions=False)
    renamed = [
        substitute(trial, x, images)
        for x in formulas + laws + [candidates[at] for at in core.members]
    ]
    answer = Prover(trial).check(Obligation(None, tuple(renamed)), budget).answer
    return _renamed(manager, uses, _names(manager, uses, answer is not Answer.UNSAT))


def _refutation(
    manager: TermManager, formulas: list[int], hints: list[int], budget: Budget
) -> Refutation:
    terms = [term for term in manager.subterms(hints) if not manager.is_formula(term)]
    terms += [term for term in all_terms(manager, hints) if manager.role(term) == NUMERAL]
    refutation = Prover(manager).proof(Obligation(None, tuple(formulas)), budget, terms)
    if refutation is None:
        raise OutOfTime
    return refutation


def _uses_in(manager: TermManager, proof: Refutation) -> Iterator[Use]:
    for step in proof.steps():
        if step.rule == INSTANCE:
            head, arguments = manager.head(step.subject) - 1, manager.arguments(step.subject)
            count = len(manager.symbols[head].domain)
            formula, values = manager.apply(head, arguments[:count]), arguments[count:]
        elif step.rule == SKOLEM:
            formula, values = step.subject, witnesses(manager, step.subject)
        else:
            continue
        binder = binder_of(manager, formula)
        assert binder is not None
        is_true = binder.is_universal != (step.rule == SKOLEM)
        body = literal_of(manager, instantiate(manager, formula, values), is_true)
        yield Use(signed(formula, is_true), body, tuple(values), step.rule == SKOLEM)


def _with_differences(manager: TermManager, uses: list[Use]) -> list[Use]:
    """The uses, after a witness for each index at which arrays differ, if an instance is at it."""
    found = []
    for term in manager.subterms([value for use in uses for value in use.values]):
        if is_witness(manager, term):
            arrays = manager.arguments(term)
            reads = [read(manager, array, term) for array in arrays]
            literals = (deny(manager.equal(*sides)) for sides in (arrays, reads))
            found.append(Use(next(literals), next(literals), (term,), True))
    return found + uses


def _any_of(manager: TermManager, clause: list[int]) -> int:
    return manager.make(OR, [formula_of(manager, literal) for literal in clause])


def _without_meaning(manager: TermManager, formulas: list[int]) -> TermManager:
    """A copy in which their quantifiers are plain predicates."""
    opaque = manager.copy()
    for term in manager.subterms(formulas):
        if manager.role(term) == QUANTIFIER:
            symbol = manager.symbol(term)
            opaque.symbols[manager.head(term)] = Symbol(
                symbol.name, symbol.domain, symbol.sort, PLAIN
            )
    return opaque


def _is_skolem(manager: TermManager, term: int) -> bool:
    return is_witness(manager, term) or (
        manager.role(term) == QUANTIFIER and manager.sort(term) != BOOL
    )


def _skolem_terms(manager: TermManager, uses: list[Use]) -> list[int]:
    roots = sorted(root for use in uses for root in (atom_of(use.condition), *use.values))
    terms = manager.subterms(sorted(roots, key=lambda root: max(0, manager.head(root))))
    return [term for term in terms if _is_skolem(manager, term)]


def _names(manager: TermManager, uses: list[Use], as_functions: bool) -> dict[int, int]:
    """A name for each Skolem term: a new constant, or else an application of a new function."""
    taken = {symbol.name for symbol in manager.symbols}

    def declare(stem: str, arity: int) -> int:
        name = next(f"{stem}{n}" for n in range(len(taken) + 1) if f"{stem}{n}" not in taken)
        taken.add(name)
        return manager.declare(name, (VALUE,) * arity, VALUE)

    images: dict[int, int] = {}
    functions: dict[int, int] = {}
    chosen = {value for use in uses if use.is_witness for value in use.values}
    for term in _skolem_terms(manager, uses):
        head, stem = manager.head(term), manager.symbol(term).name.rstrip("'")
        stem = "k" if is_witness(manager, term) else stem if term in chosen else "c"
        arguments = manager.arguments(term) if as_functions else []
        if head not in functions or not as_functions:
            functions[head] = declare(stem, len(arguments))
        images[term] = manager.apply(
            functions[head], [substitute(manager, t, images) for t in arguments]
        )
    return images


def _renamed(manager: TermManager, uses: list[Use], images: dict[int, int]) -> list[Use]:
    chosen = {value for use in uses if use.is_witness for value in use.values}
    unknown = [term for term in _skolem_terms(manager, uses) if term not in chosen]
    anything = [Use(affirm(TRUE), affirm(TRUE), (images[term],), True) for term in unknown]

    def renamed(literal: Literal) -> int:
        return with_atom(literal, substitute(manager, atom_of(literal), images))

    return anything + [
        Use(
            renamed(use.condition),
            renamed(use.conclusion),
            tuple(substitute(manager, value, images) for value in use.values),
            use.is_witness,
        )
        for use in uses
    ]
