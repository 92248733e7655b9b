"""`cclsp --version`."""

from cclsp.cli import console
from cclsp.cli.exits import SUCCESS, Options
from cclsp.logic import terms
from cclsp.version import VERSION


def run(options: Options) -> int:
    core = "interpreted" if terms.__file__.endswith(".py") else "compiled"
    console.write(f"cclsp {VERSION} ({core})\n")
    return SUCCESS
