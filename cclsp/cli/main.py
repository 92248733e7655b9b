"""The entry point: read the arguments, run one command, and leave.

Start-up is most of the time that a small file takes, so each command imports only what it needs.
"""

import gc
import os
import signal
import sys
from typing import NoReturn

from cclsp.cli import console
from cclsp.cli.arguments import parse_arguments
from cclsp.cli.exits import FAILURE, OUTPUT_CLOSED, WRONG_USAGE, Refusal, UsageError
from cclsp.logic.budget import Cancelled
from cclsp.project.configuration import ConfigurationError


def main() -> NoReturn:
    # Die of Ctrl-C as any Unix program does: at once, even inside compiled code. A process that
    # was started with the signal ignored goes on ignoring it.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    console.prepare()
    try:
        code = _run(sys.argv[1:])
        sys.stdout.flush()
    except Cancelled:
        code = OUTPUT_CLOSED
    except OSError as error:
        code = OUTPUT_CLOSED if console.is_closed_pipe(error) else FAILURE
        if code == FAILURE:
            console.complain(console.describe(error))
    except MemoryError:
        console.complain("out of memory")
        code = FAILURE
    except Exception:
        sys.excepthook(*sys.exc_info())
        console.complain("internal error: this is a fault in cclsp, so trust none of its output")
        code = FAILURE
    _leave(code)


def _run(arguments: list[str]) -> int:
    try:
        options = parse_arguments(arguments)
        if options.command != "serve":
            # A command keeps nearly all that it builds, so searching for garbage mostly finds none.
            gc.set_threshold(1_000_000)
        module = __import__(f"cclsp.cli.commands.{options.command}", fromlist=["run"])
        code: int = module.run(options)
        return code
    except UsageError as error:
        console.complain(str(error))
        return WRONG_USAGE
    except ConfigurationError as error:
        console.complain(console.shown_path(str(error)))
        return WRONG_USAGE
    except Refusal as error:
        if error.args:
            console.complain(str(error))
        return FAILURE
    except SystemExit as request:
        return request.code if isinstance(request.code, int) else int(request.code is not None)


def _leave(code: int) -> NoReturn:
    """Skip the interpreter's teardown, which would free millions of objects one by one."""
    if sys.gettrace() or sys.getprofile():
        sys.exit(code)  # A profiler or a coverage tool has yet to write its results.
    os._exit(code)
