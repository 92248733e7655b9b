"""Checking many files: in order, in parallel where it pays, and each apart from the others."""

import sys
import time
from collections.abc import Generator, Iterator
from itertools import chain
from typing import NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.analysis.messages.wording import with_time_advice
from cclsp.analysis.settings import Settings
from cclsp.cli.console import TIME_ADVICE
from cclsp.cli.inputs import read_input
from cclsp.cli.progress import Progress
from cclsp.cli.reports.findings import CheckedClaim, CheckedFile, Findings, only_problem
from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from cclsp.project.discovery import Found
from cclsp.source.decoding import Unreadable
from cclsp.source.diagnostics import INTERNAL_ERROR, LIMIT_EXCEEDED
from cclsp.source.positions import LineIndex

# Starting workers takes longer than checking a dozen small files.
_SECONDS_ALONE = 0.1
_MOST_PROBLEM_NAMES = 8


class _Task(NamedTuple):
    text: str
    settings: Settings
    refusal: Findings | None  # if the file could not be read


def check_files(
    files: list[tuple[Found, Settings]], jobs: int, progress: Progress
) -> Generator[CheckedFile]:
    """Check the files, and yield them in order. Closing the generator stops the workers."""
    # Only this process reads, since only it can be sure of standard input and of /dev/fd.
    tasks = (_read(found, settings) for found, settings in files)
    results = _results(tasks, len(files), jobs, progress)
    try:
        for (found, _), (task, findings) in zip(files, results, strict=True):
            yield CheckedFile(found.path, LineIndex(task.text), *findings)
    finally:
        results.close()


def _read(found: Found, settings: Settings) -> _Task:
    try:
        return _Task(read_input(found).text, settings, None)
    except Unreadable as error:
        return _Task("", settings, only_problem(error.code, error.message))


def _results(
    tasks: Iterator[_Task], count: int, jobs: int, progress: Progress
) -> Generator[tuple[_Task, Findings]]:
    """Each task's findings: alone at first, and by workers once the work pays for them."""
    deadline = time.process_time() + _SECONDS_ALONE

    def wants_workers() -> bool:
        return min(jobs, count) > 1 and time.process_time() >= deadline

    budget = Budget(cancelled=lambda: progress() or wants_workers())
    for task in tasks:
        try:
            budget.checkpoint()
            findings = _check(task, budget, progress)
        except Cancelled:
            if not wants_workers():
                raise
            from cclsp.cli.pool import map_in_order

            progress.analysis = None
            rest = chain([task], tasks)
            yield from map_in_order(_check, rest, min(jobs, count), progress, _worker_died)
            return
        count -= 1
        progress.file_done()
        yield task, findings


def _check(task: _Task, budget: Budget | None = None, progress: Progress | None = None) -> Findings:
    if task.refusal:
        return task.refusal
    budget = budget or Budget()
    try:
        analysis = Analysis(read_program(task.text, budget=budget), task.settings)
        if progress:
            progress.analysis = analysis
        analysis.decide(budget)
        analysis.certify(budget)
        analysis.find_unused(budget)
        return _findings(analysis)
    except Cancelled:
        raise
    except MemoryError:
        return only_problem(LIMIT_EXCEEDED, "Memory ran out while this file was being checked.")
    except Exception as error:
        sys.excepthook(*sys.exc_info())
        return only_problem(
            INTERNAL_ERROR,
            f"A fault in cclsp stopped the check of this file: {type(error).__name__}: {error}\n"
            "The traceback is on standard error.",
        )


def _findings(analysis: Analysis) -> Findings:
    around: list[tuple[str, ...]] = []  # by block
    for block in analysis.program.blocks:
        outer = around[block.parent.index] if block.parent else ()
        around.append((*outer, block.name)[-_MOST_PROBLEM_NAMES:] if block.name else outer)
    claims = []
    for verdict in analysis.verdicts:
        claim = verdict.claim
        status = verdict.status.value
        claims.append(
            CheckedClaim(
                claim.label,
                claim.kind,
                claim.line,
                status,
                with_time_advice(verdict.summary, TIME_ADVICE),
                claim.statement_span if claim.call is None else claim.span,
                around[claim.block.index] + ((claim.procedure.name,) if claim.procedure else ()),
                verdict.is_consistency_open,
                verdict.is_certified,
            )
        )
    diagnostics = [
        found._replace(message=with_time_advice(found.message, TIME_ADVICE))
        for found in analysis.diagnostics()
    ]
    return Findings(claims, diagnostics)


def _worker_died(exit_code: int) -> Findings:
    how = f"was killed by signal {-exit_code}" if exit_code < 0 else f"exited with code {exit_code}"
    return only_problem(
        INTERNAL_ERROR,
        f"The process that was checking this file {how}.\nMemory may have run out: try --jobs 1.",
    )
