"""A model in words: the counterexample to a goal, or an expectation's witness."""

from typing import Final

from cclsp.analysis.document import Analysis
from cclsp.analysis.messages.citations import cite
from cclsp.checker.models import UNKNOWN
from cclsp.explain.connectives import forced_literals, literal_of
from cclsp.explain.counterexamples.located import circumstances, located_counterexample
from cclsp.explain.counterexamples.tables import Tables
from cclsp.explain.counterexamples.valuation import Excerpt, Valuation
from cclsp.explain.lines import Line, indented
from cclsp.explain.query import Query
from cclsp.explain.wording import IN_A_SENTENCE
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import counted, in_words
from cclsp.logic.evidence import TRUE_VALUE
from cclsp.logic.literals import atom_of, signed
from cclsp.logic.numbers import sign_of
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.terms import APPLY, EQUAL, ITE, NOT
from cclsp.program.model import Claim

_MOST_ITEMS: Final = 8
_MOST_TERMS_BESIDE_FACTS: Final = 12


def value_of(analysis: Analysis, claim: Claim, term: int, budget: Budget) -> str | None:
    """What a term of the claim equals in its counterexample or witness, if it has one."""
    if not analysis.verdicts[claim.index].satisfiable:
        return None
    query = Query(analysis, claim)
    if term not in query.terms:
        return None
    try:
        valuation = Valuation(query, budget)
    except OutOfTime:
        return None
    manager, values, small = query.manager, valuation.values, query.is_small()
    if values[term] == UNKNOWN:
        return None
    if manager.is_formula(term) or valuation.number(values[term]) is not None:
        return valuation.name(values[term])
    if small:
        values = valuation.evaluate(query.formulas(), {})
    name = valuation.names.get(values[term])
    alike = [other for other, value in values.items() if value == values[term] and other != term]
    alike = sorted((other for other in alike if manager.kind(other) == APPLY), key=manager.size)
    texts = [text for text in map(query.wording.term, alike[:4]) if text != name]
    if len(alike) > 4:
        texts.append(f"{len(alike) - 4:,} more")
    if texts:
        return f"{name}, like {in_words(texts)}" if name else f"the same as {in_words(texts)}"
    if name and values[term] in valuation.self_named:
        return name
    alone = "a value of its own" if small else "unlike the claim's other terms"
    return f"{name}, {alone}" if name else alone


def describe_model(query: Query, budget: Budget) -> list[Line]:
    """A claim's counterexample or witness, as lines. Raises `OutOfTime`."""
    located = located_counterexample(query, budget)
    facts = (
        [Line(text.replace("`", ""), 0, span) for text, span in located.facts] if located else []
    )
    if facts and not query.is_small():
        return facts
    valuation = Valuation(query, budget)
    excerpt = Excerpt(valuation)
    # What makes a quantified formula true is in no run, so then the model is worth its length.
    is_worth_it = valuation.is_quantified or len(excerpt.terms) <= _MOST_TERMS_BESIDE_FACTS
    if facts and not (excerpt.whole and is_worth_it):
        return facts
    if facts:  # A model that agrees with the run may not have been found.
        shared = circumstances(query, budget)
        if set(map(valuation.evaluate(shared, {}).get, shared)) - {TRUE_VALUE}:
            return facts
    return facts + _describe(valuation, excerpt)


def _describe(valuation: Valuation, excerpt: Excerpt) -> list[Line]:
    query = valuation.query
    tables = Tables(valuation, excerpt)
    classes, meanings = tables.classes(), tables.meanings()
    kind = "counterexample" if query.claim.kind == "goal" else "witness"
    kind += f", over the {query.meaning}" if query.meaning and not query.claim.block.meaning else ""
    heading = f"A {kind}:" if excerpt.whole else f"Part of a {kind}:"
    where = [Line("where")] if classes and meanings else []
    model = [*indented(classes), *where, *indented(meanings)]
    return [
        *([Line(heading), *model] if model else []),
        *tables.extent(),
        *_choices(valuation, excerpt),
        *_outcome(valuation),
        *_omissions(query, excerpt),
    ]


