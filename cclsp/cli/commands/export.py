"""`cclsp export`, which prints a .eq file as SMT-LIB."""

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.exits import SUCCESS, Refusal
from cclsp.cli.single_file import Document
from cclsp.smtlib.export import export_program
from cclsp.theories.registry import TooManyInstances


def run(options: Options) -> int:
    program = Document(options).unbroken_program()
    try:
        console.write_data(export_program(program))
    except TooManyInstances as error:
        raise Refusal(f"{console.shown_path(options.path)}: {error} [limit-exceeded]") from error
    return SUCCESS
