# Compiled by mypyc.
"""Reads terms straight into the term manager, with stacks of its own in place of recursion."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from cclsp.logic.budget import Budget
from cclsp.logic.quantifiers import quantify
from cclsp.logic.symbols import BOOL, BOUND
from cclsp.smtlib.parsing.bindings import Bindings
from cclsp.smtlib.parsing.interning import (
    ABSENT,
    ANNOTATE,
    AS,
    CORE_AND,
    CORE_OR,
    EXISTS,
    FIRST_SYMBOL,
    FORALL,
    INDEXED,
    LET,
)
from cclsp.smtlib.parsing.lookup import Lookup
from cclsp.smtlib.parsing.scanner import CLOSE, KEYWORD, LITERAL, NUMERAL, OPEN, STRING, Scanner
from cclsp.smtlib.parsing.script_errors import DEEPEST_NESTING, OutOfReach, ScriptError, too_deep
from cclsp.smtlib.parsing.signature import Signature
from cclsp.smtlib.parsing.sort_checking import Operands
from cclsp.smtlib.parsing.templates import dependents

# A frame is a bracket that is still open. Its head is the name of a function that is collecting
# arguments, or one of these, each of which waits for a single term.
_BINDING: Final = -1
_LET_BODY: Final = -2
_ANNOTATION: Final = -3
_PATTERN: Final = -4  # an annotation, while it reads the terms of a `:pattern`
_QUANTIFIED: Final = -5

# The fields of a frame. _EXTRA is the sort that `as` demands, or what a body unbinds to.
_HEAD: Final = 0
_BASE: Final = 1
_OFFSET: Final = 2
_EXTRA: Final = 3
_FRAME_SIZE: Final = 4

_TERMS_BETWEEN_CHECKPOINTS: Final = 20_000


@final
class _Quantifier:
    """A quantifier whose body is being read."""

    def __init__(self, is_universal: bool, variables: list[int]) -> None:
        self.is_universal = is_universal
        self.variables = variables
        self.patterns: list[list[int]] = []


@final
class TermReader:
    def __init__(self, scanner: Scanner, signature: Signature, budget: Budget) -> None:
        # The name that `:named` gave to the whole of the latest term.
        self.label: i64 = ABSENT
        self._scanner = scanner
        self._signature = signature
        self._manager = signature.manager
        self._operands = Operands(signature)
        self._frames = vec[i64]()
        self._frame: i64 = -_FRAME_SIZE
        self._bindings = Bindings()
        self.lookup = Lookup(scanner, signature, self._bindings, self._is_being_bound)
        self._parameters: list[int] = []
        self._quantifiers: list[_Quantifier] = []
        self._budget = budget
        self._until_checkpoint: i64 = _TERMS_BETWEEN_CHECKPOINTS

    def end_command(self) -> None:
        """Drop whatever the command bound, even if it stopped halfway."""
        self._bindings.unbind_since(0)
        self.lookup.abstract_values = None
        if self._parameters or self._quantifiers:
            self._parameters = []
            self._quantifiers = []

    def read_parameters(self) -> list[int]:
        self._parameters = self._read_variables("parameter")
        return self._parameters

    def _read_variables(self, noun: str) -> list[int]:
        """Read and bind names with their sorts: each becomes a new constant."""
        scanner = self._scanner
        variables: dict[int, int] = {}
        scanner.expect(OPEN, f"the {noun}s in brackets")
        while not scanner.closes():
            scanner.expect(OPEN, f"a {noun} and its sort, in brackets")
            name = scanner.symbol(f"the name of a {noun}")
            if name in variables:
                raise self.lookup.misused(name, f"is already a {noun}")
            sort = self._signature.sorts.read()
            scanner.expect(CLOSE, f"')' after the {noun}'s sort")
            symbol = self._manager.declare(scanner.names.spellings[name], (), sort, BOUND)
            variables[name] = self._manager.apply(symbol, [])
            self._bindings.bind(name, variables[name])
        return list(variables.values())

    def read_of_sort(self, sort: i64) -> i64:
        term = self._operands.converted(self.read(), sort)
        self._check_sort(term, sort, self._operands.offsets[0])
        return term

    def expanded(self, term: i64) -> i64:
        """The term just read, with the definitions that it calls written out."""
        return self._signature.macros.expand(term, self._operands.offsets[0])

    def text(self) -> str:
        """The term just read, as it was written."""
        return self._scanner.text[self._operands.offsets[0] : self._scanner.end]

    def read(self) -> i64:
        scanner = self._scanner
        operands = self._operands
        operands.top = 0
        self._frame = -_FRAME_SIZE
        self.label = ABSENT
        while True:
            token = scanner.next()
            if token >= FIRST_SYMBOL:
                operands.push(self.lookup.constant(token), scanner.start)
            elif token == OPEN:
                if not self._open():
                    continue
            elif token == CLOSE and self._frame >= 0 and self._field(_HEAD) >= 0:
                self._close()
            elif token in (NUMERAL, LITERAL, STRING):
                operands.push(self.lookup.literal(), scanner.start)
            else:
                raise scanner.unexpected("a term")
            # A term has just ended, and so may the lets and annotations around it.
            while self._frame >= 0 and self._field(_HEAD) < 0 and self._resume():
                pass
            if self._frame < 0:
                return operands.items[0]

    def _open(self) -> bool:
        """Read what follows an opening bracket. True if that is a whole term."""
        scanner = self._scanner
        offset = scanner.start
        token = scanner.next()
        if token >= FIRST_SYMBOL:
            self._enter(self.lookup.function(token), offset, ABSENT)
        elif token == LET:
            self._enter(_BINDING, offset, ABSENT)
            scanner.expect(OPEN, "the bindings of the let, in brackets")
            scanner.expect(OPEN, "a name and its term, in brackets")
            self._operands.push(scanner.symbol("a name to bind"), scanner.start)
        elif token == ANNOTATE:
            self._enter(_ANNOTATION, offset, ABSENT)
        elif token in (FORALL, EXISTS):
            self._enter(_QUANTIFIED, offset, self._bindings.mark())
            variables = self._read_variables("variable")
            if not variables:
                raise scanner.unexpected("a variable and its sort, in brackets")
            self._quantifiers.append(_Quantifier(token == FORALL, variables))
        elif token == AS:
            term = self.lookup.constant(self._qualified_name())
            self._check_sort(term, self._qualifying_sort(), offset)
            self._operands.push(term, offset)
            return True
        elif token == OPEN:
            token = scanner.next()
            if token == INDEXED:
                self._enter(self._indexed_function(), offset, ABSENT)
            elif token == AS:
                name = self._qualified_name()
                name = name if self._is_const(name) else self.lookup.function(name)
                self._enter(name, offset, self._qualifying_sort())
            else:
                raise self._not_a_function(token)
        else:
            raise self._not_a_function(token)
        return False

    def _indexed_function(self) -> i64:
        from cclsp.smtlib.parsing.pseudo_boolean import read_counting

        counting = read_counting(self._scanner)
        # No symbol holds a bar and a space, and a name between bars is shown as it is.
        text = f"|{' '.join(map(str, [counting.name, counting.bound, *counting.weights]))}|"
        name = self._scanner.names.number(text, 0, len(text))
        self._operands.countings[name] = counting
        return name

    def _is_const(self, name: i64) -> bool:
        return self._scanner.names.spellings[name] == "const" and not self._signature.is_taken(name)

    def _qualified_name(self) -> i64:
        return self._scanner.symbol("a name after as")

    def _qualifying_sort(self) -> i64:
        sort = self._signature.sorts.read()
        self._scanner.expect(CLOSE, "')' after the sort")
        return sort

    def _close(self) -> None:
        name = self._field(_HEAD)
        base = self._field(_BASE)
        offset = self._field(_OFFSET)
        sort = self._field(_EXTRA)
        self._frame -= _FRAME_SIZE
        if base == 0:
            self.label = ABSENT  # It named only the first argument.
        joins = name in (CORE_AND, CORE_OR) and base < self._operands.top
        if joins and sort == ABSENT and self._frame >= 0 and self._field(_HEAD) == name:
            return  # Its arguments stay on the stack, as those of the same connective around it.
        if sort != ABSENT and self._is_const(name):
            term = self._operands.constant_array(name, sort, base, offset)
        else:
            term = self._operands.apply(name, base, offset)
        if sort != ABSENT:
            self._check_sort(term, sort, offset)
        if self._manager.depth(term) > DEEPEST_NESTING:
            raise too_deep(offset)
        self._operands.top = base
        self._operands.push(term, offset)

    def _resume(self) -> bool:
        """Go on with the let, quantifier or annotation whose term is read. True if it ends."""
        head = self._field(_HEAD)
        if head == _BINDING:
            self._next_binding()
            return False
        if head == _LET_BODY:
            self._scanner.expect(CLOSE, "')' after the body of the let")
            self._bindings.unbind_since(self._field(_EXTRA))
        elif head == _QUANTIFIED:
            self._end_quantifier()
        elif (head == _PATTERN and not self._end_pattern()) or not self._attributes(head):
            return False
        self._operands.offsets[self._field(_BASE)] = self._field(_OFFSET)
        self._frame -= _FRAME_SIZE
        return True

    def _next_binding(self) -> None:
        scanner = self._scanner
        operands = self._operands
        scanner.expect(CLOSE, "')' after the bound term")
        token = scanner.next()
        if token == OPEN:
            operands.push(scanner.symbol("a name to bind"), scanner.start)
            return
        if token != CLOSE:
            raise scanner.unexpected("a name and its term, in brackets")
        # The bindings are parallel: the names and terms have waited on the stack until now.
        self._frames[self._frame + _HEAD] = _LET_BODY
        # Of two with one name the last wins: published files count on it, standard or not.
        self._frames[self._frame + _EXTRA] = self._bindings.mark()
        base = self._field(_BASE)
        for at in range(base, operands.top, 2):
            self._bindings.bind(operands.items[at], operands.items[at + 1])
        operands.top = base

    def _end_quantifier(self) -> None:
        operands = self._operands
        base = self._field(_BASE)
        self._check_sort(operands.items[base], BOOL, operands.offsets[base])
        self._scanner.expect(CLOSE, "')' after the body of the quantifier")
        self._bindings.unbind_since(self._field(_EXTRA))
        self.label = ABSENT
        # A body is no subterm, so later expansion would not reach it.
        body = self._signature.macros.expand(operands.items[base], operands.offsets[base])
        read = self._quantifiers.pop()
        operands.items[base] = quantify(
            self._manager, read.is_universal, read.variables, body, read.patterns
        )

    def _attributes(self, head: i64) -> bool:
        """Read to the annotation's end, or to the first term of a pattern. True for the end."""
        scanner = self._scanner
        # Published files comment out the only pattern of a quantifier.
        if head == _ANNOTATION and not self._is_quantified_body():
            scanner.expect(KEYWORD, "an attribute, such as :named")
            scanner.back()
        while not scanner.closes():
            keyword = scanner.keyword()
            if keyword == ":named":
                self._name(self._operands.items[self._field(_BASE)])
            elif keyword == ":pattern" and self._is_quantified_body():
                scanner.expect(OPEN, "the terms of the pattern, in brackets")
                if not scanner.closes():
                    self._frames[self._frame + _HEAD] = _PATTERN
                    return False
            else:
                scanner.attribute_value()
        return True

    def _name(self, term: int) -> None:
        name = self._signature.read_new_name()
        bound = self._parameters + [each for one in self._quantifiers for each in one.variables]
        if term in bound or dependents(self._manager, bound, term):
            noun = "bound variable" if self._quantifiers else "parameter"
            raise ScriptError(f"a named term may not contain a {noun}", self._scanner.start)
        self._signature.label(name, term)
        if self._field(_BASE) == 0:
            self.label = name

    def _is_quantified_body(self) -> bool:
        frame = self._frame - _FRAME_SIZE
        while frame >= 0 and self._frames[frame + _HEAD] in (_LET_BODY, _ANNOTATION):
            frame -= _FRAME_SIZE
        return frame >= 0 and self._frames[frame + _HEAD] == _QUANTIFIED

    def _end_pattern(self) -> bool:
        """End a pattern, whose terms are above the annotated one. False if more terms follow."""
        if not self._scanner.closes():
            return False
        operands = self._operands
        places = range(self._field(_BASE) + 1, operands.top)
        expand = self._signature.macros.expand
        terms = [int(expand(operands.items[at], operands.offsets[at])) for at in places]
        self._quantifiers[-1].patterns.append(terms)
        operands.top = self._field(_BASE) + 1
        return True

    def _enter(self, head: i64, offset: i64, extra: i64) -> None:
        self._until_checkpoint -= 1
        if self._until_checkpoint == 0:
            self._until_checkpoint = _TERMS_BETWEEN_CHECKPOINTS
            self._budget.checkpoint()
        frame = self._frame + _FRAME_SIZE
        if frame >= DEEPEST_NESTING * _FRAME_SIZE:
            raise too_deep(offset)
        while len(self._frames) < frame + _FRAME_SIZE:
            self._frames = append(self._frames, 0)
        self._frame = frame
        self._frames[frame + _HEAD] = head
        self._frames[frame + _BASE] = self._operands.top
        self._frames[frame + _OFFSET] = offset
        self._frames[frame + _EXTRA] = extra

    def _field(self, field: i64) -> i64:
        return self._frames[self._frame + field]

    def _check_sort(self, term: i64, sort: i64, offset: i64) -> None:
        if self._manager.sort(term) != sort:
            wanted = self._signature.shown_sort(sort)
            found = self._signature.shown_sort(self._manager.sort(term))
            raise ScriptError(f"this term must have sort {wanted}, but has sort {found}", offset)

    def _is_being_bound(self, name: int) -> bool:
        """Whether a let whose bindings are still being read has this name among them."""
        end = self._operands.top
        for frame in range(self._frame, -1, -_FRAME_SIZE):
            base = self._frames[frame + _BASE]
            if self._frames[frame + _HEAD] == _BINDING:
                for at in range(base, end, 2):
                    if self._operands.items[at] == name:
                        return True
            end = base
        return False

    def _not_a_function(self, token: i64) -> ScriptError:
        scanner = self._scanner
        if INDEXED <= token < FIRST_SYMBOL:
            what = "this indexed name" if token == INDEXED else scanner.spelling()
            return OutOfReach(f"{what} is not supported", scanner.start)
        return scanner.unexpected("the name of a function")
