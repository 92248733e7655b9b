"""Checks each step of a readable proof by its own rule, sharing no logic with the search."""

from functools import cache, reduce
from itertools import combinations
from operator import and_, or_

from cclsp.explain.proofs.derivation import Rule
from cclsp.logic import terms as kinds
from cclsp.logic.numbers import operation, sign_of
from cclsp.logic.quantifiers import all_terms, binder_of, instantiate
from cclsp.logic.symbols import ATOM, CAR, CDR, CONS, NIL, NUMERAL, SELECT, STORE
from support.generators.problems import z3_satisfiable


def verify(manager, premises, goal, proof):
    """Assert that the proof derives the literal `goal` from the formulas `premises`."""
    steps = proof.derivation.steps
    open_suppositions = {}
    for number in sorted(proof.derivation.needed_by(proof.result)):
        step = steps[number]
        rests_on = {number} if step.rule == Rule.SUPPOSED else set()
        for use in step.uses:
            rests_on |= open_suppositions[use]
        for case in step.cases:
            assert all(steps[each].rule == Rule.SUPPOSED for each in case.suppositions)
            needed = open_suppositions[case.result] & set(case.suppositions)
            assert needed or step.rule in (Rule.CHOICE, Rule.GENERALISATION), "a needless case"
            rests_on |= open_suppositions[case.result] - set(case.suppositions)
        open_suppositions[number] = rests_on
        if step.rule in (Rule.CHOICE, Rule.GENERALISATION):
            outside = [steps[each].conclusion >> 1 for each in [number, *rests_on, *step.uses]]
            assert set(step.values).isdisjoint(all_terms(manager, [*premises, *outside])), "not new"
        assert _follows(manager, premises, steps, step), step
    assert not open_suppositions[proof.result]
    assert steps[proof.result].conclusion == goal


def _formula(manager, literal):
    return manager.negate(literal >> 1) if literal & 1 else literal >> 1


