"""Random formulas built straight in a store, and Z3 as the judge of them."""

import operator
from itertools import combinations

import z3

from cclsp.checker.models import check_model
from cclsp.logic import terms
from cclsp.logic.numbers import INTEGERS, REALS, meaning_named, number_of, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate, quantify
from cclsp.logic.symbols import (
    ATOM,
    BOOL,
    BOUND,
    CAR,
    CDR,
    CONS,
    NIL,
    NUMERAL,
    SELECT,
    STORE,
    VALUE,
)
from cclsp.logic.terms import TermManager
from cclsp.solver.engine import Answer
from support.evidence import check_proof

_SIGNS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "<": operator.lt,
    "<=": operator.le,
}


class Vocabulary:
    """A store with a few symbols, so that random formulas often interact.

    With `eq_only`, there are no formulas as arguments or as branches, which only SMT-LIB has.
    """

    def __init__(self, random, constants=4, lists=True, eq_only=False):
        self.random = random
        self.eq_only = eq_only
        self.lists = lists
        manager = self.manager = TermManager()
        self.constants = [self.constant(f"c{number}") for number in range(constants)]
        self.numerals = [manager.apply(manager.declare(n, (), VALUE, NUMERAL), []) for n in "012"]
        self.propositions = [manager.apply(manager.declare(name, (), BOOL), []) for name in "qr"]
        self.f = manager.declare("f", (VALUE,), VALUE)
        self.g = manager.declare("g", (VALUE, VALUE), VALUE)
        self.h = manager.declare("h", (BOOL,), VALUE)
        self.p = manager.declare("p", (VALUE,), BOOL)

    def constant(self, name):
        return self.manager.apply(self.manager.declare(name, (), VALUE), [])

    def term(self, depth):
        manager, random = self.manager, self.random
        if depth <= 0 or random.random() < 0.4:
            return random.choice(self.numerals if random.random() < 0.15 else self.constants)
        forms = ["f", "f", "f", "g", "g", "g" if self.eq_only else "h", "ite"]
        forms += self.lists * [CONS, CONS, CAR, CDR, NIL]
        form = random.choice(forms)
        if form == "ite":
            parts = [self.formula(depth - 1), self.term(depth - 1), self.term(depth - 1)]
            return manager.make(terms.ITE, parts)
        if form == "h":
            return manager.apply(self.h, [self.formula(depth - 1)])
        symbol = {"f": self.f, "g": self.g}.get(form, form)
        return manager.apply(symbol, [self.term(depth - 1) for _ in manager.symbols[symbol].domain])

    def atom(self, depth):
        manager, random = self.manager, self.random
        roll = random.random()
        if roll < 0.65:
            return manager.equal(self.term(depth), self.term(depth))
        if roll < 0.85:
            return manager.apply(random.choice([self.p, *self.lists * [ATOM]]), [self.term(depth)])
        if roll < 0.92:
            return manager.make(terms.DISTINCT, [self.term(depth) for _ in range(3)])
        return random.choice([*self.propositions, *self.propositions, terms.TRUE, terms.FALSE])

    def formula(self, depth):
        random = self.random
        if depth <= 0 or random.random() < 0.35:
            return self.atom(min(depth + 1, 2) if depth else 0)
        kind, count = random.choice(
            [(terms.NOT, 1)] * 3
            + [(terms.AND, 2), (terms.AND, 3), (terms.OR, 2), (terms.OR, 2), (terms.OR, 3)]
            + [(terms.IMPLIES, 2), (terms.IFF, 2), (terms.OR if self.eq_only else terms.ITE, 3)]
        )
        return self.manager.make(kind, [self.formula(depth - 1) for _ in range(count)])


class FirstOrderVocabulary(Vocabulary):
    """Quantifiers stand anywhere: under `<->`, in conditions, and as arguments."""

    def __init__(self, random):
        super().__init__(random, constants=2, lists=False)
        self.r = self.manager.declare("r", (VALUE, VALUE), BOOL)
        self.bound = []

    def term(self, depth):
        if self.bound and self.random.random() < 0.55:
            return self.random.choice(self.bound)
        return super().term(min(depth, 1))

    def atom(self, depth):
        if self.random.random() < 0.35:
            return self.manager.apply(self.r, [self.term(depth), self.term(depth)])
        return super().atom(depth)

    def formula(self, depth):
        if len(self.bound) < 3 and self.random.random() < (0.25 if self.bound else 0.6):
            return self.quantified(depth)
        return super().formula(depth)

    def quantified(self, depth):
        manager, count = self.manager, self.random.choice([1, 1, 2])
        variables = [
            manager.apply(manager.declare("x", (), VALUE, BOUND), []) for _ in range(count)
        ]
        self.bound += variables
        body = self.formula(depth)
        del self.bound[-count:]
        return quantify(manager, self.random.random() < 0.7, variables, body)


