"""The reader against documents whose meaning is known, and against the printer."""

import random

import pytest

from cclsp.logic.printing import UNLIMITED, Printer
from cclsp.logic.terms import NO_TERM
from cclsp.program.build import read_program
from support.generators.documents import Document
from support.programs import sound, tree


def path_of(block):
    return tuple(each.name for each in block.scope()[1:])


def in_file_order(program):
    stated = sorted([*program.assumptions, *program.claims], key=lambda each: each.span)
    return [
        (getattr(each, "kind", "assume"), path_of(each.block), tree(program.manager, each.formula))
        for each in stated
    ]


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_a_document_means_what_it_was_made_to_mean(first):
    for seed in range(first, first + 100):
        document = Document(seed)
        assert in_file_order(sound(document.text)) == document.expected, document.text


@pytest.mark.parametrize("power_from", [2, 3])
def test_what_is_printed_reads_back_as_the_same_formula(power_from):
    for seed in range(150):
        program = sound(Document(seed).text)
        printer = Printer(program.manager, power_from=power_from)
        formulas = [each.formula for each in program.assumptions]
        again = sound("".join(f"assume {printer.show(each, UNLIMITED)}\n" for each in formulas))
        assert [tree(again.manager, each.formula) for each in again.assumptions] == [
            tree(program.manager, each) for each in formulas
        ]


def test_the_text_under_an_occurrence_reads_back_as_its_term():
    for seed in range(40):
        program = sound(Document(seed).text)
        manager = program.manager
        for assumption in program.assumptions[:1]:
            lets = [let for block in assumption.block.scope() for let in block.lets]
            if lets:
                continue
            for term, span, _, _ in program.occurrences_in(assumption.statement):
                text = program.text[slice(*span)]
                again = sound(f"goal ({text})" + ("" if manager.is_formula(term) else " = 0"))
                read = tree(again.manager, again.claims[0].formula)
                assert (read if manager.is_formula(term) else read[1]) == tree(manager, term)


def visible_to_claims(program):
    """For each sound claim's line: its formula, the assumptions it sees, and if that is all."""
    manager = program.manager
    return {
        claim.line: (
            tree(manager, claim.formula),
            {tree(manager, a.formula) for block in claim.block.scope() for a in block.assumptions},
            not any(block.incomplete for block in claim.block.scope()),
        )
        for claim in program.claims
        if claim.formula != NO_TERM
    }


@pytest.mark.parametrize("first", range(0, 600, 150))
def test_a_syntax_error_never_changes_what_another_claim_asks(first):
    compared = 0
    for seed in range(first, first + 150):
        choose = random.Random(seed)
        text = Document(seed, untidy=False).text
        lines = [line.split() for line in text.splitlines()]
        words = choose.choice(lines)
        at = choose.randrange(len(words))
        # A `let` with no name leaves a free name behind, so its uses do mean something weaker.
        if words[0] == "let" and at < 2:
            continue
        words[at : at + 1] = choose.choice([[], ["@"], ["("], ["}"], ["{"], [words[at].upper()]])
        broken = read_program("\n".join(map(" ".join, lines)))
        if "syntax-error" not in [each.code.name for each in broken.diagnostics]:
            continue
        meant = visible_to_claims(sound(text))
        for line, (formula, assumptions, is_all) in visible_to_claims(broken).items():
            # A brace may cut its own line in two.
            if lines[line - 1] is not words:
                compared += 1
                assert formula == meant[line][0], broken.text
                assert assumptions <= meant[line][1], broken.text
                assert assumptions == meant[line][1] or not is_all, broken.text
    assert compared > 30
