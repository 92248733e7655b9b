"""The standard streams, whatever they are attached to."""

import codecs
import errno
import io
import os
import stat
import sys
import time
from collections.abc import Iterable
from typing import TextIO

from cclsp.source.visible import is_visible, visible

_ASCII_PUNCTUATION = {"…": "...", "“": '"', "”": '"', "•": "*", "·": "*"}
STANDARD_INPUT = "-"
TIME_ADVICE = "Raise the limit with `--timeout`, or with `timeout` in cclsp.toml."
SPELL_OUT = "cclsp-spell-out"
_SECONDS_BETWEEN_LOOKS = 0.1


def prepare() -> None:
    """Make the streams safe to write any text to."""
    # Windows would write to a pipe or a file in a legacy code page, which Git Bash, CI logs and
    # editors all read as UTF-8.
    is_legacy = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
    encoding = "utf-8" if is_legacy else None
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # The process was started with it closed.
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=encoding, errors=SPELL_OUT)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(map(_in_ascii, characters)), error.end


def _in_ascii(character: str) -> str:
    """A character for a console that lacks it: the grammar's ASCII spelling, or else an escape."""
    from cclsp.syntax.spellings import KINDS, QUANTIFIERS, TERMINALS

    kind = KINDS.get(character)
    if kind is not None and (spellings := [*filter(str.isascii, TERMINALS[kind][1])]):
        return min(spellings, key=str.isalpha) + " " * (kind in QUANTIFIERS)
    return _ASCII_PUNCTUATION.get(character) or ascii(character)[1:-1]


codecs.register_error(SPELL_OUT, _spell_out)


def write(text: str) -> None:
    """Write for a person, in the console's encoding."""
    sys.stdout.write(text)
    sys.stdout.flush()


def write_paragraphs(paragraphs: Iterable[str]) -> None:
    """Write each paragraph as soon as it is ready, with a blank line between them."""
    for number, paragraph in enumerate(paragraphs):
        write(("\n" if number else "") + visible(paragraph.rstrip("\n")) + "\n")


def write_data(data: str | bytes) -> None:
    """Write for a program: text is UTF-8 whatever the locale, and line ends stay as they are."""
    rest = memoryview(data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data)
    while rest:  # An unbuffered stream (python -u) may take only a part.
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()


def complain(message: str) -> None:
    print(f"cclsp: {visible(message)}", file=sys.stderr, flush=True)


def is_closed_pipe(error: OSError) -> bool:
    """Whether a write found no reader, which Windows reports as an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def describe(error: OSError) -> str:
    cause = error.strerror or str(error)
    if not isinstance(error.filename, str):
        return cause
    return f"{shown_path(error.filename) or 'the empty path'}: {cause}"


def as_typed(argument: str) -> str:
    """Text from the operating system, read as UTF-8 where the locale could not decode it."""
    if any("\udc80" <= character <= "\udcff" for character in argument):
        return os.fsencode(argument).decode("utf-8", "backslashreplace")
    return argument


def shown_path(path: str) -> str:
    """A path for one line of a terminal: control characters and direction marks are escaped."""
    return "".join(c if is_visible(c) else ascii(c)[1:-1] for c in as_typed(path))


def is_terminal(stream: TextIO) -> bool:
    """Whether the stream understands escape sequences."""
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    # The old Windows console shows them as garbage. Every newer terminal sets one of these.
    return os.name != "nt" or any(map(os.environ.get, ("WT_SESSION", "TERM_PROGRAM", "TERM")))


def wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    return os.environ.get("FORCE_COLOR", "") not in ("", "0") or is_terminal(stream)


class OutputWatch:
    """A `Budget`'s test for cancellation: has the reader of standard output gone?

    Without it, `cclsp … | head -1` would end only at the next write, perhaps minutes later.
    """

    def __init__(self) -> None:
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def __call__(self) -> bool:
        now = time.monotonic()
        if now < self._next_look:
            return False
        self._next_look = now + _SECONDS_BETWEEN_LOOKS
        return self.look()

    def look(self) -> bool:
        import select

        if not hasattr(select, "poll"):
            return False
        poll = select.poll()
        # macOS tells of a closed pipe only if some event is asked for. This one never comes.
        is_pipe = stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
        poll.register(sys.stdout, select.POLLRDBAND if is_pipe else 0)
        return any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0))
