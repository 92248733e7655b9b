# Compiled by mypyc.
"""What a name in a term means: it is bound, or else declared, or else built in."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from cclsp.logic.terms import FALSE, TRUE
from cclsp.smtlib.parsing.arithmetic import is_number
from cclsp.smtlib.parsing.bindings import Bindings
from cclsp.smtlib.parsing.interning import (
    ABSENT,
    CORE_AND,
    CORE_EQUAL,
    CORE_IMPLIES,
    CORE_ITE,
    CORE_OR,
)
from cclsp.smtlib.parsing.scanner import Scanner
from cclsp.smtlib.parsing.script_errors import OutOfReach, ScriptError, excerpt
from cclsp.smtlib.parsing.signature import Signature
from cclsp.smtlib.parsing.sort_checking import is_theory_function

# Z3's other names for the core functions. A script may declare them for itself.
_SYNONYMS: Final = {
    "implies": CORE_IMPLIES,
    "iff": CORE_EQUAL,
    "equiv": CORE_EQUAL,
    "equals": CORE_EQUAL,
    "if": CORE_ITE,
    "if_then_else": CORE_ITE,
    "&&": CORE_AND,
}


@final
class Lookup:
    """Resolves the name that the scanner has just read."""

    def __init__(
        self,
        scanner: Scanner,
        signature: Signature,
        bindings: Bindings,
        is_being_bound: Callable[[int], bool],
    ) -> None:
        # The model's values by name, during the one command that may mention them.
        self.abstract_values: dict[int, int] | None = None
        self._scanner = scanner
        self._signature = signature
        self._bindings = bindings
        self._is_being_bound = is_being_bound

    def constant(self, name: i64) -> i64:
        term = self._bindings.terms.get(name)
        if term == ABSENT:
            term = self._signature.constants.get(name)
            if term == ABSENT:
                return self._undeclared_constant(name)
        return term

    def _undeclared_constant(self, name: i64) -> i64:
        if self.abstract_values is not None and name in self.abstract_values:
            return self.abstract_values[name]
        # z3py prints And([]) and Or([]) so.
        if name == CORE_AND:
            return TRUE
        if name == CORE_OR:
            return FALSE
        if not self._signature.is_taken(name) and is_number(self._scanner.spelling()):
            return self.literal()
        raise self.misused(name, "is a function, and needs arguments")

    def literal(self) -> i64:
        spelling = self._scanner.spelling()
        if not is_number(spelling):
            kind = "strings" if spelling.startswith('"') else "bit-vectors"
            message = f"{kind} such as {excerpt(spelling)} are not supported"
            raise OutOfReach(message, self._scanner.start)
        return self._signature.arithmetic.read(spelling, self._scanner.start)

    def function(self, name: i64) -> i64:
        signature = self._signature
        if self._bindings.terms.get(name) != ABSENT or signature.constants.get(name) != ABSENT:
            raise self.misused(name, "takes no arguments, and is written without brackets")
        if name > CORE_ITE and not signature.is_taken(name):
            spelling = signature.names.spellings[name]
            if spelling in _SYNONYMS:
                return _SYNONYMS[spelling]
            if not is_theory_function(spelling):
                raise self.misused(name, "")
        return name

    def misused(self, name: i64, complaint: str) -> ScriptError:
        """The error for the name just read: the complaint, if the name means anything at all."""
        shown = self._signature.shown(name)
        offset = self._scanner.start
        if self._bindings.terms.get(name) != ABSENT or self._signature.is_taken(name):
            return ScriptError(f"{shown} {complaint}", offset)
        if self._is_being_bound(name):
            cause = "let binds in parallel, so its names hold only in its body"
            return ScriptError(f"{shown} is not declared here: {cause}. Nest a second let", offset)
        if is_theory_function(shown):
            return ScriptError(f"{shown} {complaint}", offset)
        return ScriptError(f"{shown} is not declared", offset)