def _choices(valuation: Valuation, excerpt: Excerpt) -> list[Line]:
    """A line for each assumption that could be true in several ways, with the way that it is."""
    manager, wording = valuation.manager, valuation.query.wording
    lines = []
    for assumption in sorted(excerpt.atoms, key=lambda assumption: assumption.index):
        whole = literal_of(manager, assumption.formula)
        forced = set(forced_literals(manager, [whole]))
        chosen = [atom for atom in excerpt.atoms[assumption] if atom not in forced]
        if texts := list(map(wording.literal, _as_written(valuation, chosen))):
            cited = cite(assumption, IN_A_SENTENCE)
            text = f"For {cited}, it takes the case {in_words(texts, _MOST_ITEMS)}."
            lines.append(Line(text, 0, assumption.span))
    return lines[:_MOST_ITEMS]


def _as_written(valuation: Valuation, atoms: list[int]) -> list[int]:
    """The atoms without those that equate an `if` with its branch, which only we have built."""
    manager = valuation.manager
    return [
        atom
        for atom in atoms
        if atom_of(atom) in valuation.values
        or manager.kind(manager.argument(atom_of(atom), 0)) != ITE
    ]


def _outcome(valuation: Valuation) -> list[Line]:
    """The parts of the claim that decide it, each with the sign that the claim gives it."""
    query, manager = valuation.query, valuation.manager
    is_goal = query.claim.kind == "goal"
    atoms = _as_written(valuation, valuation.claim_atoms)
    if not atoms:
        return [Line("The goal is never true." if is_goal else "The formula is always true.")]
    if query.facts():
        outcome = ", but the goal is false" if is_goal else ", and so is the formula"
        lines = [Line(f"Here the assumptions are true{outcome}:")]
    else:
        lines = [Line("Here the goal is false:" if is_goal else "Here the formula is true:")]
    written = set(query.terms)
    denied = {manager.argument(term, 0) for term in written if manager.kind(term) == NOT}

    def described(atom: int) -> Line:
        formula = atom_of(atom)
        is_pair_of_distinct = formula not in written
        literal = signed(formula, not (formula in denied or is_pair_of_distinct))
        said = query.wording.literal(literal)
        said = said if binder_of(manager, formula) is None else f"({said})"
        text = f"{said} is {'true' if literal == atom else 'false'}"
        has_sides = manager.kind(formula) == EQUAL or (query.meaning and sign_of(manager, formula))
        sides = manager.arguments(formula) if has_sides else []
        values = [valuation.values[side] for side in sides]
        if values:
            one, other = map(valuation.name, values)
            text += (
                f", as both sides are {one}"
                if one == other
                else f", as its sides are {one} and {other}"
            )
        elif binder_of(manager, formula) is not None:
            text += valuation.example_for(formula)
        return Line(text, 1, query.claim.span)

    if len(atoms) <= _MOST_ITEMS + 1:
        return [*lines, *map(described, atoms)]
    # The conclusion of an implication comes last, and is the part that fails.
    half = _MOST_ITEMS // 2
    gap = Line(f"… {len(atoms) - 2 * half:,} more …", 1)
    return [*lines, *map(described, atoms[:half]), gap, *map(described, atoms[-half:])]


def _omissions(query: Query, excerpt: Excerpt) -> list[Line]:
    left_out = [each for each in query.facts() if each not in excerpt.atoms]
    if not excerpt.whole:
        rest = f"{counted(len(left_out), 'assumption')} and " if left_out else ""
        return [Line(f"The whole is too large to show: {rest}the other terms are left out.")]
    if not left_out:
        return []
    names = in_words([cite(each, IN_A_SENTENCE) for each in left_out], 4)
    them = "it" if len(left_out) == 1 else "them"
    return [Line(f"Left out, as no name links {them} to the claim: {names}.", 0, left_out[0].span)]
