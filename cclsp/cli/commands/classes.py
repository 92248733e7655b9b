"""`cclsp classes`, which shows the terms that the assumptions make equal."""

import json
from collections.abc import Iterable, Iterator

from cclsp.analysis.classes import calls_loops
from cclsp.api import Problem, problems
from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.single_file import Document
from cclsp.program.model import Program

_MOST_MEMBERS_SHOWN = 50


def run(options: Options) -> int:
    document = Document(options)
    most = None if options.format == "json" else _MOST_MEMBERS_SHOWN
    found = problems(document.analysis(), document.budget, most)
    if options.format == "json":
        console.write_data(json.dumps({"version": 1, "problems": list(map(_entry, found))}) + "\n")
    else:
        console.write_paragraphs(_paragraphs(document.program, found))
    return document.exit_code()


def _entry(problem: Problem) -> object:
    flags = {"contradictory": problem.contradictory, "incomplete": problem.incomplete}
    raised = {name: True for name, is_raised in flags.items() if is_raised}
    return {"name": problem.name, "classes": problem.classes, **raised}


def _paragraphs(program: Program, found: Iterable[Problem]) -> Iterator[str]:
    for block, problem in zip(program.blocks, found, strict=True):
        rows = []
        if problem.contradictory:
            rows.append(
                "The assumptions are contradictory: these come from the plain equalities alone."
            )
        if problem.incomplete and calls_loops(program, block, program.visible_terms(block)):
            rows.append("More terms may be equal: these classes ignore what loops compute.")
        elif problem.incomplete and program.names.has_quantifiers():
            rows.append("More terms may be equal: no model was found to show that these are all.")
        elif problem.incomplete:
            rows.append(
                "More terms may be equal: an assumption is broken, or time ran out (--timeout)."
            )
        rows += (f"{{{', '.join(members)}}}" for members in problem.classes)
        if block.parent is not None:
            title = f"problem {block.name}" if block.name else "problem"
            title += f" (line {program.lines.line_of(block.span.start) + 1})"
        elif rows or not block.children:
            title = "the file"
        else:
            continue
        yield "\n  ".join([f"{title}:", *(rows or ["no terms"])])
