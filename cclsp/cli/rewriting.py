"""Rewriting files in place, as `fmt` and `fix` do: the saving, the report and the exit code."""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.exits import FAILURE, SUCCESS, UsageError
from cclsp.cli.inputs import read_input, search
from cclsp.cli.reports.text import print_problems, print_unreadable
from cclsp.cli.saving import replace_contents
from cclsp.logic.english import counted
from cclsp.source.decoding import Decoded, Unreadable
from cclsp.source.diagnostics import UNREADABLE_FILE, Diagnostic
from cclsp.source.positions import LineIndex

_UNFINISHED = "left for you to finish"
_FAILED = "failed"


class Rewritten(NamedTuple):
    """A file's new text, with lines that list the changes, and what is still wrong in it."""

    text: str
    changes: str = ""
    problems: Sequence[Diagnostic] = ()
    is_unfinished: bool = False


def rewrite_files(
    options: Options, rewrite: Callable[[str, str], Rewritten], verb: str, unchanged: str
) -> int:
    """Run `rewrite(path, text)` on each file. The report's words are `verb` and `unchanged`."""
    files = search(options.paths).found
    is_filter = console.STANDARD_INPUT in options.paths and not options.check
    if is_filter and len(files) > 1:
        raise UsageError("- sends the new text to standard output, so it must stand alone")
    counts = Counter[str]()
    for found in files:
        try:
            original = read_input(found)
            new = rewrite(found.path, original.text)
            _check_intact(original, new.text)
        except Unreadable as error:
            print_unreadable(found.path, error)
            counts[_FAILED] += 1
            continue
        path = console.shown_path(found.path)
        is_changed = new.text != original.text
        if is_filter:
            console.write_data(original.encode(new.text))
        elif is_changed and not options.check:
            try:
                replace_contents(found.path, original.encode(new.text))
            except OSError as error:
                console.complain(f"{path} is left as it was: {error.strerror}")
                counts[_FAILED] += 1
                continue
        if is_changed and (new.changes or not is_filter):
            stream = sys.stderr if is_filter else sys.stdout
            print(f"{verb} {path}\n{new.changes}", end="", file=stream, flush=True)
        if new.problems:
            print_problems(found.path, LineIndex(new.text), new.problems)
        counts["changed"] += is_changed
        counts[_UNFINISHED] += new.is_unfinished
        counts[unchanged] += not (is_changed or new.is_unfinished)
    if not is_filter:
        changed = "would change" if options.check else "changed"
        parts = [f"{counted(counts['changed'], 'file')} {changed}"]
        parts += [
            f"{counts[key]:,} {key}" for key in (unchanged, _UNFINISHED, _FAILED) if counts[key]
        ]
        console.write(", ".join(parts) + ".\n")
    is_pending = counts[_UNFINISHED] or (options.check and counts["changed"])
    return FAILURE if counts[_FAILED] or is_pending else SUCCESS


def _check_intact(original: Decoded, text: str) -> None:
    """Refuse to break up UTF-8 in a file read as Windows-1252, where `à` ends in a space."""
    if original.encoding == "cp1252":
        old, new = (original.encode(t).decode("utf-8", "ignore") for t in (original.text, text))
        if not all(map(str.isascii, Counter(old) - Counter(new))):
            raise Unreadable(UNREADABLE_FILE, "This file mixes UTF-8 with another encoding.")
