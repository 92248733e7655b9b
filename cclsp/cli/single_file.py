"""The one file that a command such as `explain` works on: its settings, program and claims."""

import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial

from cclsp.analysis.document import Analysis
from cclsp.analysis.implied import implied_claims
from cclsp.analysis.settings import Settings
from cclsp.cli.arguments import Options
from cclsp.cli.console import OutputWatch, as_typed, shown_path, write_paragraphs
from cclsp.cli.exits import FAILURE, SUCCESS, Refusal, UsageError
from cclsp.cli.inputs import one_file, read_input
from cclsp.cli.reports.text import print_problems, print_unreadable
from cclsp.logic.budget import Budget
from cclsp.logic.faults import contained
from cclsp.program.build import read_program
from cclsp.program.model import Claim, Program
from cclsp.project.configuration import find_configuration
from cclsp.source.decoding import Unreadable
from cclsp.source.diagnostics import INTERNAL_ERROR, LIMIT_EXCEEDED, Diagnostic
from cclsp.source.positions import Span

_MOST_NAMES_LISTED = 10


def settings_for(path: str, options: Options) -> Settings:
    """A file's settings: a flag overrides cclsp.toml, which overrides the default."""
    project = find_configuration(path)
    default = Settings()
    return Settings(
        timeout=options.timeout or project.timeout or default.timeout,
        frontend=options.frontend or project.frontend or default.frontend,
        certify=options.command == "check" and not options.no_certify,
        waits_for_checker=options.certify,
    )


class Document:
    """The one file that a command works on. Opening it prints its broken statements."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._reported: set[Diagnostic] = set()
        self.budget = Budget(cancelled=OutputWatch())
        try:
            text = read_input(one_file(options.path)).text
        except Unreadable as error:
            print_unreadable(options.path, error)
            raise Refusal from error
        self.program = read_program(text, budget=self.budget)
        self._report(found for found in self.program.diagnostics if found.code.severity == "error")

    def _report(self, problems: Iterable[Diagnostic]) -> None:
        new = [found for found in problems if found not in self._reported]
        if new:
            self._reported.update(new)
            print_problems(self._options.path, self.program.lines, new)

    def print_each(self, work: str, render: Callable[[Analysis, Claim, Budget], str]) -> int:
        """Print a text for each chosen claim, and give the exit code. A fault costs one text."""
        claims = self.chosen_claims()
        analysis = self.decided(claims)

        def texts() -> Iterator[str]:
            for claim in claims:
                done = []
                with contained(work, partial(self._report_fault, claim.span)):
                    done.append(
                        render(analysis, claim, self.budget.at_most(analysis.settings.timeout))
                    )
                yield from done

        write_paragraphs(texts())
        return self.exit_code()

    def _report_fault(self, span: Span, message: str) -> None:
        self._report([Diagnostic(INTERNAL_ERROR, message, span)])

    def exit_code(self) -> int:
        return FAILURE if self._reported else SUCCESS

    def unbroken_program(self) -> Program:
        """The program, if no statement is broken: a translation would mean something else."""
        if self._reported:
            raise Refusal("nothing was written, because the file has errors")
        return self.program

    def analysis(self) -> Analysis:
        return Analysis(self.program, settings_for(self._options.path, self._options))

    def decided(self, claims: list[Claim]) -> Analysis:
        """An analysis in which these claims have their verdicts. Hard ones besides may not."""
        analysis = self.analysis()
        waiting = list(claims)

        def stop_if_enough() -> None:
            while waiting and analysis.is_settled(waiting[-1]):
                waiting.pop()
            if not waiting:
                raise _Enough

        with suppress(_Enough):
            analysis.decide(self.budget, stop_if_enough)
        analysis.certify(self.budget)
        faults = (INTERNAL_ERROR, LIMIT_EXCEEDED)
        self._report(found for found in analysis.diagnostics() if found.code in faults)
        return analysis

    def chosen_claims(self) -> list[Claim]:
        """The claims that CLAIM names, or all if it is absent, implied ones included."""
        claims = self.program.claims + implied_claims(self.program)
        claims.sort(key=lambda claim: claim.statement.first)
        if self._options.claim is None:
            if not claims:
                path = shown_path(self._options.path)
                print(f"{path} has no assume, goal or expect.", file=sys.stderr)
            return claims
        wanted = unicodedata.normalize("NFC", as_typed(self._options.claim))
        if wanted.isdecimal() and len(wanted) < 20:
            return _on_line(self.program, claims, int(wanted))
        return _named(self.program, claims, wanted)


class _Enough(Exception):
    """The claims that were asked about are decided."""


def _on_line(program: Program, every: list[Claim], line: int) -> list[Claim]:
    def last_line(span: Span) -> int:
        return program.lines.line_of(span.end) + 1

    claims = [
        claim for claim in program.claims if claim.line <= line <= last_line(claim.statement_span)
    ]
    if claims:
        return claims
    if 0 < line <= len(program.lines.starts):
        end = program.lines.line_span(line - 1).end
        for claim in implied_claims(program):
            if claim.block.span.start <= end and line <= last_line(claim.block.span):
                return [claim]
    lines = [claim.line for claim in every]
    hint = f": the nearest is on line {min(lines, key=lambda n: abs(n - line))}" if lines else ""
    raise UsageError(f"there is no claim on line {line}{hint}")


def _named(program: Program, every: list[Claim], name: str) -> list[Claim]:
    """The claims with this label, or else those in the problems or procedures of this name."""
    inside: set[int] = set()
    for block in program.blocks:
        if block.name == name or (block.parent is not None and block.parent.index in inside):
            inside.add(block.index)
    claims = [claim for claim in program.claims if claim.label == name]
    claims = claims or [claim for claim in every if claim.block.index in inside]
    claims = claims or [x for x in program.claims if x.procedure and x.procedure.name == name]
    if claims:
        return claims
    names = list(filter(None, (claim.label or claim.block.name for claim in program.claims)))
    names += filter(None, (claim.block.name for claim in implied_claims(program)))
    names += (claim.procedure.name for claim in program.claims if claim.procedure)
    choices = f", or one of {listed(names)}" if names else ""
    raise UsageError(f"{name!r} names no claim: give a line number{choices}")


def listed(items: Iterable[object]) -> str:
    distinct = [str(item) for item in dict.fromkeys(items)]
    more = ", …" if len(distinct) > _MOST_NAMES_LISTED else ""
    return ", ".join(distinct[:_MOST_NAMES_LISTED]) + more
