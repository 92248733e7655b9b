"""The commands, their arguments and their help."""

import sys
from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError
from typing import Any, NamedTuple

from cclsp.cli.options import WRONG_USAGE, Options
from cclsp.project.configuration import FRONTENDS
from cclsp.version import VERSION


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected seconds above 0, such as 2.5 or inf, not {text!r}")


def _count(text: str) -> int:
    if text.isdecimal() and int(text) > 0:
        return int(text)
    raise ArgumentTypeError(f"expected a whole number above 0, not {text!r}")


class _Argument:
    def __init__(self, name: str, help: str, **details: Any) -> None:
        self.name = name
        self.details = {"help": help, **details}


def _flag(name: str, help: str) -> _Argument:
    return _Argument(name, help, action="store_true")


def _format(*choices: str) -> _Argument:
    return _Argument("--format", "the form of the output (default: text)", choices=choices)


def _timeout(what: str) -> _Argument:
    return _Argument("--timeout", f"the time limit for each {what}", type=_seconds, metavar="S")


_PATHS = _Argument(
    "paths", "a .eq file, a folder to search, or - for standard input", nargs="+", metavar="PATH"
)
_FILE = _Argument("path", "a .eq file, or - for standard input", metavar="FILE")
_CLAIM = _Argument(
    "claim",
    "a claim's label or line, or a problem's name",
    nargs="?",
    metavar="CLAIM",
    default=None,
)
_FRONTEND = _Argument(
    "--frontend", "how formulas reach the solver (default: dag)", choices=FRONTENDS
)
_CERTIFY = _flag("--certify", "have the independent checker confirm every answer")
_SETTINGS = (_FRONTEND, _timeout("claim, in seconds (default: 10)"))


class _Command(NamedTuple):
    summary: str
    arguments: tuple[_Argument, ...]


COMMANDS = {
    "check": _Command(
        "decide every claim, and report what is wrong",
        (
            _PATHS,
            _format("text", "json", "github", "sarif", "junit"),
            *_SETTINGS,
            _Argument(
                "--jobs",
                "files to check at once (default: one a processor)",
                type=_count,
                metavar="N",
            ),
            _CERTIFY,
            _flag("--strict", "fail on warnings too"),
        ),
    ),
    "explain": _Command(
        "show the proof or counterexample of each claim, or of one", (_FILE, _CLAIM, *_SETTINGS)
    ),
    "classes": _Command(
        "show which terms the assumptions make equal",
        (_FILE, _format("text", "json"), _FRONTEND, _timeout("block, in seconds (default: 10)")),
    ),
    "trace": _Command("run the textbook algorithm, step by step", (_FILE, _CLAIM, *_SETTINGS)),
    "graph": _Command("draw the terms and their classes, as DOT", (_FILE, _CLAIM, *_SETTINGS)),
    "reduce": _Command("print the Ackermann reduction, as a .eq file", (_FILE,)),
    "fmt": _Command(
        "format .eq files in place",
        (_PATHS, _flag("--check", "change nothing, and fail if a file would change")),
    ),
    "export": _Command("print a .eq file as SMT-LIB 2, one check-sat a claim", (_FILE,)),
    "solve": _Command(
        "solve an SMT-LIB 2.6 script in QF_UF",
        (
            _Argument(
                "path", "a .smt2 file, or - to answer commands as they arrive", metavar="FILE"
            ),
            _timeout("check-sat, in seconds (default: none)"),
            _CERTIFY,
        ),
    ),
    "serve": _Command(
        "run the language server on standard input and output",
        (
            _flag("--stdio", "accepted because clients pass it: there is no other transport"),
            _Argument(
                "--clientProcessId",
                "exit when this process does",
                type=int,
                metavar="PID",
                dest="client_process_id",
            ),
        ),
    ),
}


class _PrintVersion(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from cclsp.logic import terms

        core = "interpreted" if terms.__file__.endswith(".py") else "compiled"
        print(f"cclsp {VERSION} ({core})")
        parser.exit()


def _overview() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cclsp",
        description="Check claims about equality, uninterpreted functions and lists.",
        epilog="`cclsp COMMAND --help` describes a command.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version",
        action=_PrintVersion,
        nargs=0,
        help="show the version, and whether the core is compiled",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, command in COMMANDS.items():
        commands.add_parser(name, help=command.summary)
    return parser


def parse_arguments(arguments: list[str]) -> Options:
    """Raises `SystemExit` after printing help, the version or what is wrong."""
    if not arguments or arguments[0] not in COMMANDS:
        overview = _overview()
        if arguments and arguments[0].endswith((".eq", ".smt2")):
            meant = "check" if arguments[0].endswith(".eq") else "solve"
            overview.error(f"a command comes first: try `cclsp {meant} {arguments[0]}`")
        overview.parse_args(arguments)
        overview.print_help(sys.stderr)
        overview.exit(WRONG_USAGE)
    options = Options()
    options.command, *rest = arguments
    summary, accepted = COMMANDS[options.command]
    # Without abbreviations, a new flag can never change the meaning of an old script.
    parser = ArgumentParser(
        prog=f"cclsp {options.command}",
        description=f"{summary[0].upper()}{summary[1:]}.",
        argument_default=SUPPRESS,
        allow_abbrev=False,
    )
    for argument in accepted:
        parser.add_argument(argument.name, **argument.details)
    # Flags may stand between paths, but that way of parsing loses a `--` before Python 3.13.
    parse = parser.parse_args if "--" in rest else parser.parse_intermixed_args
    return parse(rest, options)
