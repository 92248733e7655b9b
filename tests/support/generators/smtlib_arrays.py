"""Random formulas over arrays, many of which turn on the axioms."""

import random
import re

# Each family's sorts of arrays, as (index, element). A number is an earlier sort of the family.
FAMILIES = {
    "plain": [("U", "V")],
    "one sort": [("U", "U")],
    "numbers": [("Int", "Real"), ("Int", "Int")],
    "nested": [("U", "V"), ("U", 0)],
    "arrays as indices": [("U", "U"), (0, "V")],
    "sets": [("U", "Bool")],
    "Bool as index": [("Bool", "U")],
    "finite": [("Bool", "Bool")],
    "finite index": [("Bool", "Bool"), (0, "U")],
    "finite element": [("Bool", "Bool"), ("U", 0)],
    "all finite": [("Bool", "Bool"), (0, "Bool"), ("Bool", 0)],
}
_LITERALS = {"Bool": ["true", "false"], "Int": ["0", "1", "(- 1)"], "Real": ["1.0", "1.00", "0.5"]}


def with_arrays(text):
    return re.sub(r"(select|store)_A\d", r"\1", text)


class RandomArrays:
    """Writes `select_A0` for the `select` of the sort A0: as it stands, that is uninterpreted."""

    def __init__(self, family, seed):
        self.choose = random.Random(f"{family} {seed}")
        self.arrays = {
            f"A{at}": [f"A{part}" if isinstance(part, int) else part for part in parts]
            for at, parts in enumerate(FAMILIES[family])
        }
        # Arrays of a finite sort must all be compared, and Ackermann's reduction squares that.
        self.deepest = 1 if len(self.arrays) > 1 and "finite" in family else 3
        parts = [part for each in self.arrays.values() for part in each]
        self.sorts = list(dict.fromkeys([*parts, *self.arrays]))
        self.constants = {sort: [f"{sort.lower()}_{k}" for k in range(3)] for sort in self.sorts}
        self.functions = {
            f"f{sort}": (sort, self.choose.choice(self.sorts)) for sort in self.arrays
        }

    def sort_definitions(self):
        return "".join(f"(define-sort {s} () (Array {i} {e}))" for s, (i, e) in self.arrays.items())

    def uninterpreted_arrays(self):
        return "".join(
            f"(declare-sort {s} 0) (declare-fun select_{s} ({s} {i}) {e})"
            f"(declare-fun store_{s} ({s} {i} {e}) {s})"
            for s, (i, e) in self.arrays.items()
        )

    def declarations(self):
        lines = [f"(declare-const {c} {sort})" for sort in self.sorts for c in self.constants[sort]]
        lines += [f"(declare-fun {f} ({of}) {sort})" for f, (of, sort) in self.functions.items()]
        return "".join(lines)

    def term(self, sort, depth):
        return self.twins(sort, depth)[0]

    def twins(self, sort, depth):
        """Two terms that the axioms make equal, or would if some indices were equal or unequal."""
        choose = self.choose
        depth = min(depth, self.deepest)
        forms = [("{0}", "{0}", [sort])] if depth > 0 else []
        for array, (index, element) in self.arrays.items() if depth > 0 else ():
            read, write = f"(select_{array} {{}} {{}})", f"(store_{array} {{}} {{}} {{}})"
            a, i, j, v, w = (f"{{{at}}}" for at in range(5))
            once = write.format(a, i, v)
            twice = write.format(once, j, w)
            pairs = []
            if sort == element:
                pairs += [(read.format(a, i),) * 2, (read.format(once, i), v)]
                pairs += [(read.format(once, j), read.format(a, j)), (read.format(twice, i), v)]
            if sort == array:
                swap = write.format(write.format(a, i, read.format(a, j)), j, read.format(a, i))
                pairs += [(once, once), (twice, write.format(write.format(a, j, w), i, v))]
                pairs += [(write.format(once, i, w), write.format(a, i, w))]
                pairs += [(write.format(a, i, read.format(a, i)), a)]
                pairs += [(swap, swap.format(a, j, i))]
                pairs += [(twice, twice.format("{5}", i, j, v, w))]
            forms += [(*pair, [array, index, index, element, element, array]) for pair in pairs]
        for name, (of, result) in self.functions.items() if depth > 0 else ():
            forms += [(f"({name} {{0}})", f"({name} {{0}})", [of])] * 2 * (result == sort)
        if not forms:
            return (choose.choice(self.constants[sort] + _LITERALS.get(sort, [])),) * 2
        left, right, domain = choose.choice(forms)
        parts = [self.twins(each, choose.choice([0, 0, depth - 1])) for each in domain]
        return left.format(*(p[0] for p in parts)), right.format(*(p[1] for p in parts))

    def fact(self):
        """An assumption, which seldom settles anything alone."""
        choose = self.choose
        sort = choose.choice(self.sorts)
        one, other = choose.sample(self.constants[sort], 2)
        roll = choose.random()
        if roll < 0.35:
            return f"(distinct {one} {other})"
        if roll < 0.75:
            return f"(= {choose.choice([one, self.term(sort, 1)])} {self.term(sort, 2)})"
        if roll < 0.85:
            return f"(= {one} (ite {self.fact()} {other} {self.term(sort, 1)}))"
        return f"(or {self.fact()} {self.fact()})"

    def question(self):
        choose = self.choose
        sort = choose.choice([*self.sorts, *self.arrays])
        if sort in self.arrays and choose.random() < 0.25:
            # There may be too few arrays for this, in all or within a store of one another.
            crowd = {self.term(sort, 1) for _ in range(3)} | set(self.constants[sort][1:])
            return f"(distinct {' '.join(sorted(crowd))})"
        for _ in range(5):
            left, right = self.twins(sort, choose.randint(1, 3))
            if left != right:
                return f"(not (= {left} {right}))"
        return self.fact()
