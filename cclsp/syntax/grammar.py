"""The grammar, grammar/eq.lark: the spellings of its terminals, and Lark's parser for it.

Making the parser takes longer than most checks, so the build saves one in the package.
"""

import os
import re
from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from lark import Lark

# The rules at which the parser may start.
STATEMENT: Final = "one_statement"
STEP: Final = "one_step"
FORMULA: Final = "formula"

_HERE: Final = os.path.dirname(__file__)


def _grammar() -> str:
    path = os.path.join(_HERE, "eq.lark")
    if not os.path.exists(path):  # This is a checkout, not a built package.
        path = os.path.join(_HERE, os.pardir, os.pardir, "grammar", "eq.lark")
    with open(path, encoding="utf-8") as file:
        return file.read()


def terminal_spellings() -> dict[str, tuple[str, ...]]:
    """The strings of each terminal that has any, in the grammar's order."""
    return {
        name: tuple(re.findall(r'"(.+?)"', strings.replace("\\\\", "\\")))
        for name, strings in re.findall(r'^([A-Z_]+)[.\d]*: (".*)', _grammar(), re.MULTILINE)
    }


def _saved_parser(folder: str) -> str:
    """The path of the saved parser, which only the version of Lark that saved it can load."""
    import lark

    return os.path.join(folder, f"eq.lark-{lark.__version__}.pickle")


def make_parser() -> "Lark":
    from lark import Lark

    return Lark(_grammar(), start=[STATEMENT, STEP, FORMULA], parser="lalr", lexer="basic")


def save_parser(folder: str) -> None:
    with open(_saved_parser(folder), "wb") as file:
        make_parser().save(file)


def load_parser() -> "Lark":
    from lark import Lark

    if not os.path.exists(_saved_parser(_HERE)):
        return make_parser()
    with open(_saved_parser(_HERE), "rb") as file:
        return Lark.load(file)
