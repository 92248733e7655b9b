"""Two rewritings of a routine's loops, rotation and unrolling. They are trusted, as lowering is."""

from cclsp.contracts.lowering import NOWHERE, Code, end_of_loop
from cclsp.logic.budget import Budget
from cclsp.logic.routines import CLAIMS, Instruction, Op
from cclsp.logic.terms import TermManager


def rotated(manager: TermManager, code: Code) -> Code:
    """The same runs with no claims, and with each loop's first test moved to the end of a round.

    `loop { P; Q }` is `P; loop { Q; P }`, where P is as much as leads up to that test.
    """
    code = tuple(each for each in code if each.op not in CLAIMS)
    for head in reversed([at for at, each in enumerate(code) if each.op is Op.HEAD]):
        back = end_of_loop(code, head)
        body = code[head + 1 : back]
        split = _after_first_test(body)
        first, rest = body[:split], body[split:]
        # Mere copies after the test are a compiler's φ nodes: that loop is rotated already.
        is_first_idle = all(each.op is not Op.ASSIGN for each in first)
        moved = [term for each in rest if each.op is Op.ASSIGN for term in each.terms]
        if any(is_first_idle or manager.arity(term) > 0 for term in moved):
            code = (*code[:head], *first, code[head], *rest, *first, *code[back:])
    return code


def _after_first_test(body: Code) -> int:
    """The length of a body's shortest start that may leave the loop, or else of all of it.

    That start has no loop, and no jump into the rest.
    """
    inside = {each.number for each in body if each.op is Op.LABEL}
    pending: set[int] = set()
    may_leave = False
    for at, each in enumerate(body):
        if each.op is Op.HEAD:
            break
        if each.op is Op.LABEL:
            pending.discard(each.number)
        elif each.op in (Op.JUMP, Op.BRANCH) and each.number in inside:
            pending.add(each.number)
        elif each.op in (Op.JUMP, Op.BRANCH):
            may_leave = True
        if may_leave and not pending:
            return at + 1
    return len(body)


def unrolled(code: Code, rounds: int, budget: Budget) -> Code:
    """Code with no loops for the runs in which none goes round more often. May raise `TooLarge`."""
    bodies: list[list[Instruction]] = [[]]
    for each in code:
        if each.op is Op.HEAD:
            bodies.append([])
        elif each.op is Op.BACK:
            body = bodies.pop()
            budget.charge(len(body) * rounds)
            bodies[-1] += [*body * (rounds + 1), Instruction(Op.JUMP, each.step, number=NOWHERE)]
        else:
            bodies[-1].append(each)
    return tuple(bodies[0])
