"""`cclsp check`, which decides every claim and reports what is wrong."""

import os
from collections.abc import Iterator

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.batch import check_files
from cclsp.cli.exits import FAILURE, SUCCESS
from cclsp.cli.inputs import search
from cclsp.cli.progress import Progress
from cclsp.cli.reports.findings import CheckedFile, Totals
from cclsp.cli.single_file import settings_for
from cclsp.program.emptiness import nothing_to_check


def run(options: Options) -> int:
    files = search(options.paths)
    folders = {os.path.dirname(found.path) for found in files.found}
    settings = {folder: settings_for(folder, options) for folder in sorted(folders)}
    progress = Progress(len(files.found))
    totals = Totals(options.strict, files.excluded)
    results = check_files(
        [(found, settings[os.path.dirname(found.path)]) for found in files.found],
        options.jobs or _processors(),
        progress,
    )

    def counted_results() -> Iterator[CheckedFile]:
        for file in results:
            file.diagnostics[:0] = nothing_to_check(
                file.lines.text, len(file.claims), file.diagnostics
            )
            totals.add(file)
            yield file

    report = __import__(f"cclsp.cli.reports.{options.format}", fromlist=["render"])
    write = console.write if options.format == "text" else console.write_data
    try:
        for piece in report.render(counted_results(), totals):
            progress.erase()
            write(piece)
    finally:
        progress.erase()
        results.close()
    return SUCCESS if totals.passed() else FAILURE


def _processors() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