class ArrayVocabulary(Vocabulary):
    """Few arrays, indices and elements, so that many random goals hold for reasons of arrays."""

    def index(self, depth):
        if depth > 0 and self.random.random() < 0.1:
            return self.random.choice([self.array, self.element])(depth - 1)
        return self.random.choice(self.constants[:2] * 2 + self.numerals[:2])

    def element(self, depth):
        roll = self.random.random()
        if depth <= 0 or roll < 0.25:
            return self.constants[1]
        if roll < 0.35:
            return self.manager.apply(self.f, [self.array(depth - 1)])
        if roll < 0.42:
            return self.array(depth - 1)
        return self.manager.apply(SELECT, [self.array(depth - 1), self.index(depth - 1)])

    def array(self, depth):
        manager, roll = self.manager, self.random.random()
        if depth <= 0 or roll < 0.2:
            return self.random.choice([self.constants[2]] * 3 + [self.constants[3]])
        if roll < 0.28:
            return self.element(depth - 1)
        if roll < 0.36:
            return manager.make(terms.ITE, [self.atom(0), *map(self.array, [depth - 1] * 2)])
        if roll < 0.4 and self.lists:
            return manager.apply(CAR, [manager.apply(CONS, [self.array(depth - 1), self.index(0)])])
        parts = [self.array(depth - 1), self.index(depth - 1), self.element(depth - 1)]
        return manager.apply(STORE, parts)

    def atom(self, depth):
        side = self.random.choice([self.array, self.array, self.element]) if depth else self.index
        return self.manager.equal(side(depth), side(depth))

    def rewritten(self, root):
        """The term with a few changes, each of which keeps its value always, or only sometimes."""
        manager, images = self.manager, {}
        for term in manager.subterms([root]):
            new = manager.rebuild(term, [images[each] for each in manager.arguments(term)])
            if manager.head(new) in (SELECT, STORE) and self.random.random() < 0.4:
                new = self._changed(new)
            images[term] = new
        return images[root]

    def _changed(self, term):
        manager, roll = self.manager, self.random.random()
        array, index, *rest = manager.arguments(term)
        if roll < 0.3:
            at = self.index(0)
            array = manager.apply(STORE, [array, at, manager.apply(SELECT, [array, at])])
        elif roll < 0.6:
            at = index if rest else self.index(0)
            array = manager.apply(STORE, [array, at, self.element(1)])
        elif manager.head(array) == STORE and rest:
            inner, *change = manager.arguments(array)
            return manager.apply(STORE, [manager.apply(STORE, [inner, index, *rest]), *change])
        return manager.rebuild(term, [array, index, *rest])


def certify(solver, answer, formulas, assuming=(), proofs=True):
    """Have the checker confirm the latest answer, and return it."""
    if answer is Answer.SAT:
        check_model(solver.manager, [*formulas, *assuming], solver.model())
    elif answer is Answer.UNSAT:
        assert set(solver.core()) <= set(assuming)
        if proofs:
            check_proof(solver.manager, formulas + solver.core(), solver.refutation())
    return answer


def certified_answer(solver, formulas, assuming, proofs=True):
    answer = certify(solver, solver.check(assuming), formulas, assuming, proofs)
    assert answer is not Answer.UNKNOWN
    return answer is Answer.SAT


