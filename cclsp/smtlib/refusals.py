# Compiled by mypyc.
"""What follows from refusing a command: whether `sat` can still be said, and what not to repeat.

A script goes on after an error, and its author may read only the last answer. So once something
that could have ruled a model out is missing, `sat` is never the answer.
"""

from typing import Final, final

from cclsp.smtlib.context import Context
from cclsp.smtlib.parsing.script_errors import (
    OutOfReach,
    Redefinition,
    ScriptError,
    UnsupportedSort,
)
from cclsp.smtlib.parsing.signature import Signature

_DECLARING: Final = ("declare-", "define-")
# Losing one of these loses no assertion. Nor does losing a declaration: its uses are refused too.
# Any other word may be a misspelt `assert`, or a formula that a stray bracket has left outside one.
_HARMLESS_PREFIXES: Final = ("get-", "set-", "check-sat", "reset", *_DECLARING)
_HARMLESS: Final = ("pop", "echo", "exit", "eval", "simplify", "display", "apply", "help")


@final
class Refusals:
    def __init__(self, signature: Signature, context: Context) -> None:
        self._signature = signature
        self._context = context
        # The sorts that are not supported, and the names whose declarations failed by them.
        self._unsupported: set[int] = set()

    def note(
        self, command: str, names: list[int], error: ScriptError, place: str, is_read: bool
    ) -> bool:
        """Note a failed command, given the symbols after its own name. Is the error news?

        `is_read` if a client reads each reply, and so knows that the command had no effect.
        """
        declares = command.startswith(_DECLARING)
        adds = declares or command == "assert"
        repeats = adds and self._mentions_unsupported(names)
        if repeats or (adds and isinstance(error, OutOfReach)):
            self.note_unsupported(command, names[:1] if declares else [], place)
            if isinstance(error, UnsupportedSort):
                self._unsupported.add(error.name)
        elif not is_read and self._may_lose(command, names, error):
            self._refuse(command, place)
        return not repeats

    def note_unsupported(self, command: str, declared: list[int], place: str) -> None:
        """Note a command that may be right, but is beyond us."""
        if not self._context.refusal():
            self._unsupported.clear()
        self._unsupported.update(declared)
        self._refuse(command, place)

    def _refuse(self, command: str, place: str) -> None:
        # Without a push, every later pop takes back the wrong level.
        is_global = command.startswith(_DECLARING) and self._context.global_declarations
        self._context.refuse(place, lasting=is_global or command == "push")

    def _mentions_unsupported(self, names: list[int]) -> bool:
        signature = self._signature
        return self._context.refusal() != "" and any(
            name in self._unsupported
            and not (signature.is_taken(name) or signature.sorts.has_meaning(name))
            for name in names
        )

    def _may_lose(self, command: str, names: list[int], error: ScriptError) -> bool:
        spellings = self._signature.names.spellings
        if isinstance(error, Redefinition) or any(spellings[name] == "assert" for name in names):
            return True
        return not (command in _HARMLESS or command.startswith(_HARMLESS_PREFIXES))
