"""What to say about the thing under the cursor. No part of it may search for long."""

from textwrap import dedent
from typing import Final, NamedTuple

from cclsp.analysis.causes import OfRuns
from cclsp.analysis.classes import TermClass
from cclsp.analysis.document import Analysis
from cclsp.analysis.meanings import is_numeric
from cclsp.analysis.messages.citations import cite, cite_all
from cclsp.analysis.verdicts import Status
from cclsp.explain.counterexamples.description import value_of
from cclsp.explain.explanation import explain
from cclsp.ide.claims import status_mark
from cclsp.ide.keywords import about_keyword
from cclsp.ide.markup import Code, Piece, Prose, Rule, shorten
from cclsp.ide.quantifier_hover import about_quantifier, about_variables, terms_beside
from cclsp.ide.variable_hover import Variables
from cclsp.logic.budget import Budget
from cclsp.logic.english import clipped, counted, in_words
from cclsp.logic.numbers import INTEGERS, meaning_named, sign_of, spelling
from cclsp.logic.quantifiers import all_terms, binder_of
from cclsp.logic.symbols import ARRAY, OPERATOR
from cclsp.logic.terms import APPLY, NO_TERM
from cclsp.program.model import Block, Claim, Let, Occurrence, Program
from cclsp.program.names import BUILT_IN, CONSTANT, FUNCTION, PARAMETER, PREDICATE, VARIABLE, Name
from cclsp.source.positions import Span
from cclsp.syntax import spellings
from cclsp.syntax.spellings import BUILT_INS, NAME
from cclsp.theories.laws.recognition import ADJECTIVES, laws_in
from cclsp.theories.registry import meaning_of

# For the class, and then again for everything else.
_QUERY_SECONDS: Final = 0.5

_MOST_MEMBERS: Final = 12
_MOST_IN_A_SENTENCE: Final = 6
_MOST_EXPLANATION_LINES: Final = 24
_LONGEST_SOURCE: Final = 400
_TERM_WIDTH: Final = 80
_OPERATIONS: Final = {
    "+": "addition",
    "-": "subtraction",
    "*": "multiplication",
    "/": "division",
    "%": "the remainder in division",
    "<": "the strict order",
    "<=": "the order",
}
_INDEX_SIGNS: Final = (
    *(spellings.OPEN_SQUARE, spellings.DEFINE, spellings.CLOSE_SQUARE),
    *(spellings.OPEN_ANGLE, spellings.TRIANGLE, spellings.CLOSE_ANGLE),
)


class Hover(NamedTuple):
    span: Span
    pieces: list[Piece]


def hover(analysis: Analysis, offset: int, budget: Budget) -> Hover | None:
    program = analysis.program
    claim = program.claim_at(offset)
    keyword_span, about_word = about_keyword(program.tokens, offset) or (None, [])
    parts: list[list[Piece]] = []
    if claim is not None and claim.call is not None:
        if offset < claim.keyword_span.end:
            parts.append(_about_claim(analysis, claim, budget))
    elif claim is not None:
        head = Span(claim.keyword_span.start, (claim.label_span or claim.keyword_span).end)
        if offset < head.end or offset == head.end < claim.span.start:
            verdict = _about_claim(analysis, claim, budget)
            return Hover(head, [*verdict, Rule(), about_word[0]] if about_word else verdict)

    occurrence = program.occurrence_at(offset)
    name = _notable_name(program, offset, occurrence)
    let = None if name is None else _let_of(program, name)
    if occurrence is None and let is not None and let.term != NO_TERM and name is not None:
        occurrence = Occurrence(let.term, name.span, let.block, None)
    elif occurrence is None and name is not None and name.role == CONSTANT:
        occurrence = _borrowed_occurrence(program, name)

    if let is not None:
        parts.append([Code(_source_of(program, let))])
    span = None if name is None else name.span
    if occurrence is None and program.procedures:
        from cclsp.ide.run_hover import about_step

        span, equal = about_step(analysis, offset, budget) or (span, [])
        parts.append(equal)
    if occurrence is not None:
        parts += _about_occurrence(analysis, occurrence, budget)
    if name is not None and (occurrence is None or name.role in (BUILT_IN, PREDICATE)):
        parts.append(_about_name(name))
    elif occurrence is not None and _is_on_index(program, offset, occurrence):
        parts.append(_about_built_in(program.manager.symbol(occurrence.term).name))
    if keyword_span is not None and not any(parts):
        return Hover(keyword_span, about_word)
    pieces = [piece for part in (*parts, about_word) if part for piece in (Rule(), *part)][1:]
    span = span if occurrence is None else occurrence.span
    return Hover(span, pieces) if pieces and span is not None else None


