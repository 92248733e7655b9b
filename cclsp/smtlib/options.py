# Compiled by mypyc.
"""The options of `set-option` and `get-option`, each kept as it was written."""

import math
from typing import Final, final

from cclsp.smtlib.parsing.script_errors import ScriptError

_TRUTH_VALUES: Final = ("true", "false")
_DEFAULTS: Final = {
    ":print-success": "false",
    ":global-declarations": "false",
    ":timeout": "0",
    ":plain-values": "false",
    # Keeping these costs nothing, so a script need not ask for them.
    ":produce-assertions": "true",
    ":produce-assignments": "true",
    ":produce-models": "true",
    ":produce-unsat-assumptions": "true",
    ":produce-unsat-cores": "true",
    ":produce-proofs": "false",
    # The search is not random, and there is no diagnostic output.
    ":random-seed": "0",
    ":verbosity": "0",
    ":reproducible-resource-limit": "0",
    ":regular-output-channel": '"stdout"',
    ":diagnostic-output-channel": '"stderr"',
    # Z3's. Models are always total and cores minimal, and there is nothing to configure.
    ":model.completion": "true",
    ":smt.core.minimize": "true",
    ":sat.core.minimize": "true",
    ":auto-config": "true",
    ":smt.auto-config": "true",
    ":smt.mbqi": "true",
}
# An older standard's name, and Z3's names.
_SYNONYMS: Final = {
    ":interactive-mode": ":produce-assertions",
    ":model": ":produce-models",
    ":unsat-core": ":produce-unsat-cores",
    ":smt.random-seed": ":random-seed",
    ":sat.random-seed": ":random-seed",
}
# The options that can take only some of the standard's values.
_SUPPORTED: Final = {
    ":produce-proofs": ["false"],
    ":reproducible-resource-limit": ["0"],
    ":regular-output-channel": ['"stdout"'],
    ":diagnostic-output-channel": ['"stdout"', '"stderr"'],
}


@final
class Options:
    def __init__(self) -> None:
        self._values = _DEFAULTS.copy()

    def is_on(self, option: str) -> bool:
        return self._values[option] == "true"

    def seconds(self) -> float:
        """What `:timeout` allows. It counts in milliseconds, and 0 is no limit."""
        return float(self._values[":timeout"]) / 1000 or math.inf

    def get(self, option: str) -> str | None:
        return self._values.get(_current_name(option))

    def set(self, option: str, value: str, offset: int) -> bool:
        """Set an option. False, with nothing changed, if it or its value is not supported."""
        option = _current_name(option)
        default = _DEFAULTS.get(option)
        if default is None:
            return False
        if _kind(value) != _kind(default):
            raise ScriptError(f"{option} takes {_kind(default)}", offset)
        if option in _SUPPORTED and value not in _SUPPORTED[option]:
            return False
        self._values[option] = value
        return True


def _current_name(option: str) -> str:
    option = option.replace("_", "-")
    return _SYNONYMS.get(option, option)


def _kind(value: str) -> str:
    if value in _TRUTH_VALUES:
        return "true or false"
    if value.isdigit():
        return "a numeral"
    return "a string" if value.startswith('"') else "something else"
