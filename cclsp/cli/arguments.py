"""The command line's grammar: the commands, and what each accepts."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from typing import NoReturn

from cclsp.cli.exits import UsageError
from cclsp.logic import terms
from cclsp.project.configuration import FRONTENDS, valid_timeout
from cclsp.version import VERSION

COMMANDS = {
    "check": "decide every claim, and report what is wrong",
    "explain": "show the proof or counterexample of each claim, or of one",
    "classes": "show which terms the assumptions make equal",
    "trace": "run the textbook algorithm, step by step",
    "graph": "draw the terms and their classes, as DOT",
    "reduce": "print the Ackermann reduction, as a .eq file",
    "fmt": "format .eq files in place",
    "fix": "make every certain fix in place, and answer pasted exercises",
    "export": "print a .eq file as SMT-LIB 2, one check-sat a claim",
    "solve": "solve an SMT-LIB 2.6 script",
    "serve": "run the language server on standard input and output",
}
# Put before an operand that argparse would take for a flag. No argument can contain it.
_SHIELD = "\0"


class Options(Namespace):
    """The arguments of any command. None leaves a setting to cclsp.toml or to its default."""

    command: str = ""
    claim: str | None = None
    frontend: str | None = None
    timeout: float | None = None
    certify: bool = False


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message.replace(_SHIELD, '')}\nSee `{self.prog} --help`.")

    def switch(self, name: str, help: str) -> None:
        self.add_argument(name, action="store_true", help=help)

    def choice(self, name: str, help: str, *choices: str) -> None:
        help += f" (default: {choices[0]})"
        self.add_argument(name, choices=choices, default=choices[0], help=help)

    def timeout(self, what: str, default: str = "10") -> None:
        help = f"seconds for each {what} (default: {default})"
        self.add_argument("--timeout", type=_seconds, metavar="S", help=help)


def parse_arguments(arguments: list[str]) -> Options:
    """The options that the arguments give. Raises `UsageError`, or `SystemExit` after `--help`."""
    # With subparsers, argparse would not let a flag stand between two operands.
    options = _overview().parse_args(arguments[:1], Options())
    _parser(options.command).parse_intermixed_args([*_shielded(arguments[1:])], options)
    if "paths" in options:
        options.paths = [path for matches in options.paths for path in matches]
    return options


def _overview() -> _Parser:
    parser = _Parser(
        "cclsp",
        description="Check claims about equality, functions, arithmetic, arrays and programs.",
        epilog="`cclsp COMMAND --help` describes a command.",
    )
    core = "interpreted" if terms.__file__.endswith(".py") else "compiled"
    parser.add_argument("--version", action="version", version=f"cclsp {VERSION} ({core})")
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", required=True
    )
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary, add_help=False)
    return parser


def _parser(command: str) -> _Parser:
    # With no abbreviations, a new flag can never change the meaning of an old script.
    parser = _Parser(f"cclsp {command}", description=COMMANDS[command], allow_abbrev=False)
    add = parser.add_argument
    if command in ("check", "fmt", "fix"):
        help = "a .eq file, a folder to search, or - for standard input"
        add("paths", nargs="+", type=_paths, metavar="PATH", help=help)
    elif command != "serve":
        help = f"a {'.smt2' if command == 'solve' else '.eq'} file, or - for standard input"
        add("path", type=_one_path, metavar="FILE", help=help)
    if command in ("explain", "trace", "graph"):
        help = "a claim's label or line, or a problem's name"
        add("claim", nargs="?", type=_unshielded, metavar="CLAIM", help=help)
    if command in ("check", "explain", "classes", "trace", "graph"):
        add("--frontend", choices=FRONTENDS, help="how formulas reach the solver (default: dag)")
        parser.timeout("block" if command == "classes" else "claim")
    match command:
        case "check":
            parser.choice("--format", "the report", "text", "json", "github", "sarif", "junit")
            add("--jobs", type=_count, metavar="N", help="files at once (default: one a processor)")
            either = parser.add_mutually_exclusive_group().add_argument
            either("--certify", action="store_true", help="wait for the checker, however long")
            either("--no-certify", action="store_true", help="do not run the independent checker")
            parser.switch("--strict", "fail on warnings too")
        case "classes":
            parser.choice("--format", "the form of the output", "text", "json")
        case "trace":
            add(
                "--method", choices=("dnf", "dpll"), help="for cases (default: dnf if they are few)"
            )
        case "fmt":
            parser.switch("--check", "change nothing, and fail if a file would change")
        case "fix":
            parser.switch("--check", "change nothing, and fail if there is anything to fix")
            help = "what the problems are, in formulas with no keyword"
            parser.choice("--problems", help, "ask", "lines", "paragraphs", "one")
            parser.timeout("formula")
        case "solve":
            parser.timeout("check-sat", "no limit")
            parser.switch("--certify", "have the independent checker confirm every answer")
        case "serve":
            parser.switch(
                "--stdio", "accepted because clients pass it: there is no other transport"
            )
            add("--clientProcessId", type=int, metavar="PID", help="exit when this process does")
    return parser


def _shielded(words: list[str]) -> Iterator[str]:
    """The words, with a mark on all after `--` and on a file such as `-a.eq`.

    pre-commit and a shell's `*` put no `--` before such a file, and no flag ends so.
    """
    rest = iter(words)
    for word in rest:
        if word == "--":
            yield from (_SHIELD + each for each in rest)
        elif word.startswith("-") and word.lower().endswith((".eq", ".smt2")):
            yield _SHIELD * os.path.lexists(word) + word
        else:
            yield word


def _unshielded(word: str) -> str:
    return word.removeprefix(_SHIELD)


def _paths(word: str) -> list[str]:
    word = _unshielded(word)
    if not any(sign in word for sign in "*?[") or os.path.lexists(word):
        return [word]
    from cclsp.cli.wildcards import expand

    return expand(word)


def _one_path(word: str) -> str:
    path, *others = _paths(word)
    if others:
        raise ArgumentTypeError(f"{word} matches {len(others) + 1:,} files, and only one is taken")
    return path


def _seconds(text: str) -> float:
    try:
        return valid_timeout(float(text))
    except ValueError:
        raise ArgumentTypeError(
            f"takes seconds above 0, such as 2.5 or inf, not {text!r}"
        ) from None


def _count(text: str) -> int:
    if text.isdecimal() and int(text) > 0:
        return int(text)
    raise ArgumentTypeError(f"takes a whole number above 0, not {text!r}")
