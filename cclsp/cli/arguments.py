"""Reading the command line. argparse would add a third to a small file's time, so it only helps."""

import os

from cclsp.cli.exits import STANDARD_INPUT, Options, UsageError
from cclsp.cli.signatures import COMMANDS, Flag, Operand

_HELP = ("-h", "--help")
_ENDINGS = (".eq", ".smt2")


def parse_arguments(arguments: list[str]) -> Options:
    """Raises `UsageError`. `--help` and `--version` come back as commands."""
    options = Options()
    if not arguments:
        raise UsageError(f"a command is missing: give one of {', '.join(COMMANDS)}, or --help")
    name, *rest = arguments
    if name in (*_HELP, "--version"):
        options.command = "version" if name == "--version" else "help"
    elif name in COMMANDS:
        options.command = name
        try:
            _read_rest(rest, options)
        except ValueError as error:
            raise UsageError(f"{error}\nSee `cclsp {name} --help`.") from error
    else:
        raise UsageError(f"{_unknown_command(name)}\nSee `cclsp --help`.")
    return options


def _read_rest(rest: list[str], options: Options) -> None:
    """Flags may stand anywhere before a `--`. They have no abbreviations, so that a new flag can
    never change the meaning of an old script."""
    command = COMMANDS[options.command]
    flags = {flag.name: flag for flag in command.flags}
    values: list[str] = []
    words = iter(rest)
    for word in words:
        name, equals, attached = word.partition("=")
        if word == "--":
            values += words
        elif word == STANDARD_INPUT or not word.startswith("-") or _is_our_file(word):
            values.append(word)
        elif word in _HELP:
            options.command, options.topic = "help", options.command
            return
        elif name not in flags:
            raise ValueError(f"{options.command} has no flag {name!r}{_guess(name, list(flags))}")
        else:
            flag = flags[name]
            text = attached if equals else next(words, None) if flag.read else None
            setattr(options, flag.field, _value(flag, text))
    _assign(command.operands, values, options)


def _is_our_file(word: str) -> bool:
    """Such as `-a.eq`, before which pre-commit and a shell's `*` put no `--`. No flag ends so."""
    return word.lower().endswith(_ENDINGS) and os.path.lexists(word)


def _value(flag: Flag, text: str | None) -> object:
    if flag.read is None:
        if text is not None:
            raise ValueError(f"{flag.name} takes no value")
        return True
    if text is None:
        raise ValueError(f"{flag.name} needs a value: {flag.name} {flag.placeholder}")
    try:
        return flag.read(text)
    except ValueError as error:
        raise ValueError(f"{flag.name} takes {error}, not {text!r}") from error


def _assign(operands: tuple[Operand, ...], values: list[str], options: Options) -> None:
    for operand in operands:
        if not values:
            if operand.count != "?":
                raise ValueError(f"{options.command} needs a {operand.name}: {operand.help}")
        elif operand.count == "+":
            setattr(options, operand.field, [path for word in values for path in _paths(word)])
            values = []
        elif operand.field == "path":
            options.path = _one_path(values.pop(0), options.command)
        else:
            setattr(options, operand.field, values.pop(0))
    if values:
        raise ValueError(f"{values[0]!r} is one argument too many for {options.command}")


def _paths(word: str) -> list[str]:
    if not any(sign in word for sign in "*?[") or os.path.lexists(word):
        return [word]
    from cclsp.cli.wildcards import expand

    return expand(word)


def _one_path(word: str, command: str) -> str:
    path, *others = _paths(word)
    if others:
        raise ValueError(f"{word!r} matches {len(others) + 1:,} files, and {command} takes one")
    return path


def _unknown_command(name: str) -> str:
    if name.lower().endswith(_ENDINGS):
        meant = "check" if name.lower().endswith(".eq") else "solve"
        return f"a command comes first: try `cclsp {meant} {name}`"
    if name.startswith("-"):
        return f"a command comes first, before {name!r}"
    return f"there is no command {name!r}{_guess(name, [*COMMANDS, '--help', '--version'])}"


def _guess(word: str, choices: list[str]) -> str:
    from difflib import get_close_matches

    return "".join(f": did you mean {near}?" for near in get_close_matches(word, choices, 1))