def class_at(
    analysis: Analysis, occurrence: Occurrence, variables: Variables, budget: Budget
) -> TermClass:
    """The class of a term. Only the search is timed: a long file is slow to load, but not hard."""
    analysis.prepare(occurrence.block, budget)
    beside = variables.terms() + terms_beside(analysis.program, occurrence)
    return analysis.term_class(
        occurrence.block, occurrence.term, budget.at_most(_QUERY_SECONDS), beside
    )


def _about_claim(analysis: Analysis, claim: Claim, budget: Budget) -> list[Piece]:
    verdict = analysis.verdicts[claim.index]
    if verdict.status is Status.PENDING:
        return [Prose("This claim is still being checked.", status_mark(verdict))]
    pieces: list[Piece] = [Prose(verdict.summary, status_mark(verdict))]
    if isinstance(verdict.cause, OfRuns):
        from cclsp.ide.run_hover import about_inferred, about_message

        if verdict.status is not Status.HOLDS and verdict.diagnostic is not None:
            return pieces + about_message(verdict.diagnostic.message)
        if inferred := about_inferred(verdict.cause):
            return pieces + inferred
    if verdict.status in (Status.UNKNOWN, Status.UNCHECKED):
        return pieces
    if analysis.is_large():
        size = analysis.proof_size(claim)
        if size is None or size > _MOST_EXPLANATION_LINES:
            return [
                *pieces,
                Prose("The explanation is too long for a hover: open it beside the text."),
            ]
    lines = explain(analysis, claim, budget.at_most(_QUERY_SECONDS)).lines
    if verdict.is_consistency_open and not claim.is_about_runs:
        lines.pop()  # The summary says so too.
    if len(lines) > _MOST_EXPLANATION_LINES:
        length = f"The explanation has {len(lines):,} lines: open it beside the text."
        return [*pieces, Prose(length)]
    if lines:
        pieces.append(Code("\n".join("  " * line.indent + line.text for line in lines), "text"))
    return pieces


def _notable_name(program: Program, offset: int, occurrence: Occurrence | None) -> Name | None:
    """The name at the offset, unless it is surely a plain term's: resolving reads every name."""
    tokens = program.tokens
    if occurrence is not None and not program.manager.is_formula(occurrence.term):
        token = tokens.last_from(offset)
        spelled = tokens.name(token) if tokens.kind(token) == NAME else None
        if spelled not in BUILT_INS and all(let.name != spelled for let in program.lets):
            return None
    name = program.names.at(offset)
    # Just past a name, the cursor may be on another term.
    if name is not None and occurrence is not None and name.span.start < occurrence.span.start:
        return None
    return name


def _is_on_index(program: Program, offset: int, occurrence: Occurrence) -> bool:
    """Whether the cursor is on a bracket or sign of `a[i]` or `a[i := v]`."""
    manager, tokens = program.manager, program.tokens
    token = tokens.last_from(offset)
    return (
        manager.role(occurrence.term) == ARRAY
        and tokens.kind(token) in _INDEX_SIGNS
        and offset < tokens.end(token)
    )


def _borrowed_occurrence(program: Program, name: Name) -> Occurrence | None:
    """A broken statement, or a `let` with parameters, has no terms, but its constants may."""
    block = program.blocks[name.block]
    scope = {each.index for each in block.scope()}
    for use in program.names.references(name):
        found = program.occurrence_at(use.span.start) if use.block in scope else None
        if found is not None and not program.manager.is_formula(found.term):
            return Occurrence(found.term, name.span, block, None)
    return None


def _let_of(program: Program, name: Name) -> Let | None:
    return next((let for let in program.lets if let.name_span == name.definition), None)


