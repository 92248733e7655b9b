"""What must hold of any text at all. The fuzzer and the seeded tests share it."""

import re

from cclsp.logic.routines import Op
from cclsp.logic.symbols import BOOL
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, ITE, NO_TERM
from cclsp.program.build import read_program
from cclsp.source.diagnostics import apply_edits
from cclsp.source.positions import Span
from cclsp.syntax.formatter import format_text
from cclsp.syntax.parser import ParseCache
from cclsp.syntax.spellings import BUILT_INS, KINDS, MISSPELLINGS
from support.programs import meaning

WORDS = [
    *(f" {word} " for word in [*KINDS, *BUILT_INS] if word.isalpha()),
    *("\nassume ", "\ngoal ", "\nlet ", "\nproblem p {\n", "\n}\n", "\nexpect sat ", " := "),
    *("a = b", "f(a)", "d(u, v)", "f^3(", "²", " # y", "//", "->", "<->", "!=", "\r\n", "\r"),
    *("Assume ", "Goal ", "Let ", "Problem ", " AND ", " OR ", "NOT", "Cons(", "True", " v "),
    *("(assert ", "assert ", " xor ", "∀", "∃", "¬", "≠", "⊤", "⊕", "−", "′", "é", "₁"),
    *("\u0301", "\u0338", "\u200b", "\ufeff", "\xa0", "\u2028", "\ud800", "😀", "٣"),
    *("a[i]", "[i := v]", "⟨i ◁ v⟩", "⟨", "◁", "⟩", " forall x, y. ", "x + y = y + x"),
    *(" exists y. ", "∃x.", "∀x.", "(forall x. p(x))", "f(x) = g(f(h(x)))", "r(x, y)"),
    *(
        "\nprocedure d(u, v) {\n",
        "\nreturn ",
        "\nif p {\n",
        "} else {",
        "\nu, v[u] := ",
        "\nwhile ",
    ),
    *("\nassume integers\n", "\nassume reals\n", "\nassume uninterpreted\n", "\nassume ints\n"),
    *("-1", " -x", "0.5", "1.", " % ", "\n%", " mod ", "--", "<- ", " % given\n"),
    *("\nrepeat 2 {", "} else if "),
    *("\nprocedure e(u)\n", "\nrequires ", "\nensures ", "\ninvariant ", "\ndecreases ", "\n{\n"),
    *("\nassert ", "\nbreak\n", "\ncontinue\n", "\nwhile true {", "old(u)", " result ", "e(u)"),
    *("\nmethod e(u: int) ", " returns (r) ", "\nvar u", ": int", " :: ", "\\old", ".Length", "++"),
    *("\nloop invariant ", "\nmodifies u", " += ", "\\forall int u; ", "/*@"),
    *list(MISSPELLINGS)[::4],
]
_CACHE = ParseCache()


def check_any_text(text):
    program = read_program(text)
    _check_diagnostics(program)
    _check_terms(program)
    _check_queries(program)
    cached = read_program(text, _CACHE)
    assert (meaning(cached), cached.diagnostics) == (meaning(program), program.diagnostics)
    check_formatting(program)


def _check_diagnostics(program):
    text = program.text
    errors = [each for each in program.diagnostics if each.code.severity == "error"]
    assert errors or not program.left_out.causes
    assert errors or not any(block.incomplete for block in program.blocks)
    for diagnostic in program.diagnostics:
        assert 0 < len(diagnostic.message) < 1000
        diagnostic.message.encode()
        for start, end in [diagnostic.span, *(each.span for each in diagnostic.related)]:
            assert 0 <= start < end <= len(text)
        for fix in diagnostic.fixes:
            offsets = [at for span in sorted(edit.span for edit in fix.edits) for at in span]
            assert offsets == sorted(offsets) and offsets[0] >= 0 and offsets[-1] <= len(text)
            assert apply_edits(text, fix.edits) != text


def _check_terms(program):
    """Every term is well sorted."""
    manager = program.manager
    formulas = [each.formula for each in [*program.assumptions, *program.claims]]
    assert NO_TERM not in formulas[: len(program.assumptions)]
    assert all(manager.is_formula(each) for each in formulas if each != NO_TERM)
    routines = {manager.head(each.routine.call) for each in program.procedures}
    routines.update(program.expander.vocabulary.opaque.values())
    for procedure in program.procedures:
        for op, _, terms, variables, _ in procedure.routine.code:
            wanted = list(map(manager.sort, variables)) if op is Op.ASSIGN else [BOOL] * len(terms)
            assert list(map(manager.sort, terms)) == wanted
    for term in range(min(manager.count(), 2000)):
        found = [manager.is_formula(each) for each in manager.arguments(term)]
        if manager.kind(term) == APPLY:
            assert found == [sort == BOOL for sort in manager.symbol(term).domain]
            assert manager.symbol(term).binder or manager.head(term) in routines or not any(found)
        elif manager.kind(term) == ITE:
            assert found == [True, False, False]
        else:
            assert found == [manager.kind(term) not in (EQUAL, DISTINCT)] * len(found)


def _check_queries(program):
    """What an editor asks, wherever the cursor is."""
    size = len(program.text)
    for name in program.names.within(Span(0, size))[:5]:
        assert name in program.names.references(name)
    for offset in range(0, size + 1, size // 10 + 1):
        block = program.block_at(offset)
        assert block.span.start <= offset <= block.span.end
        program.names.in_scope(block.index, program.statement_at(offset))
        occurrence = program.occurrence_at(offset)
        assert occurrence is None or occurrence.span.start <= offset <= occurrence.span.end
    for claim in program.claims:
        assert program.claim_at(claim.span.start) is claim


def check_formatting(program):
    formatted = format_text(program.text)
    assert format_text(formatted) == formatted
    again = read_program(formatted)
    assert meaning(again) == meaning(program)
    assert _written(again) == _written(program)
    assert _line_ends(formatted) <= (_line_ends(program.text) or {"\n"})


def _written(program):
    """The spellings, the comments and the whole text of each statement that does not parse."""
    tokens, text = program.tokens, program.text
    return (
        [(tokens.spelling(each), tokens.starts_line(each)) for each in range(tokens.count())],
        [(text[slice(*span)].rstrip(" \t"), after) for span, after in tokens.comments()],
        [text[slice(*each.span)] for each in program.statements if each.shape.stuck_at != -1],
    )


def _line_ends(text):
    return set(re.findall(r"\r\n?|\n", text))
