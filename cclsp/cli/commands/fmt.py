"""`cclsp fmt`."""

from cclsp.cli import console
from cclsp.cli.exits import FAILURE, STANDARD_INPUT, SUCCESS, Options, UsageError
from cclsp.cli.inputs import read_input, search
from cclsp.cli.reports.findings import counted
from cclsp.cli.reports.text import print_unreadable
from cclsp.cli.saving import replace_contents
from cclsp.project.discovery import Found
from cclsp.source.decoding import Unreadable
from cclsp.syntax.formatter import format_text


def run(options: Options) -> int:
    files = search(options.paths).found
    is_filter = STANDARD_INPUT in options.paths and not options.check
    if is_filter and len(files) > 1:
        raise UsageError("- sends the formatted text to standard output, so it must stand alone")
    changed = failed = 0
    for found in files:
        try:
            if _format(found, options.check):
                changed += 1
                if not is_filter:
                    verb = "Would format" if options.check else "Formatted"
                    console.write(f"{verb} {console.shown_path(found.path)}\n")
        except Unreadable as error:
            print_unreadable(found.path, error)
            failed += 1
        except _Unwritable as error:
            console.complain(f"{console.shown_path(found.path)} is left as it was: {error}")
            failed += 1
    if not is_filter:
        counts = [f"{counted(changed, 'file')} {'would change' if options.check else 'changed'}"]
        counts.append(f"{len(files) - changed - failed:,} already formatted")
        counts += [f"{failed:,} failed"] if failed else []
        console.write(", ".join(counts) + ".\n")
    return FAILURE if failed or (changed and options.check) else SUCCESS


class _Unwritable(Exception):
    """Told apart from an `OSError` on standard output, which ends the command."""


def _format(found: Found, only_check: bool) -> bool:
    """Whether formatting changes the file."""
    original = read_input(found)
    text = format_text(original.text)
    if only_check:
        pass
    elif found.path == STANDARD_INPUT:
        console.write_data(original.encode(text))
    elif text != original.text:
        try:
            replace_contents(found.path, original.encode(text))
        except OSError as error:
            raise _Unwritable(error.strerror) from error
    return text != original.text