def z3_satisfiable(manager, formulas, effort=0):
    """Z3's answer. The list axioms are instantiated here, for more terms than the solver uses.

    With a limit on its `effort`, the answer may be None.
    """
    stated = {meaning_named(manager, term) for term in all_terms(manager, formulas)}
    value = z3.IntSort() if INTEGERS in stated else z3.DeclareSort("Value")
    value = z3.RealSort() if REALS in stated else value
    has_numbers = not stated.isdisjoint([INTEGERS, REALS])
    sorts = {BOOL: z3.BoolSort(), VALUE: value}
    functions = {}

    def function(number):
        if number not in functions:
            symbol = manager.symbols[number]
            signature = [sorts[sort] for sort in (*symbol.domain, symbol.sort)]
            functions[number] = z3.Function(f"s{number}", *signature)
        return functions[number]

    connectives = {
        terms.NOT: z3.Not,
        terms.AND: z3.And,
        terms.OR: z3.Or,
        terms.IMPLIES: z3.Implies,
        terms.IFF: lambda one, other: one == other,
        terms.EQUAL: lambda one, other: one == other,
        terms.DISTINCT: z3.Distinct,
        terms.ITE: z3.If,
    }
    # Any value is an array: it has contents, which are one of Z3's arrays, and which identify it.
    contents = z3.Function("contents", value, z3.ArraySort(value, value))
    holder = z3.Function("holder", z3.ArraySort(value, value), value)
    built = {}

    def translate(roots, known):
        for term in manager.subterms(roots):
            parts = [known[argument] for argument in manager.arguments(term)]
            if (binder := binder_of(manager, term)) is not None:
                body = instantiate(manager, term, binder.variables)
                inner = translate([body, *binder.variables], {})
                variables = [inner[each] for each in binder.variables]
                known[term] = (z3.Exists, z3.ForAll)[binder.is_universal](variables, inner[body])
            elif has_numbers and manager.role(term) == NUMERAL:
                known[term] = value.cast(str(number_of(manager, term)))
            elif has_numbers and (sign := sign_of(manager, term)):
                known[term] = -parts[0] if len(parts) == 1 else _SIGNS[sign](*parts)
            elif manager.head(term) == SELECT:
                known[term] = contents(parts[0])[parts[1]]
            elif manager.kind(term) == terms.APPLY:
                known[term] = function(manager.head(term))(*parts)
            elif manager.kind(term) == terms.TRUTH:
                known[term] = z3.BoolVal(term == terms.TRUE)
            else:
                known[term] = connectives[manager.kind(term)](*parts)
        return known

    translate(formulas, built)
    solver = z3.SimpleSolver()
    solver.add([built[formula] for formula in formulas])
    applications = [term for term in built if manager.kind(term) == terms.APPLY]
    written = [term for term in all_terms(manager, formulas) if manager.role(term) == NUMERAL]
    numerals = [function(manager.head(term))() for term in written]
    if numerals and not has_numbers:
        solver.add(z3.Distinct(numerals))
    if any(manager.head(term) in (SELECT, STORE) for term in applications):
        for term, x in built.items():
            if not manager.is_formula(term):
                solver.add(holder(contents(x)) == x)
            if manager.head(term) == STORE:
                solver.add(contents(x) == z3.Store(contents(x.arg(0)), x.arg(1), x.arg(2)))
    if any(manager.head(term) in (CONS, CAR, CDR, ATOM, NIL) for term in applications):
        cons, car, cdr, atom, nil = map(function, (CONS, CAR, CDR, ATOM, NIL))
        solver.add(atom(nil()))
        for term, x in built.items():
            if not manager.is_formula(term):
                solver.add(z3.Or(atom(x), cons(car(x), cdr(x)) == x))
            if manager.head(term) == CONS:
                solver.add(car(x) == x.arg(0), cdr(x) == x.arg(1), z3.Not(atom(x)))
    solver.set("rlimit", effort)
    answer = solver.check()
    assert effort or answer != z3.unknown
    return None if answer == z3.unknown else answer == z3.sat


def pigeonhole(manager, holes):
    """One more pigeon than holes: unsatisfiable, and exponentially hard for resolution."""
    places = [manager.apply(manager.declare(f"h{n}", (), VALUE), []) for n in range(holes)]
    pigeons = [manager.apply(manager.declare(f"p{n}", (), VALUE), []) for n in range(holes + 1)]
    placed = [manager.make(terms.OR, [manager.equal(p, hole) for hole in places]) for p in pigeons]
    return [*placed, manager.make(terms.DISTINCT, pigeons)]


def boolean_pigeonhole(manager, holes):
    """The same with propositions, which leaves the solver no symmetry to break."""
    sits = [
        [manager.apply(manager.declare(f"p{pigeon}_{hole}", (), BOOL), []) for hole in range(holes)]
        for pigeon in range(holes + 1)
    ]
    apart = [
        manager.negate(manager.make(terms.AND, [one[hole], other[hole]]))
        for one, other in combinations(sits, 2)
        for hole in range(holes)
    ]
    return [*(manager.make(terms.OR, row) for row in sits), *apart]
