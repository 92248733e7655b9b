"""`cclsp export`."""

from cclsp.cli import console
from cclsp.cli.documents import Document
from cclsp.cli.options import SUCCESS, Options
from cclsp.smtlib.export import export_program


def run(options: Options) -> int:
    console.write_data(export_program(Document(options).unbroken_program()))
    return SUCCESS
