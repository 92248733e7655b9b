"""Random incremental scripts: Z3 confirms each answer, value, model and core."""

import re
from collections import Counter
from typing import NamedTuple

import pytest

from cclsp.smtlib.interpreter import Interpreter
from support.smtlib import RandomTerms, ask_z3, parse, unparse

SORTS = RandomTerms.SORTS


class Level(NamedTuple):
    ranks: dict
    declarations: list
    definitions: list
    unnamed: list
    named: dict

    def copy(self):
        return Level(*(part.copy() for part in self))


class Conversation:
    """Keeps its own assertion stack, and asks Z3 each question from scratch."""

    def __init__(self, seed, certify):
        self.terms = RandomTerms(seed)
        self.choose = self.terms.choose
        self.responses = []
        self.session = Interpreter(self.responses.append, certify=certify)
        self.seen = Counter()
        self.start()

    def say(self, command):
        self.responses.clear()
        self.session.feed(command)
        assert not self.session.failed, (command, self.responses)
        return "".join(self.responses).strip()

    def start(self):
        self.levels = [Level({}, [], [], [], {})]
        self.say(RandomTerms.DECLARE_SORTS)
        for sort in SORTS * 3:
            self.declare((), sort)
        for sort in SORTS:
            self.declare(self.domain(), sort)

    @property
    def top(self):
        return self.levels[-1]

    def domain(self):
        return self.choose.choices(SORTS, k=self.choose.randint(1, 2))

    def new_name(self):
        # After a pop the same name comes again, with another meaning.
        return f"n{len(self.top.ranks) + len(self.top.named)}"

    def formula(self, depth=3):
        return self.terms.term("Bool", self.top.ranks, self.choose.randint(1, depth))

    def declare(self, domain, sort):
        name = self.new_name()
        self.top.ranks[name] = (domain, sort)
        self.top.declarations.append(f"(declare-fun {name} ({' '.join(domain)}) {sort})")
        self.say(self.top.declarations[-1])

    def define(self):
        name, sort, parameters = self.new_name(), self.choose.choice(SORTS), self.terms.variables()
        body = self.terms.term(sort, self.top.ranks | parameters, 2)
        listed = " ".join(f"({each} {of})" for each, (_, of) in parameters.items())
        self.top.ranks[name] = ([of for _, of in parameters.values()], sort)
        self.top.definitions.append(f"(define-fun {name} ({listed}) {sort} {body})")
        self.say(self.top.definitions[-1])

    def step(self):
        roll = self.choose.random()
        if roll < 0.2:
            self.top.unnamed.append(self.formula())
            self.say(f"(assert {self.top.unnamed[-1]})")
        elif roll < 0.45:
            name, formula = self.new_name(), self.formula()
            self.top.named[name] = formula
            self.say(f"(assert (! {formula} :named {name}))")
        elif roll < 0.5:
            self.declare(self.domain(), self.choose.choice(SORTS))
        elif roll < 0.57:
            self.define()
        elif roll < 0.7:
            count = self.choose.randint(0, 3)
            self.levels += [self.top.copy() for _ in range(count)]
            self.say(f"(push {count})")
        elif roll < 0.8:
            count = self.choose.randrange(len(self.levels))
            del self.levels[len(self.levels) - count :]
            self.say(f"(pop {count})")
        elif roll < 0.82:
            self.say(self.choose.choice(["(reset)", "(reset-assertions)"]))
            self.start()
        else:
            self.check([self.formula(2) for _ in range(self.choose.choice([0, 0, 3]))])

    def z3_answers(self, questions, symbols=None):
        lines = [RandomTerms.DECLARE_SORTS, *(symbols or self.top.declarations)]
        lines += self.top.definitions
        for formulas in questions:
            lines.append(f"(push) (assert (and true {' '.join(formulas)})) (check-sat) (pop)")
        return ask_z3("\n".join(lines))

    def check(self, assumed):
        answer = self.say(
            f"(check-sat-assuming ({' '.join(assumed)}))" if assumed else "(check-sat)"
        )
        formulas = [*self.top.unnamed, *self.top.named.values(), *assumed]
        self.seen[answer] += 1
        if answer == "sat":
            self.confirm_model(formulas)
        else:
            assert answer == "unsat"
            self.confirm_cores(assumed)

    def confirm_model(self, formulas):
        """With the model's definitions for declarations, the formulas and values must be valid."""
        terms = [self.terms.term(sort, self.top.ranks, 3) for sort in SORTS]
        values = parse(self.say(f"(get-value ({' '.join(terms)}))"))
        model = parse(self.say("(get-model)"))
        assert [unparse(term) for term, _ in values] == terms
        assert [each[1] for each in model] == [parse(each)[1] for each in self.top.declarations]
        assert parse(self.say("(get-assignment)")) == [[name, "true"] for name in self.top.named]
        facts = formulas + [f"(= {unparse(term)} {unparse(value)})" for term, value in values]
        abstract = dict(re.findall(r"\(as (@\S+) (U|\(Pair U Bool\))\)", unparse([model, values])))
        symbols = [f"(declare-const {name} {sort})" for name, sort in abstract.items()]
        for sort in SORTS:
            if len(names := [name for name in abstract if abstract[name] == sort]) > 1:
                symbols.append(f"(assert (distinct {' '.join(names)}))")
        symbols += map(unparse, model)
        denied = f"(not (and {' '.join(facts)}))"
        assert self.z3_answers([[], [denied]], symbols) == ["sat", "unsat"]

    def confirm_cores(self, assumed):
        needed = [unparse(each) for each in parse(self.say("(get-unsat-assumptions)"))]
        core = [self.top.named[name] for name in parse(self.say("(get-unsat-core)"))]
        assert set(needed) <= set(assumed)
        self.seen["core of several"] += len(core) > 1
        everything = [*self.top.unnamed, *self.top.named.values()]
        questions = [self.top.unnamed + core + needed]
        questions += [everything + rest for rest in without_each(needed)]
        questions += [self.top.unnamed + needed + rest for rest in without_each(core)]
        assert self.z3_answers(questions) == ["unsat"] + ["sat"] * (len(questions) - 1)


def without_each(items):
    return [items[:at] + items[at + 1 :] for at in range(len(items))]


@pytest.mark.parametrize("certify", [False, True])
def test_z3_confirms_random_scripts(certify):
    seen = Counter()
    for seed in range(25):
        conversation = Conversation(2 * seed + certify, certify)
        for _ in range(50):
            conversation.step()
        seen += conversation.seen
    assert min(seen["sat"], seen["unsat"], seen["core of several"]) >= 10
