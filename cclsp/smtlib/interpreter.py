# Compiled by mypyc.
"""An SMT-LIB script as it arrives: each complete command is run and answered at once."""

import math
from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.budget import Budget, never
from cclsp.smtlib.commands import UNSUPPORTED, Commands
from cclsp.smtlib.parsing.interning import string_literal
from cclsp.smtlib.parsing.scanner import CLOSE, END, OPEN, Scanner
from cclsp.smtlib.parsing.script_errors import LONGEST_COMMAND, ScriptError, excerpt
from cclsp.smtlib.stream import CommandBuffer, Locator

_DATATYPES: Final = ("declare-datatype", "declare-datatypes")
_RECURSIVE_DEFINITIONS: Final = ("define-fun-rec", "define-funs-rec")
# z3py's `sexpr` prints these after a check. They say how Z3 would extend a model of the assertions.
_MODEL_HINTS: Final = ("model-add", "model-del")
_SAMPLE_FOR_BINARY: Final = 8000


@final
class Interpreter:
    """An interpreter of one script. Passes each response to `write`, with its line end. `timeout`
    is in seconds a command.

    `failed` tells whether any command got an error, or was a declaration or a logic that is not
    supported. `exited` tells that no more text will be read.
    """

    def __init__(
        self,
        write: Callable[[str], None],
        *,
        timeout: float | None = None,
        certify: bool = False,
        cancelled: Callable[[], bool] = never,
    ) -> None:
        self.exited = False
        self.failed = False
        self._write = write
        self._timeout = math.inf if timeout is None else timeout
        self._certify = certify
        self._cancelled = cancelled
        self._buffer = CommandBuffer()
        self._locator = Locator()
        self._scanner = Scanner()
        # One error is enough for all the stray text between two commands.
        self._astray = False
        self._fed = False
        self._commands = Commands(self._scanner, self._new_budget, certify)

    def feed(self, text: str) -> None:
        """Take the next piece of the script, which may end anywhere."""
        if self.exited:
            return
        if not self._fed and "\0" in text[:_SAMPLE_FOR_BINARY]:
            self._abandon("this is binary data, not an SMT-LIB script")
            return
        self._fed = True
        self._run_all(self._buffer.take(text))
        if self._buffer.held > LONGEST_COMMAND and not self.exited:
            self._abandon(f"this command is longer than {LONGEST_COMMAND >> 20} MB, the limit")

    def finish(self) -> None:
        """End the script, and complain of a command that is unfinished."""
        missing = self._buffer.missing()
        if missing and not self.exited:
            self._abandon(f"the input ends inside this command: it lacks {missing}")
        self._run_all(self._buffer.rest())
        self.exited = True

    def _abandon(self, message: str) -> None:
        self._load(self._buffer.rest())
        self._scanner.next()
        self._report(ScriptError(message, self._scanner.start))
        self.exited = True

    def _new_budget(self) -> Budget:
        return Budget(self._timeout, self._cancelled)

    def _load(self, text: str) -> None:
        self._scanner.load(text)
        self._locator.load(text)

    def _run_all(self, text: str) -> None:
        scanner = self._scanner
        self._load(text)
        while not self.exited:
            token = scanner.next()
            if token == END:
                return
            if token == OPEN:
                self._run_one(scanner.start)
            else:
                self._pass_stray(token)
            self._astray = token != OPEN

    def _pass_stray(self, token: i64) -> None:
        if not self._astray:
            self._report(self._scanner.unexpected("a command, in brackets"))
        context = self._commands.context
        # It may be an assertion with no brackets, or the part of one that a `)` cut off.
        if token != CLOSE and not self._commands.prints_success and not context.refusal():
            context.refuse(self._place(self._scanner.start), lasting=False)

    def _run_one(self, start: i64) -> None:
        scanner = self._scanner
        commands = self._commands
        commands.offset = start
        names_before = len(commands.signature.history)
        command = ""
        try:
            command = scanner.names.spellings[scanner.symbol("the name of a command")]
            response = self._respond(command)
        except ScriptError as error:
            commands.signature.forget_since(names_before)
            scanner.end = start + 1
            names = scanner.skip_list()[1 if command else 0 :]
            is_read = commands.prints_success
            place = self._place(error.offset)
            if commands.refusals.note(command, names, error, place, is_read) or is_read:
                self._report(error)
        else:
            if response:
                self._write(response + "\n")
            elif commands.prints_success:
                self._write("success\n")
        commands.reader.end_command()

    def _respond(self, command: str) -> str:
        commands = self._commands
        response = commands.run(command)
        if response is not None:
            if command == "set-logic" and response == UNSUPPORTED:
                self.failed = True
            return response
        if command == "exit":
            commands.end()
            self.exited = True
            return ""
        if command == "reset":
            commands.end()
            self._commands = Commands(self._scanner, self._new_budget, self._certify)
            return ""
        if command in _DATATYPES or command in _RECURSIVE_DEFINITIONS:
            names = self._scanner.skip_list()
            declared = names if command in _DATATYPES else names[:1]
            commands.refusals.note_unsupported(command, declared, self._place(commands.offset))
            self.failed = True
            return UNSUPPORTED
        if command in _MODEL_HINTS:
            self._scanner.skip_list()
            return ""
        raise ScriptError(
            f"{excerpt(command)} is not a command of SMT-LIB 2.6", self._scanner.start
        )

    def _place(self, offset: int) -> str:
        line, column = self._locator.locate(offset)
        return f"line {line} column {column}"

    def _report(self, error: ScriptError) -> None:
        self.failed = True
        place = self._place(error.offset)
        self._write(f"(error {string_literal(f'{place}: {error.message}')})\n")
