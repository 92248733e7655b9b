"""Random procedures with contracts and loops, judged by a plain interpreter."""

from collections import Counter
from functools import cache

import pytest

from cclsp.analysis.document import analyse
from cclsp.analysis.settings import Settings
from cclsp.source.diagnostics import INTERNAL_ERROR
from support.generators.loop_interpreter import Array
from support.generators.loop_programs import random_program
from support.generators.small_documents import seeds

SEEDS = seeds(30)


@cache
def judged(seed):
    """The program, each line's status, each failing line's run, and the diagnostics' codes."""
    program = random_program(seed)
    analysis = analyse(program.text, Settings(timeout=1000.0, waits_for_checker=True))
    errors = [each for each in analysis.program.diagnostics if each.code.severity == "error"]
    assert not errors, program.text
    lines = sorted(verdict.claim.line for verdict in analysis.verdicts)
    assert lines == sorted(program.claims), program.text
    statuses = {verdict.claim.line: verdict.status for verdict in analysis.verdicts}
    causes = {each.claim.line: each.cause for each in analysis.verdicts if each.status == "fails"}
    # A goal over calls that have no loops may fail with a model, as any other goal does.
    runs = {
        line: cause.run
        for line, cause in causes.items()
        if program.has_loops(line) or program.claims[line][0] != "goal" or hasattr(cause, "run")
    }
    return program, statuses, runs, [each.code for each in analysis.diagnostics()]


def plain(name, shown):
    if hasattr(shown, "entries"):
        return Array(shown.default).updated(shown.entries)
    # Nothing says that `a` is an array in a run that never indexes it.
    return Array(shown) if name == "a" else shown


@pytest.mark.parametrize("seed", SEEDS)
def test_a_claim_that_a_run_breaks_never_holds(seed):
    program, statuses, _, _ = judged(seed)
    for line, inputs in program.broken_on_a_grid().items():
        assert statuses[line] not in ("holds", "vacuous"), f"{line=} {inputs}\n{program.text}"


@pytest.mark.parametrize("seed", SEEDS)
def test_each_failing_run_really_fails(seed):
    program, _, runs, _ = judged(seed)
    for line, run in runs.items():
        inputs = {name: plain(name, run.inputs[name]) for name in program.inputs_of(line)}
        broken = program.broken_by(line, inputs, fuel=20 * (run.rounds + 10))
        assert line in broken, f"{line=} {inputs}\n{program.text}"


@pytest.mark.parametrize("seed", SEEDS)
def test_there_is_no_internal_error(seed):
    program, _, _, codes = judged(seed)
    assert INTERNAL_ERROR not in codes, program.text


def test_many_claims_about_loops_hold_and_many_fail():
    counts = Counter(
        (program.claims[line][0], status)
        for program, statuses, _, _ in map(judged, SEEDS)
        for line, status in statuses.items()
        if program.has_loops(line)
    )
    for status in ("holds", "fails"):
        kinds = {kind: count for (kind, each), count in counts.items() if each == status}
        assert sum(kinds.values()) > counts.total() / 5, counts
        assert set(kinds) == {"ensures", "assert", "invariant", "decreases", "call", "goal"}, counts
