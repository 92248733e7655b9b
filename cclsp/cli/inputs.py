"""The files that the command line names: one by one, or by their folders."""

import os

from cclsp.cli.console import STANDARD_INPUT, describe, shown_path
from cclsp.cli.exits import UsageError
from cclsp.project.discovery import Found, Search
from cclsp.source.decoding import Decoded, Unreadable, read_file
from cclsp.source.diagnostics import UNREADABLE_FILE


def search(paths: list[str]) -> Search:
    """The files that the paths stand for: at least one."""
    files = Search()
    for path in dict.fromkeys(paths):
        if path == STANDARD_INPUT:
            files.found.append(Found(path))
            continue
        try:
            files.add(path)
        except OSError as error:
            raise UsageError(describe(error)) from error
    if not files.found:
        reason = ", apart from what cclsp.toml excludes" if files.excluded else ""
        raise UsageError(f"no .eq file found in {', '.join(map(shown_path, paths))}{reason}")
    return files


def one_file(path: str) -> Found:
    if path != STANDARD_INPUT and os.path.isdir(path):
        raise UsageError(f"{shown_path(path)} is a folder, and this command takes one file")
    return search([path]).found[0]


def read_input(found: Found) -> Decoded:
    """The text of a file or of standard input. Raises `Unreadable`."""
    if found.problem:
        raise Unreadable(UNREADABLE_FILE, found.problem)
    return read_file(0 if found.path == STANDARD_INPUT else found.path)