def _source_of(program: Program, let: Let) -> str:
    start, end = let.statement_span
    if let.is_procedure and end - start > _LONGEST_SOURCE:
        compound = program.tree.compounds.get(program.tokens.last_from(start))
        clauses = [] if compound is None else compound.clauses[:-1][:_MOST_MEMBERS]
        lines = [f"procedure {let.name}({', '.join(let.parameters)})"]
        lines += [f"  {program.text[slice(*clause.span)]}" for clause in clauses]
        head = "\n".join(shorten(line, _LONGEST_SOURCE) for line in lines)
        return head + ("\n{ … }" if clauses else " { … }")
    text = program.text[start:end]
    if let.is_procedure:
        text = dedent(" " * program.lines.locate(start)[1] + text).lstrip()
    return shorten(text, _LONGEST_SOURCE)


def _about_name(name: Name) -> list[Piece]:
    if name.role == BUILT_IN:
        return _about_built_in(name.text)
    if name.role in (FUNCTION, PREDICATE) and name.arity:
        kind = f"{name.role} of {counted(name.arity, 'argument')}"
    elif name.role in (CONSTANT, PARAMETER, VARIABLE, PREDICATE):
        kind = "proposition" if name.role == PREDICATE else name.role
    else:
        return []
    return [Prose(f"`{shorten(name.text, _TERM_WIDTH)}` is a {kind}.")]


def _about_built_in(name: str) -> list[Piece]:
    meaning = meaning_of(name)
    if meaning is None:
        return []
    axioms = "\n".join(axiom.text for axiom in meaning.axioms)
    return [Prose(f"`{name}` {meaning.summary}. Its axioms:", "Built-in"), Code(axioms)]


def _about_occurrence(
    analysis: Analysis, occurrence: Occurrence, budget: Budget
) -> list[list[Piece]]:
    program = analysis.program
    variables = Variables(program, occurrence)
    entailed: list[Piece] = []
    if variables.shown is not None or not program.manager.is_formula(occurrence.term):
        entailed = _about_class(analysis, occurrence, variables, budget)
    if binder_of(program.manager, occurrence.term) is not None:
        entailed += about_quantifier(analysis, occurrence, budget.at_most(2 * _QUERY_SECONDS))
    else:
        entailed += _about_laws(analysis, occurrence)
    return [entailed, _about_counterexample(analysis, occurrence, budget)]


def _about_laws(analysis: Analysis, occurrence: Occurrence) -> list[Piece]:
    """The laws of the operator or function that is written there, not reached through a name."""
    program, term = analysis.program, occurrence.term
    sign = sign_of(program.manager, term)
    if program.manager.kind(term) != APPLY or not (sign or program.manager.arity(term) == 2):
        return []
    symbol = program.manager.symbol(term)
    start, end = occurrence.span
    if program.tokens.last_from(start) == program.tokens.last_from(end - 1):
        return []
    if sign and is_numeric(occurrence.block):
        return [Prose(_usual_meaning(analysis, occurrence, sign))]
    laws: dict[str, str] = {}
    is_quantified = program.names.has_quantifiers()
    manager = program.manager.copy() if is_quantified else program.manager
    for assumption in analysis.assumptions(occurrence.block) if is_quantified else []:
        for kind, subject in laws_in(manager, assumption.formula)[0]:
            if subject == manager.head(term):
                laws.setdefault(kind, f"{ADJECTIVES[kind]} by {cite(assumption)}")
    if laws:
        return [Prose(f"`{symbol.name}` is {', and '.join(laws.values())}.")]
    if symbol.role != OPERATOR:
        return []
    lack = "no laws but those that are assumed" if is_quantified else "no laws"
    is_free = occurrence.block.meaning or manager.head(term) in analysis.findings.signs.own(
        occurrence.block
    )
    advice = "" if is_free else "\n`assume integers` or `assume reals` gives it its usual meaning."
    return [Prose(f"`{symbol.name}` is uninterpreted: it has {lack}.{advice}")]


def _usual_meaning(analysis: Analysis, occurrence: Occurrence, sign: str) -> str:
    manager, meaning = analysis.program.manager, occurrence.block.meaning
    stating = (
        x for x in analysis.assumptions(occurrence.block) if meaning_named(manager, x.formula)
    )
    name = "negation" if manager.arity(occurrence.term) == 1 else _OPERATIONS[sign]
    text = f"`{sign}` is {name} of {meaning}, by {cite(next(stating))}."
    if sign in ("/", "%"):
        text += " The remainder is never negative: `-7 / 2 = -4`." * (meaning == INTEGERS)
        text += f" `x {sign} 0` is some function of `x`."
    return text


