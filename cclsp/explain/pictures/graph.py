"""The picture of a claim: its term DAG, and the merges that make the classes."""

from contextlib import suppress
from typing import Final, NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.analysis.localisation.counterexample import Counterexample
from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.messages.citations import cite
from cclsp.analysis.unstated import UNINTERPRETED_NOTE
from cclsp.explain.counterexamples.located import located_counterexample
from cclsp.explain.pictures.dot import Drawing, Join, write_dot
from cclsp.explain.pictures.located import draw_focus
from cclsp.explain.pictures.subgraph import subgraph_of_assumptions, subgraph_of_claim
from cclsp.explain.query import Query
from cclsp.explain.traces.textbook import Run
from cclsp.explain.wording import IN_A_SENTENCE, Wording
from cclsp.logic.budget import Budget, OutOfTime
from cclsp.logic.english import in_words
from cclsp.logic.numbers import sign_of
from cclsp.logic.terms import NO_TERM, TRUE, TermManager
from cclsp.program.model import Assumption, Block, Claim, Program
from cclsp.source.positions import Span

_LONGEST_LABEL: Final = 18
_ONE_SIDE: Final = "This is congruence closure's side alone: arithmetic may make more terms equal."
_OTHER_SIDE: Final = "The contradiction is not drawn, as it is arithmetic's: the trace shows it."


class Merge(NamedTuple):
    text: str
    span: Span | None


class Picture(NamedTuple):
    """A claim's picture. `spans` is by node id. `note` says what is drawn, left out and new."""

    steps: list[Merge]
    spans: dict[str, Span]
    note: str | None
    drawing: Drawing

    def dot(self, step: int | None = None) -> str:
        """The graph after the first `step` merges, or after all of them."""
        return write_dot(self.drawing, step, self.note)


def picture(analysis: Analysis, claim: Claim | None, budget: Budget) -> Picture:
    """The picture of a claim. With none, of the file's own assumptions, or else its first claim."""
    program = analysis.program
    notes: list[str] = []
    query = None
    if claim is None and program.claims and not program.blocks[0].assumptions:
        claim = program.claims[0]
        notes.append(
            f"The file has no assumption of its own: this is its first claim, on line {claim.line}."
        )
    if claim is not None and claim.is_about_runs and claim.formula != NO_TERM:
        from cclsp.explain.runs.choice import NothingToShow, chosen_condition

        try:
            condition, said = chosen_condition(analysis, claim, budget)
        except NothingToShow as error:
            return Picture([], {}, " ".join([*notes, str(error)]), Drawing([], [], [], [], {}))
        analysis, claim, notes = condition.analysis, condition.claim, notes + said
        program = analysis.program
    if claim is None or claim.formula == NO_TERM:
        wording = Wording(analysis.manager.copy(), {}, 3)
        assumptions = analysis.assumptions(program.blocks[0] if claim is None else claim.block)
        run = subgraph_of_assumptions(wording.manager, assumptions, notes)
    else:
        query = Query(analysis, claim)
        with suppress(OutOfTime):
            if (located := located_counterexample(query, budget)) and located.focus:
                return _of_fault(located)
        wording, run = query.wording, subgraph_of_claim(query, budget, notes)
    if any(sign_of(wording.manager, term) for term in run.terms):
        notes += _on_signs(run, program.blocks[0] if claim is None else claim.block, query)
    return _draw(run, wording, program, claim, notes)


def _on_signs(run: Run, block: Block, query: Query | None) -> list[str]:
    """A note on what the picture does not show of arithmetic, if it needs one."""
    if not is_numeric(block):
        return [UNINTERPRETED_NOTE.replace("`", "")] * bool(query and query.lacks_meaning())
    if not run.is_satisfiable():
        return []
    return [_OTHER_SIDE if query and query.is_refuted else _ONE_SIDE]


def _of_fault(counterexample: Counterexample) -> Picture:
    drawing, spans, reasons = draw_focus(counterexample)
    facts = [fact.text.replace("`", "") for fact in counterexample.facts]
    note = " ".join(["This is only the place where the sides differ.", *facts])
    by_id = {f"n{at}": span for at, span in enumerate(spans)}
    return Picture([Merge(*reason) for reason in reasons], by_id, note, drawing)


