"""What is known at one point of a proof, and what follows from it at a glance."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from cclsp.explain.closure import Closure
from cclsp.explain.connectives import (
    ABSURD,
    agreeing_sides,
    as_conjunction,
    as_disjunction,
    deciding_parts,
    leaves,
    sides_of,
)
from cclsp.explain.proofs.derivation import Derivation, Rule, Step
from cclsp.explain.proofs.equalities import Equalities
from cclsp.logic.budget import Budget
from cclsp.logic.literals import Literal, affirm, atom_of, deny, is_denial, opposite, with_atom
from cclsp.logic.quantifiers import binder_of
from cclsp.logic.symbols import FIRST_THEORY, NUMERAL
from cclsp.logic.terms import APPLY, DISTINCT, EQUAL, IFF, ITE, NOT, TermManager
from cclsp.theories.lemmas import Lemma
from cclsp.theories.registry import instances, terms_by_theory
from cclsp.theories.theory import Facts

# Makes the step for a conclusion. Most conclusions are never needed, so their steps are put off.
_Argument = Callable[[], int]


class Knowledge:
    """Facts, each with its step, about the formulas `roots` and their parts.

    After `learn`, or on leaving `temporarily`, call `review` before asking anything.
    """

    def __init__(
        self, manager: TermManager, roots: list[int], derivation: Derivation, budget: Budget
    ) -> None:
        self._manager = manager
        self._derivation = derivation
        self._budget = budget
        written = manager.subterms(roots)
        budget.charge(len(written))
        lemmas = instances(manager, written)
        pairs = [
            pair
            for term in written
            if manager.kind(term) == DISTINCT
            for pair in as_conjunction(manager, affirm(term)) or []
        ]
        # The conclusions that need no condition come last, as they are learnt first.
        lemmas.sort(key=lambda lemma: len(lemma.clause) == 1)
        extra = pairs + [literal for lemma in lemmas for literal in lemma.clause]
        terms = manager.subterms([*(atom_of(literal) for literal in extra), *roots])
        self.conditionals = [term for term in terms if manager.kind(term) == ITE]
        self._theories = list(terms_by_theory(manager, written))
        self.negations = [term for term in terms if manager.kind(term) == NOT]
        self._quantified = [term for term in terms if binder_of(manager, term)]
        self._numerals = [term for term in terms if manager.role(term) == NUMERAL]
        self._literals: list[tuple[int, list[int] | None, list[int] | None]] = []
        self.closure = Closure(manager, budget)
        for term in terms:
            self._add(term)
        self.equalities = Equalities(manager, self.closure, derivation, budget)
        self.facts: dict[int, int] = {}
        self._awaiting = {
            opposite(lemma.clause[0]): lemma for lemma in lemmas if len(lemma.clause) == 2
        }
        for lemma in lemmas:
            if len(lemma.clause) == 1:
                self.learn(derivation.add(instance_step(lemma, [])))
        # What `review` finds. A literal is evident if it follows without being a fact itself.
        self.evident: dict[int, _Argument | None] = {}
        self._alike: dict[tuple[tuple[int, ...], int], int] = {}  # by signature and sign: a fact
        # The facts that apply a built-in predicate, by the argument's class, then symbol and sign.
        self._kinds: dict[int, dict[tuple[int, int], int]] = {}
        self._apart: dict[tuple[int, int], tuple[int, int, int]] = {}  # two terms and their fact
        self._crowds: list[tuple[dict[int, int], int]] = []  # a wide `distinct`'s terms by class
        self._numeral_in: dict[int, int] = {}

    def _step(self, rule: Rule, conclusion: Literal, *uses: int) -> int:
        return self._derivation.add(Step(rule, conclusion, uses))

    def _add(self, term: int) -> None:
        manager = self._manager
        self.closure.add(term)
        if manager.is_formula(term) and manager.kind(term) != NOT:
            self._budget.charge(4)
            for literal in (affirm(term), deny(term)):
                parts, options = as_conjunction(manager, literal), as_disjunction(manager, literal)
                self._literals.append((literal, parts, options))

    def meet(self, built: int) -> None:
        """Take in whatever is new in a term or formula that the proof has built."""
        root, stack = self.closure.root, [built]
        while stack:
            if new := [each for each in self._manager.arguments(stack[-1]) if each not in root]:
                stack += new
            elif (term := stack.pop()) not in root:
                self._add(term)

    def learn(self, number: int) -> None:
        """Take a step's conclusion as a fact, and with it each of its conjuncts."""
        manager = self._manager
        whole = self._derivation.steps[number].conclusion
        stack = [whole]
        while stack:
            literal = stack.pop()
            self._budget.charge(4)
            if literal in self.facts:
                continue
            fact = number if literal == whole else self._step(Rule.PART, literal, number)
            self.facts[literal] = fact
            stack += reversed(as_conjunction(manager, literal) or [])
            formula = atom_of(literal)
            self.meet(formula)
            if manager.kind(formula) in (EQUAL, IFF) and not is_denial(literal):
                self.closure.merge(manager.argument(formula, 0), manager.argument(formula, 1), fact)
            if literal in self._awaiting:
                self.learn(self._derivation.add(instance_step(self._awaiting[literal], [fact])))

    @contextmanager
    def temporarily(self, level: int) -> Iterator[None]:
        """Forget afterwards all that is learnt within, where things are supposed at `level`."""
        facts, proved, time = len(self.facts), self.equalities.count(), self.closure.now()
        literals = len(self._literals)
        yield
        del self._literals[literals:]
        while len(self.facts) > facts:
            self.facts.popitem()
        self.equalities.forget(proved, level)
        self.closure.undo(time)

    def atoms(self) -> list[int]:
        """The formulas that it has met, but for conjunctions and disjunctions."""
        return [atom_of(each) for each, *ways in self._literals[::2] if ways == [None, None]]

    def holds(self, literal: Literal) -> bool:
        return literal in self.facts or literal in self.evident

    def shows(self, condition: Literal) -> bool:
        """Whether a lemma's condition holds, though it may be written nowhere, or newly true."""
        if not self.holds(condition):
            self._review_one(condition)
        return self.holds(condition)

    def lemmas(self, fresh: int) -> list[Lemma]:
        """The theories' next steps."""
        apart = [(one, other) for one, other, _ in self._apart.values()][::2]
        true = [formula for formula in self._quantified if affirm(formula) in self.facts]
        facts = Facts(self._manager, self.closure.root, apart, true, fresh, self._budget)
        lemmas = [lemma for theory in self._theories for lemma in theory.steps(facts)]
        self._budget.charge(3 * len(self._theories) * len(facts.classes) + 10 * len(lemmas))
        return lemmas

    def review(self) -> int | None:
        """Work out what is evident. If the facts clash, give the step that says so."""
        self._budget.charge(len(self.facts) + len(self._numerals))
        self._index_facts()
        self._numeral_in = {}
        for numeral in self._numerals:
            first = self._numeral_in.setdefault(self.closure.root[numeral], numeral)
            if first != numeral:
                differ = self._numerals_differ(first, numeral)
                return self._step(Rule.CLASH, ABSURD, differ, self.equalities.prove(first, numeral))
        self.evident = {}
        for literal, parts, options in self._literals:
            self._budget.charge()
            if parts is not None:
                if all(map(self.holds, parts)):
                    self.evident[literal] = None
            elif options is not None:
                if any(map(self.holds, options)):
                    self.evident[literal] = None
            else:
                self._review_one(literal)
            if not self.holds(literal):
                self._review_likeness(literal)
        for literal, fact in self.facts.items():
            if self.holds(opposite(literal)) and self._is_clearest(literal):
                return self._step(Rule.CLASH, ABSURD, fact, *self.grounds([opposite(literal)]))
        return None

    def _is_clearest(self, false_fact: Literal) -> bool:
        """Whether to report a false fact: not if another is sure to be false too, and reads better.

        A conjunction goes with one of its parts, and an equality or a predicate with a denial.
        """
        if as_conjunction(self._manager, false_fact) is not None:
            return False
        return is_denial(false_fact) or self._manager.kind(atom_of(false_fact)) not in (
            EQUAL,
            APPLY,
        )

    def _index_facts(self) -> None:
        manager, root = self._manager, self.closure.root
        self._alike, self._kinds, self._apart, self._crowds = {}, {}, {}, []
        for literal, fact in self.facts.items():
            formula, denied = atom_of(literal), is_denial(literal)
            kind = manager.kind(formula)
            if kind != EQUAL:
                self._alike.setdefault((self.closure.signature(formula), denied), fact)
            if manager.role(formula) >= FIRST_THEORY and manager.arity(formula) == 1:
                kinds = self._kinds.setdefault(root[manager.argument(formula, 0)], {})
                kinds.setdefault((manager.head(formula), denied), fact)
            elif kind == EQUAL and denied:
                left, right = manager.arguments(formula)
                self._apart.setdefault((root[left], root[right]), (left, right, fact))
                self._apart.setdefault((root[right], root[left]), (right, left, fact))
            elif kind == DISTINCT and not denied and as_conjunction(manager, literal) is None:
                self._budget.charge(manager.arity(formula))
                self._crowds.append(
                    ({root[term]: term for term in manager.arguments(formula)}, fact)
                )

    def _review_one(self, literal: Literal) -> None:
        manager, root = self._manager, self.closure.root
        formula, denied = atom_of(literal), is_denial(literal)
        kind = manager.kind(formula)
        argument: _Argument | None = None
        if kind == EQUAL:
            left, right = manager.arguments(formula)
            if denied:
                argument = self._why_apart(literal, left, right)
            elif root[left] == root[right]:
                argument = partial(self.equalities.prove_exactly, left, right)
        elif kind == DISTINCT and denied:
            argument = self._why_not_distinct(literal)
        elif (sides := agreeing_sides(manager, literal)) is not None:
            (left, right), (one, other) = sides, manager.arguments(formula)
            if left == right:
                argument = partial(self._step, Rule.SAME, literal)
            elif not denied and literal not in self.facts and root[one] == root[other]:
                argument = partial(self.equalities.prove_exactly, one, other)
            elif all(map(self.holds, sides)) or all(map(self.holds, map(opposite, sides))):
                self.evident[literal] = None
        if argument is not None:
            self.evident[literal] = argument

    def _review_likeness(self, literal: Literal) -> None:
        """Is it a fact, with equals put for equals?"""
        if self._alike:
            fact = self._alike.get((self.closure.signature(atom_of(literal)), is_denial(literal)))
            if fact is not None:
                self.evident[literal] = partial(self._transfer, literal, fact)

    def _why_apart(self, literal: Literal, left: int, right: int) -> _Argument | None:
        one, other = self.closure.root[left], self.closure.root[right]
        if one == other:
            return None
        if one in self._numeral_in and other in self._numeral_in:
            first, second = self._numeral_in[one], self._numeral_in[other]
            return lambda: self._differ(
                literal, first, second, self._numerals_differ(first, second)
            )
        if (one, other) in self._apart:
            return partial(self._differ, literal, *self._apart[one, other])
        for members, fact in self._crowds:
            if one in members and other in members:
                return partial(self._differ_in_crowd, literal, members[one], members[other], fact)
        for (symbol, denied), fact in self._kinds.get(one, {}).items():
            if (contrary := self._kinds.get(other, {}).get((symbol, not denied))) is not None:
                return partial(self._separate, literal, [fact, contrary])
        return None

    def _why_not_distinct(self, literal: Literal) -> _Argument | None:
        self._budget.charge(self._manager.arity(atom_of(literal)))
        first_in: dict[int, int] = {}
        for term in sides_of(self._manager, literal):
            root = self.closure.root[term]
            if root in first_in:
                return partial(self._repeat, literal, first_in[root], term)
            first_in[root] = term
        return None

    def _repeat(self, literal: Literal, one: int, other: int) -> int:
        return self._step(Rule.COMBINATION, literal, self.equalities.prove(one, other))

    def _numerals_differ(self, one: int, other: int) -> int:
        return self._step(Rule.NUMERALS, deny(self._manager.equal(one, other)))

    def _differ_in_crowd(self, literal: Literal, one: int, other: int, crowd: int) -> int:
        fact = self._step(Rule.PART, deny(self._manager.equal(one, other)), crowd)
        return self._differ(literal, one, other, fact)

    def _differ(self, literal: Literal, one: int, other: int, fact: int) -> int:
        left, right = sides_of(self._manager, literal)
        return self._substitute(literal, fact, [(left, one), (right, other)])

    def _separate(self, literal: Literal, facts: list[int]) -> int:
        uses = []
        for term, fact in zip(sides_of(self._manager, literal), facts, strict=True):
            known = self._derivation.steps[fact].conclusion
            wanted = with_atom(known, self._manager.rebuild(atom_of(known), [term]))
            uses.append(self._transfer(wanted, fact))
        return self._step(Rule.SEPARATION, literal, *uses)

    def _transfer(self, literal: Literal, fact: int) -> int:
        if literal in self.facts:
            return self.facts[literal]
        known = atom_of(self._derivation.steps[fact].conclusion)
        pairs = self.closure.differing_arguments(atom_of(literal), known)
        return self._substitute(literal, fact, pairs)

    def _substitute(self, literal: Literal, fact: int, pairs: list[tuple[int, int]]) -> int:
        if self._derivation.steps[fact].conclusion == literal:
            return fact
        proved = [self.equalities.prove(one, other) for one, other in pairs if one != other]
        rule = Rule.SUBSTITUTION if proved else Rule.PART
        return self._step(rule, literal, fact, *self.equalities.innermost(proved))

    def grounds(self, literals: list[Literal]) -> list[int]:
        """Steps for the facts and atomic formulas that make these literals hold."""

        def parts_of(literal: Literal) -> list[int] | None:
            self._budget.charge()
            if literal in self.facts or self.evident[literal] is not None:
                return None
            return deciding_parts(self._manager, literal, self.holds)

        steps = []
        for leaf in leaves(literals, parts_of):
            argument = None if leaf in self.facts else self.evident[leaf]
            steps.append(self.facts[leaf] if argument is None else argument())
        return steps

    def justify(self, literal: Literal) -> int:
        """The step for a literal that holds."""
        steps = self.grounds([literal])
        if len(steps) == 1 and self._derivation.steps[steps[0]].conclusion == literal:
            return steps[0]
        return self._step(Rule.COMBINATION, literal, *steps)


def instance_step(lemma: Lemma, conditions: list[int]) -> Step:
    return Step(Rule.AXIOM, lemma.clause[-1], tuple(conditions), axiom=lemma.axiom)