def _follows(manager, premises, steps, step):
    def said(number):
        return _formula(manager, steps[number].conclusion)

    conclusion, uses = _formula(manager, step.conclusion), [said(use) for use in step.uses]
    atom, denied = step.conclusion >> 1, step.conclusion & 1
    sides = manager.arguments(atom)
    match step.rule:
        case Rule.SUPPOSED:
            return True
        case Rule.ASSUMED:
            return _by_truth_table(manager, [premises[step.premise]], conclusion)
        case Rule.PART if _is_pair_of_distinct(manager, step.conclusion, uses[0]):
            return True
        case Rule.COMBINATION if len(uses) == 1 and _is_pair_of_distinct(
            manager, steps[step.uses[0]].conclusion ^ 1, _formula(manager, step.conclusion ^ 1)
        ):
            return True
        case Rule.PART | Rule.SAME | Rule.ELIMINATION | Rule.COMBINATION | Rule.CLASH:
            return _by_truth_table(manager, uses, conclusion)
        case Rule.DISCHARGE:
            (case,) = step.cases
            supposed = manager.make(kinds.AND, [said(each) for each in case.suppositions])
            shown = manager.make(kinds.IMPLIES, [supposed, said(case.result)])
            return _by_truth_table(manager, [shown], conclusion)
        case Rule.CASES:
            options = [said(only) for (only,), _ in step.cases]
            return _by_truth_table(manager, uses, manager.make(kinds.OR, options)) and all(
                _by_truth_table(manager, [said(case.result)], conclusion) for case in step.cases
            )
        case Rule.NUMERALS:
            roles = {manager.symbol(side).role for side in sides}
            return denied and roles == {NUMERAL} and sides[0] != sides[1]
        case Rule.SUM:
            meaning, *addends = uses
            rows = [_formula(manager, row) for row, _ in step.rows]
            total = _formula(manager, step.total)
            links = [*zip(addends, rows, strict=True), (total, conclusion)]
            return _adds_up(manager, meaning, rows, total) and not any(
                z3_satisfiable(manager, [meaning, one, manager.negate(other)])
                for one, other in links
            )
        case Rule.AXIOM:
            if step.axiom.theory in ("law", "arithmetic"):
                return not z3_satisfiable(manager, [*uses, manager.negate(conclusion)])
            is_axiom = {"list": _is_list_axiom, "array": _is_array_axiom}[step.axiom.theory]
            return is_axiom(manager, conclusion, uses)
        case Rule.CHOICE if (
            step.uses and manager.kind(steps[step.uses[0]].conclusion >> 1) == kinds.EQUAL
        ):
            (case,), (use,) = step.cases, step.uses
            arrays = manager.arguments(steps[use].conclusion >> 1)
            reads = [manager.apply(SELECT, [array, *step.values]) for array in arrays]
            return (
                steps[use].conclusion == 2 * manager.equal(*arrays) + 1
                and steps[case.suppositions[0]].conclusion == 2 * manager.equal(*reads) + 1
                and said(case.result) == conclusion
            )
        case Rule.INSTANCE:
            universal, body = _opened(manager, steps[step.uses[0]].conclusion, step.values)
            return universal and _by_truth_table(manager, [body], conclusion)
        case Rule.EXAMPLE:
            universal, body = _opened(manager, step.conclusion, step.values)
            return not universal and _by_truth_table(manager, uses, body)
        case Rule.GENERALISATION:
            universal, body = _opened(manager, step.conclusion, step.values)
            (((supposition,), result),) = step.cases
            is_any = said(supposition) == kinds.TRUE
            return universal and is_any and _by_truth_table(manager, [said(result)], body)
        case Rule.CHOICE:
            (((supposition,), result),) = step.cases
            universal, body = False, kinds.TRUE
            if step.uses:
                universal, body = _opened(manager, steps[step.uses[0]].conclusion, step.values)
            is_allowed = not universal and _by_truth_table(manager, [body], said(supposition))
            return is_allowed and said(result) == conclusion
        case Rule.CONDITIONAL:
            condition, then, otherwise = manager.arguments(sides[0])
            ways = [(then, condition), (otherwise, manager.negate(condition))]
            return manager.kind(sides[0]) == kinds.ITE and any(
                conclusion == manager.equal(sides[0], branch)
                and _by_truth_table(manager, uses, needed)
                for branch, needed in ways
            )
        case Rule.EQUAL_BRANCHES:
            _, then, otherwise = manager.arguments(sides[0])
            return sides[1] == then and _differ_only_by(manager, then, otherwise, uses)
        case Rule.SWAPPED_BRANCHES:
            (condition, *ours), (other, *theirs) = map(manager.arguments, sides)
            negation = manager.negate(other)
            return ours == theirs[::-1] and _differ_only_by(manager, condition, negation, uses)
        case Rule.SHARED_FUNCTION:
            condition, then, otherwise = manager.arguments(sides[0])
            pairs = zip(manager.arguments(then), manager.arguments(otherwise), strict=True)
            inner = [x if x == y else manager.make(kinds.ITE, [condition, x, y]) for x, y in pairs]
            same = manager.head(then) == manager.head(otherwise)
            return same and sides[1] == manager.rebuild(then, inner)
        case Rule.SEPARATION:
            one, other = (manager.apply(ATOM, [side]) for side in sides)
            return denied and uses in ([one, manager.negate(other)], [manager.negate(one), other])
        case Rule.SUBSTITUTION:
            known = steps[step.uses[0]].conclusion
            return known & 1 == denied and _differ_only_by(manager, atom, known >> 1, uses[1:])
        case Rule.CHAIN:
            term = sides[0]
            for link in step.links:
                assert set(link.reasons) <= set(step.uses)
                reasons = [said(reason) for reason in link.reasons]
                assert _differ_only_by(manager, term, link.term, reasons)
                assert link.by_congruence or {*manager.arguments(reasons[0])} == {term, link.term}
                term = link.term
            return conclusion == manager.equal(sides[0], term)
    return False


def _adds_up(manager, meaning, rows, total):
    """Whether the total is the very sum of the rows, and is strict just if one of them is."""
    *differences, whole = [operation(manager, "-", manager.arguments(x)) for x in [*rows, total]]
    added = reduce(lambda *pair: operation(manager, "+", list(pair)), differences)
    signs = [sign_of(manager, row) for row in rows]
    return sign_of(manager, total) == max(signs, key=["", "<=", "<"].index) and not z3_satisfiable(
        manager, [meaning, manager.negate(manager.equal(added, whole))]
    )


def _opened(manager, literal, values):
    """Whether the literal speaks of all values or only of some, and what it says of these."""
    formula, denied = literal >> 1, literal & 1
    if (binder := binder_of(manager, formula)) is None:
        reads = [manager.apply(SELECT, [array, *values]) for array in manager.arguments(formula)]
        return not denied, _formula(manager, 2 * manager.equal(*reads) + denied)
    body = instantiate(manager, formula, list(values))
    return binder.is_universal != denied, _formula(manager, 2 * body + denied)


