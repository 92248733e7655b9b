"""Checking many files: in order, in parallel where it pays, and each apart from the others."""

import sys
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from cclsp.analysis.document import Analysis
from cclsp.analysis.settings import Settings
from cclsp.cli.findings import CheckedClaim, CheckedFile, Findings, only_problem
from cclsp.cli.inputs import read_input
from cclsp.cli.progress import Progress
from cclsp.logic.budget import Budget, Cancelled
from cclsp.program.build import read_program
from cclsp.project.discovery import Found
from cclsp.source.decoding import Unreadable
from cclsp.source.diagnostics import INTERNAL_ERROR, LIMIT_EXCEEDED
from cclsp.source.positions import LineIndex


class _Task(NamedTuple):
    text: str
    settings: Settings
    refusal: Findings | None  # if the file could not be read


def check_files(
    files: list[tuple[Found, Settings]], jobs: int, progress: Progress
) -> Generator[CheckedFile]:
    """Close the generator to stop the workers."""
    # Only this process reads, since only it can be sure of standard input and of /dev/fd.
    tasks = (_read(found, settings) for found, settings in files)
    if min(jobs, len(files)) == 1:
        results = _one_by_one(tasks, progress)
    else:
        from cclsp.cli.workers import map_in_order

        results = map_in_order(_check, tasks, min(jobs, len(files)), progress, _worker_died)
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


def _one_by_one(tasks: Iterator[_Task], progress: Progress) -> Generator[tuple[_Task, Findings]]:
    for task in tasks:
        findings = _check(task, Budget(cancelled=progress), progress.follow)
        progress.file_done()
        yield task, findings


def _check(
    task: _Task, budget: Budget | None = None, follow: Callable[[Analysis], None] | None = None
) -> Findings:
    if task.refusal:
        return task.refusal
    budget = budget or Budget()
    try:
        analysis = Analysis(read_program(task.text, budget=budget), task.settings)
        if follow:
            follow(analysis)
        analysis.decide(budget)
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
    claims = []
    for verdict in analysis.verdicts:
        claim = verdict.claim
        status = verdict.status.value
        claims.append(
            CheckedClaim(
                claim.label, claim.kind, claim.line, status, verdict.summary, claim.statement_span
            )
        )
    return Findings(claims, analysis.diagnostics())


def _worker_died(exit_code: int) -> Findings:
    how = f"was killed by signal {-exit_code}" if exit_code < 0 else f"exited with code {exit_code}"
    return only_problem(
        INTERNAL_ERROR,
        f"The process that was checking this file {how}.\nMemory may have run out: try --jobs 1.",
    )
