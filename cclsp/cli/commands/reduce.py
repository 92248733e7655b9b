"""`cclsp reduce`, which prints the Ackermann reduction of a file."""

from cclsp.analysis.reduction import Irreducible, reduce_program
from cclsp.cli import console
from cclsp.cli.arguments import Options
from cclsp.cli.exits import SUCCESS, Refusal
from cclsp.cli.single_file import Document
from cclsp.solver.encoding.ackermann import TooManyConstraints
from cclsp.theories.registry import TooManyInstances


def run(options: Options) -> int:
    program = Document(options).unbroken_program()
    try:
        console.write_data(reduce_program(program))
    except Irreducible as error:
        raise Refusal(f"{console.shown_path(options.path)}: {error}") from error
    except (TooManyConstraints, TooManyInstances) as error:
        raise Refusal(f"{console.shown_path(options.path)}: {error} [limit-exceeded]") from error
    return SUCCESS
