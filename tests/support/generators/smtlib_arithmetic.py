"""Random SMT-LIB scripts over numbers, and Z3 as the judge of their answers and models."""

import random

import z3

from support.smtlib import respond


class RandomArithmetic:
    """No variable is bounded unless by chance. Each script pushes and pops between its checks."""

    def __init__(self, seed, sort, feature):
        self.choose, self.sort, self.feature = random.Random(seed), sort, feature
        self.names = list("wxyz")

    def declarations(self):
        sort = self.sort
        return (
            "".join(f"(declare-const {name} {sort})" for name in "wxyz")
            + f"(declare-const n Int) (declare-fun f ({sort}) {sort})"
            + f"(declare-fun p ({sort} {sort}) Bool)"
            + f"(declare-const a (Array {sort} {sort})) (declare-const b (Array {sort} {sort}))"
        )

    def number(self, largest=4):
        if self.feature == "large" and self.choose.random() < 0.5:
            largest = self.choose.choice([50, 2**31, 2**63, 10**30])
        number = self.choose.randint(-largest, largest)
        text = f"{abs(number)}" if self.sort == "Int" else f"(/ {abs(number)}.0 {number % 3 + 1}.0)"
        return f"(- {text})" if number < 0 else text

    def array(self, depth):
        if depth <= 0 or self.choose.random() < 0.5:
            return self.choose.choice("ab")
        return f"(store {self.array(depth - 1)} {self.term(depth - 1)} {self.term(depth - 1)})"

    def term(self, depth):
        choose, feature, roll = self.choose, self.feature, self.choose.random()
        if depth <= 0 or roll < 0.2:
            return choose.choice(self.names) if choose.random() < 0.8 else self.number()
        one, other = self.term(depth - 1), self.term(depth - 1)
        if roll < 0.6 and feature in ("division", "functions", "arrays", "mixed", "products"):
            divide = choose.choice(["div", "mod"]) if self.sort == "Int" else "/"
            rounded = choose.choice(["(to_real n)", f"(to_real (to_int {one}))", f"(abs {one})"])
            return {
                "division": f"({divide} {one} {self.number()})",
                "functions": f"(f {one})",
                "arrays": f"(select {self.array(depth)} {one})",
                "mixed": rounded if self.sort == "Real" else f"(to_int (/ (to_real {one}) 3.0))",
                "products": f"({choose.choice(['*', '*', divide])} {one} {other})",
            }[feature]
        if roll > 0.95:
            return f"(ite {self.atom(depth - 1)} {one} {other})"
        return f"({choose.choice('+-')} {one} (* {self.number()} {other}))"

    def atom(self, depth):
        roll = self.choose.random()
        if roll < 0.15 and self.feature == "arrays":
            return f"(= {self.array(depth)} {self.array(depth)})"
        if roll < 0.3 and self.feature == "guarded":
            return self.array_property()
        if self.feature == "guarded" and roll < 0.8:
            return self.about_elements([self.term(0), self.term(0)])
        head = self.choose.choice(["<", "<=", ">", ">=", "=", "=", "distinct"])
        head = "p" if roll < 0.15 and self.feature == "functions" else head
        return f"({head} {self.term(depth)} {self.term(depth)})"

    def about_elements(self, indices):
        one, other = (f"(select {self.array(self.choose.choice([0, 0, 1]))} {x})" for x in indices)
        head = self.choose.choice(["=", "<", "<=", "distinct"])
        return f"({head} {one} {self.choose.choice([other, self.term(0)])})"

    def array_property(self):
        bound = self.choose.choice([["j"], ["j"], ["j", "k"]])
        chain = [self.term(0), *bound, self.term(0)]
        variables = "".join(f"({name} {self.sort})" for name in bound)
        body = self.about_elements([bound[0], bound[-1]])
        return f"(forall ({variables}) (=> (<= {' '.join(chain)}) {body}))"

    def assertion(self):
        atoms = [self.atom(2) for _ in range(self.choose.choice([1, 1, 1, 2, 3]))]
        atoms = [f"(not {atom})" if self.choose.random() < 0.2 else atom for atom in atoms]
        return atoms[0] if len(atoms) == 1 else f"(or {' '.join(atoms)})"

    def near_contradiction(self):
        """A cycle of comparisons, which is unsatisfiable unless its slack is enough."""
        one, other, third = (self.term(1) for _ in range(3))
        slack = self.choose.choice(["0", "0", "0", "1", "2"])
        links = [f"(<= {one} {other})", f"(< {other} {third})", f"(< {third} (+ {one} {slack}))"]
        if self.feature in ("functions", "arrays"):
            applied = "f" if self.feature == "functions" else f"select {self.array(1)}"
            links[1] = f"(distinct ({applied} {one}) ({applied} {other}))"
            links[2] = f"(<= {other} (+ {one} {slack}))"
        return links

    def checks(self, count):
        """For each check: its commands, the assertions that are then in force, and Z3's answer."""
        levels, commands = [], ""
        for _ in range(count):
            levels.append([self.assertion() for _ in range(self.choose.randint(1, 4))])
            if self.choose.random() < 0.6:
                levels[-1] += self.near_contradiction()
            commands += "(push)" + "".join(f"(assert {each})" for each in levels[-1])
            assertions = [each for level in levels for each in level]
            answer = ask(self.declarations(), assertions)
            yield commands + "(check-sat)", assertions, answer
            popped = self.choose.randint(int(answer != "sat"), len(levels))
            commands = f"(pop {popped})"
            del levels[len(levels) - popped :]


def ask(definitions, assertions):
    solver = z3.Solver()
    solver.set(timeout=2_000)
    solver.from_string(definitions + "".join(f"(assert {each})" for each in assertions))
    return str(solver.check())


def answers_beside_z3(seed, sort, feature, count=8, seconds=60):
    """Pairs of our certified answer and Z3's. Each model of ours must satisfy Z3 too."""
    script = RandomArithmetic(seed, sort, feature)
    checks = list(script.checks(count))
    text = script.declarations() + "".join(f"{each}(get-model)" for each, _, _ in checks)
    responses = respond(text, certify=True, timeout=seconds)
    pairs = []
    for (_, assertions, expected), answer, model in zip(
        checks, responses[::2], responses[1::2], strict=True
    ):
        assert answer in ("sat", "unsat", "unknown"), (answer, text)
        assert {answer, expected} != {"sat", "unsat"}, (answer, assertions)
        if answer == "sat":
            assert ask(model[1:-1], assertions) != "unsat", (model, assertions)
        pairs.append((answer, expected))
    return pairs
