# Compiled by mypyc.
"""The commands of SMT-LIB, one method to each.

Each starts after the command's name, reads up to its closing bracket, and only then has its
effect. It returns the response, which is empty where the standard says `success`.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from cclsp.logic.budget import Budget
from cclsp.logic.english import counted
from cclsp.logic.symbols import BOOL, REAL
from cclsp.smtlib.context import Assertion, Context
from cclsp.smtlib.options import Options
from cclsp.smtlib.outcome import Outcome
from cclsp.smtlib.parsing.interning import string_literal
from cclsp.smtlib.parsing.reader import TermReader
from cclsp.smtlib.parsing.scanner import CLOSE, OPEN, STRING, Scanner
from cclsp.smtlib.parsing.script_errors import ScriptError
from cclsp.smtlib.parsing.signature import Signature
from cclsp.smtlib.refusals import Refusals
from cclsp.solver.engine import Answer
from cclsp.version import VERSION

if TYPE_CHECKING:
    from cclsp.smtlib.values import Values

UNSUPPORTED: Final = "unsupported"

_REAL_ARITHMETICS: Final = ("LRA", "NRA", "RDL")
_LOGICS: Final = ["ALL", "QF_AX", "QF_BOOL"] + [
    f"{quantifiers}{theories}{arithmetic}"
    for quantifiers in ("QF_", "")
    for theories in ("", "A", "UF", "AUF")
    for arithmetic in ("", "LIA", "NIA", "IDL", "LIRA", "NIRA", *_REAL_ARITHMETICS)
    if theories or arithmetic
]
_FIXED_INFORMATION: Final = {
    ":name": '"cclsp"',
    ":version": string_literal(VERSION),
    ":authors": '"the cclsp project"',
    ":error-behavior": "continued-execution",
}


@final
class Commands:
    """All the state that `reset` throws away."""

    def __init__(self, scanner: Scanner, new_budget: Callable[[], Budget], certify: bool) -> None:
        self.prints_success = False
        self._options = Options()
        self.signature = Signature(scanner, new_budget())
        self.context = Context(self.signature, certify)
        self.reader = TermReader(scanner, self.signature, new_budget())
        self.refusals = Refusals(self.signature, self.context)
        # Where the current command starts, for errors about the whole of it.
        self.offset = 0
        self._scanner = scanner
        self._outer_budget = new_budget
        self._certify = certify
        self._started = False
        # The latest check, until the assertions change.
        self._outcome: Outcome | None = None

    def run(self, command: str) -> str | None:
        """Run a command, and return its response. None if there is no such command."""
        if command == "assert":
            self._assert()
            self._outcome = None
        elif command == "declare-fun" or command == "declare-const":
            self._declare(command == "declare-fun")
        elif command == "define-fun" or command == "define-const":
            self._define(command == "define-fun")
        elif command == "declare-sort":
            self._declare_sort()
        elif command == "define-sort":
            self.signature.read_sort_definition(self.signature.sorts.read_new_name(True))
        elif command == "push":
            self.context.push(self._last_count(1))
            self._outcome = None
        elif command == "pop":
            self._pop()
            self._outcome = None
        elif command == "reset-assertions":
            self.end()
            self.context.clear()
            self._outcome = None
            return ""  # It starts nothing: set-logic may still come.
        else:
            return self._run_query(command)
        self._started = True
        return ""

    def _run_query(self, command: str) -> str | None:
        """Run a command that leaves the assertion stack as it is."""
        if command == "check-sat" or command == "check-sat-assuming":
            self._outcome = None  # Even if it is refused: an earlier model would mislead.
        if command == "check-sat":
            self.end()
            return self._check([])
        if command == "check-sat-assuming":
            return self._check_assuming()
        if command == "set-logic":
            return self._set_logic()
        if command == "set-info":
            self._scanner.keyword()
            self._scanner.attribute_value()
            self.end()
            return ""
        if command == "set-option":
            return self._set_option()
        if command == "get-option":
            return self._options.get(self._last_keyword()) or UNSUPPORTED
        if command == "get-info":
            return self._get_info()
        if command == "echo":
            self._scanner.expect(STRING, "a string")
            string = self._scanner.spelling()
            self.end()
            return string
        return self._run_inspection(command)

    def _run_inspection(self, command: str) -> str | None:
        if command == "get-value":
            return self._get_value()
        if command == "eval":
            return self._eval()
        if command == "get-model":
            self.end()
            return self._values(":produce-models").definitions()
        if command == "get-assignment":
            self.end()
            return self._values(":produce-assignments").assignment(self.offset)
        if command == "get-unsat-core":
            self.end()
            return self._latest(Answer.UNSAT, ":produce-unsat-cores").core(self._new_budget())
        if command == "get-unsat-assumptions":
            self.end()
            outcome = self._latest(Answer.UNSAT, ":produce-unsat-assumptions")
            return outcome.unsat_assumptions(self._new_budget())
        if command == "get-assertions":
            self.end()
            self._require(":produce-assertions")
            return "(" + "\n ".join([assertion.text for assertion in self.context.assertions]) + ")"
        if command == "get-proof":
            self.end()
            return UNSUPPORTED
        return None

    def _new_budget(self) -> Budget:
        return self._outer_budget().at_most(self._options.seconds())

    def end(self) -> None:
        self._scanner.expect(CLOSE, "')' to end the command")

    def _last_keyword(self) -> str:
        keyword = self._scanner.keyword()
        self.end()
        return keyword

    def _last_count(self, default: int) -> int:
        """A command's last argument. Many scripts leave it out, though the standard does not."""
        if self._scanner.closes():
            return default
        count = self._scanner.count()
        self.end()
        return count

    # Changing the assertion stack

    def _formula(self) -> Assertion:
        formula = self.reader.expanded(self.reader.read_of_sort(BOOL))
        return Assertion(
            self.signature.with_definitions(formula), self.reader.text(), self.reader.label
        )

    def _assert(self) -> None:
        assertion = self._formula()
        self.end()
        self.context.assertions.append(assertion)

    def _declare(self, has_domain: bool) -> None:
        name = self._scanner.symbol("a new name")
        offset = self._scanner.start
        domain: list[int] = []
        if has_domain:
            self._scanner.expect(OPEN, "the sorts of the arguments, in brackets")
            while not self._scanner.closes():
                domain.append(self.signature.sorts.read())
        sort = self.signature.sorts.read()
        self.end()
        self.signature.declare(name, tuple(domain), sort, offset)

    def _define(self, has_parameters: bool) -> None:
        name = self.signature.read_new_name()
        offset = self._scanner.start
        parameters = self.reader.read_parameters() if has_parameters else []
        body = self.reader.read_of_sort(self.signature.sorts.read())
        self.end()
        if self.signature.is_taken(name):  # by a `:named` in the body
            raise self.signature.taken(name, offset)
        self.signature.define(name, parameters, body)

    def _declare_sort(self) -> None:
        name = self.signature.sorts.read_new_name(False)
        self.signature.declare_sort(name, self._last_count(0))

    def _pop(self) -> None:
        levels = self._last_count(1)
        if levels > self.context.levels:
            complaint = f"cannot pop {counted(levels, 'level')}: {self.context.levels} pushed"
            raise ScriptError(complaint, self.offset)
        self.context.pop(levels)

    # Checking, and looking into the answer

    def _check_assuming(self) -> str:
        self._scanner.expect(OPEN, "the assumptions, in brackets")
        assumptions: list[Assertion] = []
        while not self._scanner.closes():
            assumptions.append(self._formula())
        self.end()
        return self._check(assumptions)

    def _check(self, assumptions: list[Assertion]) -> str:
        self._started = True
        formulas = [assumption.formula for assumption in assumptions]
        budget = self._new_budget()
        answer = self.context.check(formulas, budget)
        objection = self.context.objection(answer, formulas) if self._certify else ""
        if objection:
            raise ScriptError(f"internal error in cclsp: {objection}", self.offset)
        self._outcome = Outcome(self.context, self.signature, assumptions, answer, budget)
        return self._outcome.answer.value

    def _get_value(self) -> str:
        scanner = self._scanner
        values = self._values(":produce-models")
        scanner.expect(OPEN, "the terms, in brackets")
        terms: list[int] = []
        texts: list[str] = []
        while not terms or not scanner.closes():
            terms.append(self.reader.read())
            texts.append(self.reader.text())
        self.end()
        return values.pairs(texts, terms, self.offset)

    def _eval(self) -> str:
        """Z3's command for the value of one term."""
        values = self._values(":produce-models")
        term = self.reader.read()
        while not self._scanner.closes():
            self._scanner.keyword()
            self._scanner.attribute_value()
        return values.texts([term], self.offset)[0]

    def _values(self, option: str) -> "Values":
        values = self._latest(Answer.SAT, option).values(self._new_budget())
        if values is None:
            raise ScriptError("there is a model, but no finite one was found to show", self.offset)
        values.universe.is_plain = self._options.is_on(":plain-values")
        self.reader.lookup.abstract_values = values.universe.abstract_terms
        return values

    def _latest(self, wanted: Answer, option: str) -> Outcome:
        self._require(option)
        outcome = self._outcome
        if outcome is None:
            cause = "there has been no check-sat since the assertions last changed"
        elif outcome.answer != wanted:
            cause = f"the last check-sat answered {outcome.answer.value}"
        else:
            return outcome
        missing = "model" if wanted == Answer.SAT else "unsatisfiable core"
        raise ScriptError(f"there is no {missing}: {cause}", self.offset)

    def _require(self, option: str) -> None:
        if not self._options.is_on(option):
            raise ScriptError(f"this command needs {option}, which is set to false", self.offset)

    # Settings and information

    def _set_logic(self) -> str:
        logic = self._scanner.names.spellings[self._scanner.symbol("the name of a logic")]
        self.end()
        if self._started:
            raise ScriptError("set-logic may come only once, before any declaration", self.offset)
        logic = logic.rstrip("t*")  # pySMT's marks for declared sorts and constant arrays
        self._started = logic in _LOGICS
        if logic.endswith(_REAL_ARITHMETICS):
            self.signature.arithmetic.whole_sort = REAL
        return "" if self._started else UNSUPPORTED

    def _set_option(self) -> str:
        option = self._scanner.keyword()
        offset = self._scanner.start
        value = self._scanner.attribute_value()
        self.end()
        if option == ":global-declarations" and self._started:
            raise ScriptError(f"{option} must be set before set-logic and any declaration", offset)
        if not self._options.set(option, value, offset):
            return UNSUPPORTED
        self.prints_success = self._options.is_on(":print-success")
        self.context.global_declarations = self._options.is_on(":global-declarations")
        return ""

    def _get_info(self) -> str:
        flag = self._last_keyword()
        if flag == ":assertion-stack-levels":
            return f"({flag} {self.context.levels})"
        if flag == ":reason-unknown":
            if self._outcome is None or self._outcome.answer != Answer.UNKNOWN:
                raise ScriptError("the last check-sat did not answer unknown", self.offset)
            return f"({flag} {self._outcome.reason_unknown})"
        return f"({flag} {_FIXED_INFORMATION[flag]})" if flag in _FIXED_INFORMATION else UNSUPPORTED