def _draw(
    run: Run, wording: Wording, program: Program, claim: Claim | None, notes: list[str]
) -> Picture:
    texts = [wording.operand(term) for term in run.terms]
    labels = [wording.printer.show(term, _LONGEST_LABEL) for term in run.terms]
    joins: list[Join] = []
    steps: list[Merge] = []
    if pairs := _new_pairs(run):
        notes = [*notes, _introduce(pairs, wording)]
    for each in run.rounds:
        why, span = "by a list axiom", None
        is_asserted = each.assertion is not None and not each.assertion.why
        if each.assertion is not None and each.assertion.why:
            why = f"by {each.assertion.why}"
        elif each.assertion is not None:
            stated = each.assertion.source or claim
            why = (
                f"by {cite(stated, IN_A_SENTENCE)}"
                if isinstance(stated, Assumption)
                else _from_claim(claim)
            )
            why += each.assertion.bindings
            span = stated.span if stated else None
        said = f"{texts[each.left]} = {texts[each.right]}"
        if run.terms[each.right] == TRUE:
            said = texts[each.left]
        joins.append(Join(each.left, each.right, asserted=is_asserted))
        if each.assertion is not None and run.terms[each.right] in pairs:
            why += f", since {texts[each.left]} is not an atom"
        steps.append(Merge(f"{said}, {why}" + ("" if each.merges else " (known already)"), span))
        for merge in each.merges[1:]:
            operands = zip(*(run.dag.nodes[node].arguments for node in merge[:2]), strict=True)
            since = [
                f"{texts[one]} = {texts[other]}"
                for one, other in dict.fromkeys(operands)
                if one != other
            ]
            sign = "<->" if wording.manager.is_formula(run.terms[merge.left]) else "="
            said = f"{texts[merge.left]} {sign} {texts[merge.right]}"
            joins.append(Join(merge.left, merge.right, asserted=False))
            steps.append(Merge(f"{said}, by congruence, since {in_words(since, 3)}", None))
    apart: dict[tuple[int, int], str] = {}
    for check in run.checks:
        if check.clash is not None:
            apart[check.clash] = "atom ≠ pair" if check.atom else "≠"
        elif check.assertion is not None and len(check.nodes) == 2:
            apart[check.nodes[0], check.nodes[1]] = "≠"
    arguments = [node.arguments for node in run.dag.nodes]
    drawing = Drawing(labels, texts, arguments, joins, apart)
    return Picture(
        steps, _locate(run, wording.manager, program, claim), " ".join(notes) or None, drawing
    )


def _new_pairs(run: Run) -> dict[int, int]:
    """The pairs made to draw `not atom(x)` as `x = cons(u1, u2)`, each with its `x`."""
    return {pair: term for _, term, pair in run.rewritten if pair != TRUE}


def _introduce(pairs: dict[int, int], wording: Wording) -> str:
    names = [wording.operand(half) for pair in pairs for half in wording.manager.arguments(pair)]
    wholes = [wording.operand(term) for term in pairs.values()]
    return f"{in_words(names, 8)} are new names for the halves of {in_words(wholes, 4)}."


def _from_claim(claim: Claim | None) -> str:
    return "from denying the goal" if claim and claim.kind == "goal" else "from the claim"


def _locate(
    run: Run, manager: TermManager, program: Program, claim: Claim | None
) -> dict[str, Span]:
    """Where each term is written, in the claim if it is there. Else a statement that has it."""
    used = [each.assertion for each in run.rounds] + [check.assertion for check in run.checks]
    sources = dict.fromkeys(each.source for each in used if each is not None and each.source)
    statements = [*([claim] if claim and claim.formula != NO_TERM else []), *sources]
    wanted = set(run.terms)
    spans: dict[int, Span] = {}
    is_condition = claim is not None and bool(claim.alias)  # Its terms are written nowhere.
    for stated in [] if is_condition else statements:
        for occurrence in program.occurrences_in(stated.statement, wanted):
            spans.setdefault(occurrence.term, occurrence.span)
    for stated in statements:
        for term in wanted.difference(spans).intersection(manager.subterms([stated.formula])):
            spans[term] = stated.span
    return {f"n{node}": spans[term] for node, term in enumerate(run.terms) if term in spans}
