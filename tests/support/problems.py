"""Random formulas built straight in a store, and Z3 as the judge of them."""

from itertools import combinations

import z3

from cclsp.logic import terms
from cclsp.logic.symbols import ATOM, BOOL, CAR, CDR, CONS, NIL, NUMERAL, VALUE
from cclsp.logic.terms import Store


class Vocabulary:
    """A store with a few symbols, so that random formulas often interact.

    With `eq_only`, there are no formulas as arguments or as branches, which only SMT-LIB has.
    """

    def __init__(self, random, constants=4, lists=True, eq_only=False):
        self.random = random
        self.eq_only = eq_only
        self.lists = lists
        store = self.store = Store()
        self.constants = [self.constant(f"c{number}") for number in range(constants)]
        self.numerals = [store.apply(store.declare(n, (), VALUE, NUMERAL), []) for n in "012"]
        self.propositions = [store.apply(store.declare(name, (), BOOL), []) for name in "qr"]
        self.f = store.declare("f", (VALUE,), VALUE)
        self.g = store.declare("g", (VALUE, VALUE), VALUE)
        self.h = store.declare("h", (BOOL,), VALUE)
        self.p = store.declare("p", (VALUE,), BOOL)

    def constant(self, name):
        return self.store.apply(self.store.declare(name, (), VALUE), [])

    def term(self, depth):
        store, random = self.store, self.random
        if depth <= 0 or random.random() < 0.4:
            return random.choice(self.numerals if random.random() < 0.15 else self.constants)
        forms = ["f", "f", "f", "g", "g", "g" if self.eq_only else "h", "ite"]
        forms += self.lists * [CONS, CONS, CAR, CDR, NIL]
        form = random.choice(forms)
        if form == "ite":
            parts = [self.formula(depth - 1), self.term(depth - 1), self.term(depth - 1)]
            return store.make(terms.ITE, parts)
        if form == "h":
            return store.apply(self.h, [self.formula(depth - 1)])
        symbol = {"f": self.f, "g": self.g}.get(form, form)
        return store.apply(symbol, [self.term(depth - 1) for _ in store.symbols[symbol].domain])

    def atom(self, depth):
        store, random = self.store, self.random
        roll = random.random()
        if roll < 0.65:
            return store.equal(self.term(depth), self.term(depth))
        if roll < 0.85:
            return store.apply(random.choice([self.p, *self.lists * [ATOM]]), [self.term(depth)])
        if roll < 0.92:
            return store.make(terms.DISTINCT, [self.term(depth) for _ in range(3)])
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
        return self.store.make(kind, [self.formula(depth - 1) for _ in range(count)])


def z3_satisfiable(store, formulas):
    """Z3's answer. The list axioms are instantiated here, for more terms than the solver uses."""
    value = z3.DeclareSort("Value")
    sorts = {BOOL: z3.BoolSort(), VALUE: value}
    functions = {}

    def function(number):
        if number not in functions:
            symbol = store.symbols[number]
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
    built = {}
    for term in store.subterms(formulas):
        parts = [built[argument] for argument in store.arguments(term)]
        if store.kind(term) == terms.APPLY:
            built[term] = function(store.head(term))(*parts)
        elif store.kind(term) == terms.TRUTH:
            built[term] = z3.BoolVal(term == terms.TRUE)
        else:
            built[term] = connectives[store.kind(term)](*parts)

    solver = z3.SimpleSolver()
    solver.add([built[formula] for formula in formulas])
    applications = [term for term in built if store.kind(term) == terms.APPLY]
    numerals = [built[term] for term in applications if store.symbol(term).role == NUMERAL]
    if numerals:
        solver.add(z3.Distinct(numerals))
    if any(store.head(term) <= NIL for term in applications):
        cons, car, cdr, atom, nil = map(function, (CONS, CAR, CDR, ATOM, NIL))
        solver.add(atom(nil()))
        for term, x in built.items():
            if not store.is_formula(term):
                solver.add(z3.Or(atom(x), cons(car(x), cdr(x)) == x))
            if store.head(term) == CONS:
                solver.add(car(x) == x.arg(0), cdr(x) == x.arg(1), z3.Not(atom(x)))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.sat


def pigeonhole(store, holes):
    """One more pigeon than holes: unsatisfiable, and exponentially hard for resolution."""
    places = [store.apply(store.declare(f"h{n}", (), VALUE), []) for n in range(holes)]
    pigeons = [store.apply(store.declare(f"p{n}", (), VALUE), []) for n in range(holes + 1)]
    placed = [store.make(terms.OR, [store.equal(p, hole) for hole in places]) for p in pigeons]
    return [*placed, store.make(terms.DISTINCT, pigeons)]


def boolean_pigeonhole(store, holes):
    """The same with propositions, which leaves the solver no symmetry to break."""
    sits = [
        [store.apply(store.declare(f"p{pigeon}_{hole}", (), BOOL), []) for hole in range(holes)]
        for pigeon in range(holes + 1)
    ]
    apart = [
        store.negate(store.make(terms.AND, [one[hole], other[hole]]))
        for one, other in combinations(sits, 2)
        for hole in range(holes)
    ]
    return [*(store.make(terms.OR, row) for row in sits), *apart]
