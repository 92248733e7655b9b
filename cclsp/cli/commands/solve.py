"""`cclsp solve`, which runs an SMT-LIB script."""

import codecs
import os
import stat
from collections.abc import Iterator

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.console import STANDARD_INPUT
from cclsp.cli.exits import FAILURE, SUCCESS, Refusal, UsageError
from cclsp.smtlib.interpreter import Interpreter
from cclsp.smtlib.parsing.script_errors import LONGEST_COMMAND

_PIPE_CAPACITY = 1 << 16


def run(options: Options) -> int:
    if options.path.lower().endswith(".eq"):
        raise UsageError(
            f"solve reads SMT-LIB: try `cclsp check {console.shown_path(options.path)}`"
        )
    session = Interpreter(
        _write, timeout=options.timeout, certify=options.certify, cancelled=console.OutputWatch()
    )
    for text in _decoded(_chunks(options.path)):
        session.feed(text)
        if session.exited:
            break
    else:
        session.finish()
    return FAILURE if session.failed else SUCCESS


def _write(text: str) -> None:
    console.write_data(text.encode("utf-8", "surrogateescape"))


def _chunks(path: str) -> Iterator[bytes]:
    """A script's bytes: a file's all at once, and a pipe's or a terminal's as they arrive."""
    if path != STANDARD_INPUT and os.path.isdir(path):  # Windows would say "Permission denied".
        raise UsageError(f"{console.shown_path(path)}: Is a directory")
    try:
        with open(0 if path == STANDARD_INPUT else path, "rb", buffering=0) as file:
            status = os.fstat(file.fileno())
            if stat.S_ISREG(status.st_mode):
                if status.st_size > LONGEST_COMMAND:
                    raise Refusal(
                        f"{console.shown_path(path)}: this file is larger than"
                        f" {LONGEST_COMMAND >> 20} MB, the limit [limit-exceeded]"
                    )
                yield file.readall()
            while chunk := file.read(_PIPE_CAPACITY):
                yield chunk
    except OSError as error:
        raise UsageError(console.describe(error)) from error


def _decoded(chunks: Iterator[bytes]) -> Iterator[str]:
    """A stream's text. Bytes that are not UTF-8 pass through, so symbols stay different."""
    first = next(chunks, b"")
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        decoder = codecs.getincrementaldecoder("utf-16")("replace")
    else:
        decoder = codecs.getincrementaldecoder("utf-8-sig")("surrogateescape")
    yield decoder.decode(first)
    yield from map(decoder.decode, chunks)
    yield decoder.decode(b"", final=True)
