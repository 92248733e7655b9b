"""`cclsp --help`, and the same after a command. argparse does the layout."""

from argparse import ArgumentParser

from cclsp.cli import console
from cclsp.cli.exits import SUCCESS, Options
from cclsp.cli.signatures import COMMANDS


def run(options: Options) -> int:
    console.write((_overview() if options.topic is None else _page(options.topic)).format_help())
    return SUCCESS


def _overview() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cclsp",
        description="Check claims about equality, functions, lists, arrays and quantifiers.",
        epilog="`cclsp COMMAND --help` describes a command.",
    )
    parser.add_argument(
        "--version", action="store_true", help="show the version, and whether the core is compiled"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, command in COMMANDS.items():
        commands.add_parser(name, help=command.summary)
    return parser


def _page(name: str) -> ArgumentParser:
    command = COMMANDS[name]
    description = f"{command.summary[0].upper()}{command.summary[1:]}."
    parser = ArgumentParser(prog=f"cclsp {name}", description=description)
    for operand in command.operands:
        parser.add_argument(operand.name, nargs=operand.count, help=operand.help)
    for flag in command.flags:
        if flag.read is None:
            parser.add_argument(flag.name, action="store_true", help=flag.help)
        else:
            parser.add_argument(flag.name, metavar=flag.placeholder, help=flag.help)
    return parser
