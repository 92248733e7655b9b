"""`cclsp export`, which prints a .eq file as SMT-LIB."""

from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.exits import Refusal
from cclsp.cli.single_file import Document
from cclsp.smtlib.export import export_program
from cclsp.theories.registry import TooManyInstances


def run(options: Options) -> int:
    document = Document(options)
    program, conditions = document.unbroken_program(), None
    if claims := [claim for claim in program.claims if claim.is_about_runs]:
        from cclsp.cli.conditions import conditions_to_export

        conditions = conditions_to_export(document.decided(claims), document.budget)
    try:
        console.write_data(export_program(program, conditions))
    except TooManyInstances as error:
        raise Refusal(f"{console.shown_path(options.path)}: {error} [limit-exceeded]") from error
    return document.exit_code()
