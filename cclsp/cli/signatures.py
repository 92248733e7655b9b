"""The commands, and what each accepts.

Every call loads this, so its classes are plain: they are much quicker to make than named tuples.
"""

from collections.abc import Callable

from cclsp.project.configuration import FRONTENDS


class Operand:
    """`field` is its attribute of `Options`. `count` is "?" or "+", or None for exactly one."""

    def __init__(self, name: str, field: str, help: str, count: str | None = None) -> None:
        self.name = name
        self.field = field
        self.help = help
        self.count = count


class Flag:
    """One that takes a value has `read`, which raises `ValueError` with what it expected."""

    def __init__(
        self,
        name: str,
        help: str,
        placeholder: str = "",
        read: Callable[[str], object] | None = None,
    ) -> None:
        self.name = name
        self.field = "".join(f"_{c.lower()}" if c.isupper() else c for c in name[2:]).replace(
            "-", "_"
        )
        self.help = help
        self.placeholder = placeholder
        self.read = read


class Command:
    def __init__(self, summary: str, operands: tuple[Operand, ...], *flags: Flag) -> None:
        self.summary = summary
        self.operands = operands
        self.flags = flags


def _seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise ValueError("seconds above 0, such as 2.5 or inf")


def _count(text: str) -> int:
    if text.isdecimal() and len(text) < 19 and int(text) > 0:
        return int(text)
    raise ValueError("a whole number above 0")


def _process(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ValueError("the number of a process") from None


def _choice(name: str, help: str, *choices: str) -> Flag:
    def read(text: str) -> str:
        if text in choices:
            return text
        raise ValueError(f"{', '.join(choices[:-1])} or {choices[-1]}")

    return Flag(name, f"{help} (default: {choices[0]})", "|".join(choices), read)


def _format(*choices: str) -> Flag:
    return _choice("--format", "the form of the output", *choices)


def _timeout(what: str, default: str = "10") -> Flag:
    return Flag("--timeout", f"seconds for each {what} (default: {default})", "S", _seconds)


_PATHS = Operand("PATH", "paths", "a .eq file, a folder to search, or - for standard input", "+")
_FILE = Operand("FILE", "path", "a .eq file, or - for standard input")
_CLAIM = Operand("CLAIM", "claim", "a claim's label or line, or a problem's name", "?")
_FRONTEND = _choice("--frontend", "how formulas reach the solver", *FRONTENDS)
_SETTINGS = (_FRONTEND, _timeout("claim"))

COMMANDS = {
    "check": Command(
        "decide every claim, and report what is wrong",
        (_PATHS,),
        _format("text", "json", "github", "sarif", "junit"),
        *_SETTINGS,
        Flag("--jobs", "files to check at once (default: one a processor)", "N", _count),
        Flag("--certify", "wait for the independent checker, however long it takes"),
        Flag("--no-certify", "do not have the checker confirm the verdicts"),
        Flag("--strict", "fail on warnings too"),
    ),
    "explain": Command(
        "show the proof or counterexample of each claim, or of one", (_FILE, _CLAIM), *_SETTINGS
    ),
    "classes": Command(
        "show which terms the assumptions make equal",
        (_FILE,),
        _format("text", "json"),
        _FRONTEND,
        _timeout("block"),
    ),
    "trace": Command(
        "run the textbook algorithm, step by step",
        (_FILE, _CLAIM),
        _choice("--method", "how to take cases (default: dnf if they are few)", "dnf", "dpll"),
        *_SETTINGS,
    ),
    "graph": Command("draw the terms and their classes, as DOT", (_FILE, _CLAIM), *_SETTINGS),
    "reduce": Command("print the Ackermann reduction, as a .eq file", (_FILE,)),
    "fmt": Command(
        "format .eq files in place",
        (_PATHS,),
        Flag("--check", "change nothing, and fail if a file would change"),
    ),
    "fix": Command(
        "make every certain fix in place, and answer pasted exercises",
        (_PATHS,),
        Flag("--check", "change nothing, and fail if there is anything to fix"),
        _choice(
            "--problems",
            "what the problems are, in formulas with no keyword",
            "ask",
            "lines",
            "paragraphs",
            "one",
        ),
        _timeout("formula"),
    ),
    "export": Command("print a .eq file as SMT-LIB 2, one check-sat a claim", (_FILE,)),
    "solve": Command(
        "solve an SMT-LIB 2.6 script",
        (Operand("FILE", "path", "a .smt2 file, or - to answer commands as they arrive"),),
        _timeout("check-sat", "no limit"),
        Flag("--certify", "have the independent checker confirm every answer"),
    ),
    "serve": Command(
        "run the language server on standard input and output",
        (),
        Flag("--stdio", "accepted because clients pass it: there is no other transport"),
        Flag("--clientProcessId", "exit when this process does", "PID", _process),
    ),
}