def _is_pair_of_distinct(manager, literal, formula):
    sides = manager.arguments(literal >> 1)
    if manager.kind(formula) != kinds.DISTINCT or manager.kind(literal >> 1) != kinds.EQUAL:
        return False
    members = manager.arguments(formula)
    return literal & 1 and all(members.count(side) >= sides.count(side) for side in sides)


def _is_list_axiom(manager, formula, uses):
    instances = [([], manager.apply(ATOM, [manager.apply(NIL, [])]))]
    for term in manager.subterms([formula]):
        if manager.is_formula(term):
            continue
        car, cdr = manager.apply(CAR, [term]), manager.apply(CDR, [term])
        not_atom = manager.negate(manager.apply(ATOM, [term]))
        instances.append(([not_atom], manager.equal(manager.apply(CONS, [car, cdr]), term)))
        if manager.head(term) == CONS:
            first, rest = manager.arguments(term)
            instances += [([], manager.equal(car, first)), ([], manager.equal(cdr, rest))]
            instances.append(([], not_atom))
    return (uses, formula) in instances


def _is_array_axiom(manager, formula, uses):
    read, result = manager.arguments(formula)
    write, index = manager.arguments(read)
    array, written, element = manager.arguments(write)
    same = (index, result, uses) == (written, element, [])
    apart = [manager.negate(manager.equal(written, index))]
    other = (result, uses) == (manager.apply(SELECT, [array, index]), apart)
    return (manager.head(read), manager.head(write)) == (SELECT, STORE) and (same or other)


def _differ_only_by(manager, left, right, equalities):
    """An equation may also be turned round."""
    assert all(manager.kind(equality) in (kinds.EQUAL, kinds.IFF) for equality in equalities)
    allowed = [set(manager.arguments(equality)) for equality in equalities]

    @cache
    def alike(one, other):
        if one == other or {one, other} in allowed:
            return True
        ours, theirs = manager.arguments(one), manager.arguments(other)
        if manager.head(one) != manager.head(other) or not 0 < len(ours) == len(theirs):
            return False
        turned = manager.kind(one) in (kinds.EQUAL, kinds.IFF) and all(
            map(alike, ours, theirs[::-1])
        )
        return turned or all(map(alike, ours, theirs))

    return alike(left, right)


def _by_truth_table(manager, premises, conclusion):
    """Propositional entailment. Atoms are opaque, but `a = b` is `b = a`, and `a = a` is true."""
    columns = {}
    height = 1

    def extend(atom):
        nonlocal height
        if atom not in columns:
            for other, column in columns.items():
                columns[other] = column | column << height
            columns[atom] = (1 << height) - 1
            height *= 2

    def pairs(formula):
        return [frozenset(pair) for pair in combinations(manager.arguments(formula), 2)]

    formulas, stack = set(), [*premises, conclusion]
    while stack:
        formulas.add(formula := stack.pop())
        if manager.kind(formula) in (kinds.EQUAL, kinds.DISTINCT):
            for pair in pairs(formula):
                extend(pair)
        elif manager.kind(formula) == kinds.APPLY:
            extend(formula)
        else:
            stack += manager.arguments(formula)
        assert len(columns) <= 26
    true = (1 << height) - 1
    columns |= {atom: true for atom in columns if isinstance(atom, frozenset) and len(atom) == 1}

    for formula in sorted(formulas):
        parts = [columns.get(part) for part in manager.arguments(formula)]
        match manager.kind(formula):
            case kinds.TRUTH:
                columns[formula] = true if formula == kinds.TRUE else 0
            case kinds.EQUAL:
                columns[formula] = columns[pairs(formula)[0]]
            case kinds.DISTINCT:
                columns[formula] = true ^ reduce(or_, map(columns.get, pairs(formula)), 0)
            case kinds.NOT:
                columns[formula] = true ^ parts[0]
            case kinds.AND:
                columns[formula] = reduce(and_, parts, true)
            case kinds.OR:
                columns[formula] = reduce(or_, parts, 0)
            case kinds.IMPLIES:
                columns[formula] = (true ^ parts[0]) | parts[1]
            case kinds.IFF:
                columns[formula] = true ^ parts[0] ^ parts[1]
    return reduce(and_, map(columns.get, premises), true) & ~columns[conclusion] == 0
