# Compiled by mypyc.
"""From formulas to the search's variables and clauses, and from terms to the closure's nodes.

A *claim* here is a literal over formulas, as in `tseitin.py`; a *literal* is the search's.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from cclsp.logic.evidence import (
    DEFINITION,
    EQUALITY,
    FALSE_VALUE,
    RESOLUTION,
    SPLIT,
    TRUE_VALUE,
)
from cclsp.logic.numbers import sign_of
from cclsp.logic.symbols import ARITHMETIC, FIRST_THEORY, NUMERAL, OPERATOR, PLAIN
from cclsp.logic.terms import (
    AND,
    APPLY,
    DISTINCT,
    EQUAL,
    FALSE,
    IFF,
    NO_TERM,
    NOT,
    OR,
    TRUE,
    TRUTH,
    TermManager,
)
from cclsp.solver.closure.egraph import UNORDERED
from cclsp.solver.combination import Combination
from cclsp.solver.containers import NONE, Stack, Table, grown
from cclsp.solver.encoding.ackermann import Applications, consistency_clause
from cclsp.solver.encoding.tseitin import define
from cclsp.solver.preprocessing.diamonds import common_equalities, prove_common
from cclsp.solver.sat.assignment import FAILS, HOLDS
from cclsp.solver.sat.search import Search
from cclsp.theories.lemmas import Lemma

# A wider `distinct` has too many pairs to write out: see `theories/distinct.py`.
_WIDEST_DISTINCT: Final = 40

_TERMS_BETWEEN_CHECKPOINTS: Final = 4096
_TERMS_A_SHORTCUT: Final = 32  # Each is one more variable to decide and to propagate.


@final
class Encoder:
    def __init__(self, manager: TermManager, search: Search, ackermann: bool) -> None:
        self.manager = manager
        self.search = search
        self.encoded = Stack()  # the terms that have a code, arguments first
        self.theories = Combination(manager, search)
        search.extend_with(self.theories)
        self.constants: set[int] = set()  # terms whose arguments it has not looked at
        self.knows_arithmetic = True
        self.aliases: dict[int, int] = {}  # by root: another that has its number in this model
        self._applications = Applications() if ackermann else None
        self._codes = search.codes
        self._node_terms = search.terms
        self._formula_nodes = Table()
        self._marks = Stack()
        # Clauses whose terms are yet to be encoded, each with its step in the proof log.
        self._lemmas: list[tuple[list[int], int]] = []
        self._pairs = Stack()  # of applications that await their Ackermann constraint
        self._stamps = vec[i64]()  # by literal: the last clause that had it
        self._stamp: i64 = 0
        self._shortcut_count: i64 = 0
        self._terms = Stack()
        self._formulas = Stack()
        self._definitions = Stack()
        self._literals = Stack()
        self._nodes = Stack()

    def code(self, term: i64) -> i64:
        """A formula's literal or a term's node, or NONE if it has not been encoded."""
        if term >= len(self._codes.items):
            return NONE
        return self._codes.items[term] - 1

    def class_of(self, term: i64) -> list[int]:
        """The terms that now have the value of an encoded one, itself included."""
        next_members, value = self.search.equality.graph.next_members, self.value(term)
        members: list[int] = []
        for first in [value, *[root for root, alias in self.aliases.items() if alias == value]]:
            node: i64 = first
            members.append(self._node_terms.items[node])
            while (node := next_members[node]) != first:
                members.append(self._node_terms.items[node])
        return members

    def encode(self, term: i64) -> i64:
        """Give the term and its subterms their codes, with the clauses that define them."""
        self._encode_subterms(term)
        self._add_lemmas()
        return self.code(term)

    def take_as_constants(self, terms: list[int]) -> None:
        self.constants = set(terms)
        for term in terms:
            self._encode_leaf(term)

    def add_lemma(self, lemma: Lemma) -> None:
        if lemma.rule == SPLIT:
            literal = self.encode(lemma.clause[0] >> 1) ^ (lemma.clause[0] & 1)
            self.search.order.phases[literal >> 1] = literal
            if lemma.subject != NO_TERM:
                self.search.order.bump(literal >> 1)
            return
        log = self.search.log
        if log is not None and lemma.proof is not None:
            self._lemmas.append((lemma.clause, log.include(lemma.proof)))
        else:
            self._queue(lemma.rule, lemma.clause, lemma.subject)
        self._add_lemmas()

    def value(self, term: i64) -> i64:
        """Of an encoded term. A formula that is still open has that of its class, if any."""
        code = self.code(term)
        assert code != NONE
        if not self.manager.is_formula(term):
            root = self.search.equality.graph.find(code)
            return self.aliases.get(root, root) if self.aliases else root
        truth = self.search.assignment.values[code]
        if truth == HOLDS:
            return TRUE_VALUE
        if truth == FAILS:
            return FALSE_VALUE
        node = self._known_node(term)
        if node == NONE:
            return self.search.equality.graph.count + code
        return self.search.equality.graph.find(node)

    def add_shortcuts(self) -> None:
        """Give variables to equations that explanations have missed: see `shortcuts.py`."""
        wanted, terms = self.search.equality.shortcuts.wanted, self._node_terms
        if wanted.size > 0 and self._shortcut_count * _TERMS_A_SHORTCUT <= self.encoded.size:
            self.search.backtrack(0)
            while wanted.size > 0:
                one, other = terms.items[wanted.pop()], terms.items[wanted.pop()]
                if not self.manager.is_formula(one):
                    self.encode(self.manager.equal(one, other))
                    self._shortcut_count += 1
        wanted.size = 0

    # Terms

    def _encode_subterms(self, root: i64) -> None:
        manager = self.manager
        stack = self._terms
        stack.push(root)
        while stack.size > 0:
            term = stack.pop()
            if term < 0:
                self._encode_one(~term)
            elif self.code(term) == NONE:
                stack.push(~term)
                for index in range(manager.arity(term) - 1, -1, -1):
                    if self.code(argument := manager.argument(term, index)) == NONE:
                        stack.push(argument)

    def _encode_one(self, term: i64) -> None:
        """Encode a term whose arguments have their codes."""
        manager = self.manager
        kind = manager.kind(term)
        if kind == APPLY:
            self._encode_application(term)
        elif kind == EQUAL:
            self._encode_equation(term)
        elif kind == NOT:
            self._set_code(term, self.code(manager.argument(term, 0)) ^ 1)
        elif kind == TRUTH:
            self._set_code(term, 2 * self.search.add_variable(term))
            self._queue(DEFINITION, [2 * term + (1 if term == FALSE else 0)], TRUE)
        elif kind == IFF:
            left = self._node(manager.argument(term, 0))
            right = self._node(manager.argument(term, 1))
            self._encode_leaf(term)
            self.search.equality.add_equation(self.code(term) >> 1, left, right)
            self._add_definition(term)
        elif not manager.is_formula(term):
            self.search.order.is_program = True  # It has an `if`.
            self._node(manager.argument(term, 0))
            self._set_code(term, self._add_node(term))
            self._add_definition(term)
        else:
            self._encode_leaf(term)
            if kind == DISTINCT and manager.arity(term) > _WIDEST_DISTINCT:
                self._register(term, PLAIN)
            else:
                self._add_definition(term)

    def _encode_leaf(self, term: i64) -> None:
        if self.manager.is_formula(term):
            self._set_code(term, 2 * self.search.add_variable(term))
        else:
            self._set_code(term, self.search.equality.graph.add_constant())

    def _encode_equation(self, term: i64) -> None:
        left = self.code(self.manager.argument(term, 0))
        right = self.code(self.manager.argument(term, 1))
        literal = self.search.equality.equation(left, right)
        if literal == NONE:
            literal = 2 * self.search.add_variable(term)
            self.search.equality.add_equation(literal >> 1, left, right)
        self._set_code(term, literal)
        if self.theories.has_arithmetic:
            self._register(term, ARITHMETIC)

    def _encode_application(self, term: i64) -> None:
        manager = self.manager
        role = manager.role(term)
        if manager.arity(term) == 0:
            if role == NUMERAL:
                self._set_code(term, self.search.equality.graph.add_value())
            else:
                self._encode_leaf(term)
        elif self._is_left_to_simplex(term, role):
            self._encode_leaf(term)
        elif self._applications is None:
            self._add_application_node(term)
        else:
            self._encode_leaf(term)
            for earlier in self._applications.add(manager, term):
                self._pairs.push(earlier)
                self._pairs.push(term)
        if role == ARITHMETIC and not self.theories.has_arithmetic:
            self._start_arithmetic(term)
        elif role >= FIRST_THEORY:
            self._register(term, role)
        elif self.theories.has_arithmetic and role in (OPERATOR, NUMERAL):
            self._register(term, ARITHMETIC)

    def _is_left_to_simplex(self, term: i64, role: i64) -> bool:
        """Whether an application is linear, so that congruence would add nothing.

        The signs of a .eq file keep their nodes, in case the meaning is false. But each of
        Ackermann's constraints would lead to more comparisons, and those to more constraints.
        """
        if role == OPERATOR:
            if self._applications is None or not self.theories.has_arithmetic:
                return False
        elif role != ARITHMETIC or not self.knows_arithmetic:
            return False
        sign = sign_of(self.manager, term)
        if sign == "*":
            return NUMERAL in [self.manager.role(each) for each in self.manager.arguments(term)]
        return sign not in ("/", "%")

    def _start_arithmetic(self, first: i64) -> None:
        if self.knows_arithmetic:
            self.theories.start_arithmetic(first)
            self._register(first, ARITHMETIC)
            for term in self.encoded.to_list():
                if (
                    self.manager.role(term) in (OPERATOR, NUMERAL)
                    or self.manager.kind(term) == EQUAL
                ):
                    self._register(term, ARITHMETIC)

    def _register(self, term: i64, role: i64) -> None:
        self.search.order.is_program = True
        for lemma in self.theories.register(term, role):
            self._queue(lemma.rule, lemma.clause, lemma.subject)

    def _add_application_node(self, term: i64) -> None:
        manager = self.manager
        for index in range(manager.arity(term)):
            if manager.is_formula(argument := manager.argument(term, index)):
                self._node(argument)
        node = self._add_node(term)
        if manager.is_formula(term):
            self._set_code(term, 2 * self._add_predicate(term, node))
        else:
            self._set_code(term, node)

    # Nodes. To the closure, `if` and the connectives are functions too, so congruence covers them.
    # A formula gets a node only if it is part of a term or of a `<->`: others would gain nothing.

    def _known_node(self, term: i64) -> i64:
        manager = self.manager
        if not manager.is_formula(term):
            return self.code(term)
        is_predicate = manager.head(term) >= 0 and manager.arity(term) > 0
        if is_predicate and self.search.equality.lefts[self.code(term) >> 1] != NONE:
            return self.search.equality.lefts[self.code(term) >> 1]
        entry = self._formula_nodes.find(term)
        if entry == NONE:
            return NONE
        return self._formula_nodes.value(entry)

    def _node(self, root: i64) -> i64:
        """That of an encoded term or formula, which is made if need be."""
        manager = self.manager
        stack = self._formulas
        stack.push(root)
        while stack.size > 0:
            term = stack.pop()
            if term < 0:
                self._tie(~term, self._add_node(~term))
            elif self._known_node(term) != NONE:
                continue
            elif manager.head(term) >= 0 or manager.arity(term) == 0 or term in self.constants:
                self._tie(term, self.search.equality.graph.add_constant())
            else:
                stack.push(~term)
                for index in range(manager.arity(term)):
                    stack.push(manager.argument(term, index))
        return self._known_node(root)

    def _add_node(self, term: i64) -> i64:
        """For a term whose arguments have theirs."""
        manager = self.manager
        self._nodes.size = 0
        for index in range(manager.arity(term)):
            self._nodes.push(self._known_node(manager.argument(term, index)))
        symbol = manager.head(term)
        if symbol < 0:
            symbol -= 16 * manager.arity(term)  # A symbol of the closure has one arity.
            if manager.arity(term) == 2 and manager.kind(term) in (EQUAL, IFF, AND, OR):
                symbol = UNORDERED + manager.kind(term)
        return self.search.equality.graph.add_application(symbol, self._nodes)

    def _add_predicate(self, formula: i64, node: i64) -> i64:
        self._set_term(node, formula)
        variable = self.search.add_variable(formula)
        self.search.equality.add_predicate(variable, node)
        return variable

    def _tie(self, formula: i64, node: i64) -> None:
        """Make the node true or false with the formula, through a second variable for it."""
        self._formula_nodes.add(formula, node)
        twin = 2 * self._add_predicate(formula, node)
        log = self.search.log
        step: i64 = NONE
        if log is not None:
            step = log.record(RESOLUTION, [2 * formula, 2 * formula + 1], NO_TERM, [])
        for sign in range(2):
            self._literals.size = 0
            self._literals.push(twin ^ sign)
            self._literals.push(self.code(formula) ^ sign ^ 1)
            self.search.add_clause(self._literals, step)

    def _set_term(self, node: i64, term: i64) -> None:
        if node >= len(self._node_terms.items):
            self._node_terms.items = grown(self._node_terms.items, node + 1)
        self._node_terms.items[node] = term

    def _set_code(self, term: i64, code: i64) -> None:
        if term >= len(self._codes.items):
            self._codes.items = grown(self._codes.items, self.manager.count())
        self._codes.items[term] = code + 1
        if not self.manager.is_formula(term):
            self._set_term(code, term)
        self.encoded.push(term)
        if self.encoded.size % _TERMS_BETWEEN_CHECKPOINTS == 0:
            self.search.budget.checkpoint()

    # Clauses

    def _add_definition(self, term: i64) -> None:
        claims = self._definitions
        claims.size = 0
        define(self.manager, term, claims)
        log = self.search.log
        start: i64 = 0
        for end in range(claims.size):
            if claims.items[end] == NONE:
                step: i64 = NONE
                if log is not None:
                    clause: list[int] = [claims.items[at] for at in range(start, end)]
                    step = log.record(DEFINITION, clause, term, [])
                self.add_clause(claims, start, end, step)
                start = end + 1
            elif self.code(claims.items[end] >> 1) == NONE:
                self._encode_equation(claims.items[end] >> 1)
        if self.manager.kind(term) == OR:
            for equation in common_equalities(self.manager, term):
                step = NONE if log is None else prove_common(self.manager, log, term, equation)
                self._lemmas.append(([2 * term + 1, 2 * equation], step))

    def _queue(self, rule: str, claims: list[int], subject: i64) -> None:
        log = self.search.log
        step: i64 = NONE if log is None else log.record(rule, claims, subject, [])
        self._lemmas.append((claims, step))

    def _add_lemmas(self) -> None:
        while self._lemmas or self._pairs.size > 0:
            for at in range(0, self._pairs.size, 2):
                one, other = self._pairs.items[at], self._pairs.items[at + 1]
                self._queue(EQUALITY, consistency_clause(self.manager, one, other), NO_TERM)
            self._pairs.size = 0
            batch = self._lemmas
            self._lemmas = []
            clause = Stack()
            for claims, step in batch:
                clause.size = 0
                for claim in claims:
                    self._encode_subterms(claim >> 1)
                    clause.push(claim)
                self.add_clause(clause, 0, clause.size, step)

    def add_clause(self, claims: Stack, start: i64, end: i64, step: i64) -> None:
        """Add the clause `claims[start:end]`, whose formulas have their codes."""
        if len(self._stamps) < 2 * self.search.assignment.variable_count:
            self._stamps = grown(self._stamps, 2 * self.search.assignment.variable_count)
        self._stamp += 1
        self._literals.size = 0
        for at in range(start, end):
            literal = self.code(claims.items[at] >> 1) ^ (claims.items[at] & 1)
            if self._stamps[literal ^ 1] == self._stamp:
                return
            if self._stamps[literal] != self._stamp:
                self._stamps[literal] = self._stamp
                self._literals.push(literal)
        self.search.add_clause(self._literals, step)

    # Scopes

    def push(self) -> None:
        self.search.push()
        self._marks.push(self.encoded.size)
        self.theories.push_scope()
        self._marks.push(self._formula_nodes.mark)

    def pop(self) -> None:
        self.search.pop()
        self.search.equality.shortcuts.forget()
        self._shortcut_count = 0
        self._formula_nodes.undo_to(self._marks.pop())
        self.theories.pop_scope()
        size = self._marks.pop()
        manager = self.manager
        while self.encoded.size > size:
            term = self.encoded.pop()
            self._codes.items[term] = 0
            if self._applications is not None:
                self._applications.remove(manager, term)