def _about_class(
    analysis: Analysis, occurrence: Occurrence, variables: Variables, budget: Budget
) -> list[Piece]:
    printer = variables.printer()

    def show(term: int) -> str:
        return printer.show(term, _TERM_WIDTH, clipped=True)

    block, term = occurrence.block, occurrence.term
    found = class_at(analysis, occurrence, variables, budget)
    holders = variables.holding(found.members)
    held = {value.term for value in holders if value.term in printer.names}
    terms = [member for member in found.members if member not in held]
    members = [show(member) for member in terms[:_MOST_MEMBERS]]
    if len(terms) > _MOST_MEMBERS:
        members.append(f"# and {len(terms) - _MOST_MEMBERS:,} more")
    is_formula = printer.manager.is_formula(term)
    counts = ((len(holders), "variable"), (len(terms), "formula" if is_formula else "term"))
    size = " and ".join(counted(*each) for each in counts if each[0])
    subject = show(term)
    if variables.shown is not None or term in printer.names:
        subject = clipped(analysis.program.text[slice(*occurrence.span)], _TERM_WIDTH)
    has_loops = _sees_loops(analysis.program, block)
    is_whole = found.exact and not has_loops
    pieces: list[Piece] = [
        Prose(f"of `{subject}`: {'' if is_whole else 'at least '}{size}", "Class"),
        Code("\n".join([*variables.listed(holders, printer), *members])),
    ]
    if variables.shown is not None:
        lacking = variables.lacking(holders) if is_whole else ""
        pieces.append(Prose(f"{lacking}\n{variables.context(printer)}".strip()))
    pieces += about_variables(analysis.program, occurrence)
    if has_loops:
        pieces.append(Prose("What calls with loops compute is left out, so there may be more."))
    if any(each.incomplete for each in block.scope()):
        pieces.append(Prose("A broken statement in scope is left out."))
    if found.contradictory:
        warning = "So everything follows. This class comes from their plain equalities alone."
        return [Prose(warning, "The assumptions contradict each other."), *pieces]
    if not found.exact:
        if analysis.program.names.has_quantifiers():
            return [
                *pieces,
                Prose("That much is proved. No model was found to show that it is all."),
            ]
        return [*pieces, Prose("The search was cut short, so there may be more.")]
    if is_formula:
        return pieces

    facts = analysis.facts(block, term, found.members, budget.at_most(_QUERY_SECONDS))
    sentences = [] if facts.value is None else [f"Its value is `{spelling(facts.value)}`."]
    if facts.core:
        sentences.append(f"Equal by {cite_all(facts.core, _MOST_IN_A_SENTENCE)}.")
    if facts.differs_from:
        others = [f"`{show(other)}`" for other in facts.differs_from[: _MOST_IN_A_SENTENCE + 1]]
        others += [""] * (len(facts.differs_from) - len(others))  # Only counted.
        sentences.append(f"Differs from {in_words(others, _MOST_IN_A_SENTENCE)}.")
    if facts.kind is not None:
        sentences.append(f"It is {facts.kind}.")
    return [*pieces, Prose("\n".join(sentences))] if sentences else pieces


def _sees_loops(program: Program, block: Block) -> bool:
    """Whether a class there could have a call of a procedure with a loop, or rest on one."""
    if not program.opaque:
        return False
    roots = [each.formula for each in program.stated(block) if not each.statement.is_step()]
    roots += [let.term for each in block.scope() for let in each.lets]
    terms = all_terms(program.manager, [root for root in roots if root != NO_TERM])
    return any(program.manager.head(term) in program.opaque for term in terms)


def _about_counterexample(
    analysis: Analysis, occurrence: Occurrence, budget: Budget
) -> list[Piece]:
    claim = occurrence.claim
    if claim is None or claim.is_about_runs:
        return []
    verdict = analysis.verdicts[claim.index]
    if verdict.status is not Status.FAILS or not verdict.satisfiable:
        return []
    value = value_of(analysis, claim, occurrence.term, budget.at_most(_QUERY_SECONDS))
    if value is None:
        return []
    return [Prose(f"(one possibility, not a consequence): `{value}`", "In the counterexample")]
