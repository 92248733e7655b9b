"""Hints about the assumptions that no proof uses. They can all go at once."""

from cclsp.analysis.findings import Findings
from cclsp.analysis.verdicts import Status
from cclsp.logic import step_limits
from cclsp.logic.budget import Budget
from cclsp.logic.numbers import INTEGERS, meaning_named
from cclsp.program.model import Assumption, Block
from cclsp.prover.obligations import assumptions_in_scope
from cclsp.prover.results import Result
from cclsp.prover.service import Prover
from cclsp.solver.engine import Answer
from cclsp.source.diagnostics import UNUSED_ASSUMPTION, Diagnostic

_UNUSED = "No proof uses this assumption."
_DOUBTED = f"{_UNUSED}\nOthers may be needless too: not every proof could be shown to be minimal."


def unused_assumptions(findings: Findings, prover: Prover, budget: Budget) -> list[Diagnostic]:
    """The hints for unused assumptions. In a small file, a claim uses its minimal core.

    In a large one it uses what its proof did, unless it has quantifiers: see `Result.premises`.
    """
    program = findings.program
    judged = _judged_blocks(findings)
    is_small = len(program.assumptions) * len(program.claims) <= step_limits.SMALL_FILE
    used: set[Assumption] = set()
    doubted: set[Block] = set()
    seen: dict[object, set[int]] = {}  # by proof: the steps whose premises are in `used`
    for block in program.blocks:
        if not any(each in judged and each.assumptions for each in block.scope()):
            continue
        for claim in block.claims:
            if claim.is_about_runs:  # Its many proofs are not looked into.
                used.update(assumptions_in_scope(block))
                continue
            obligation = findings.obligations[claim.index]
            result = findings.results[obligation]
            assert isinstance(result, Result)
            if budget.expired():
                return []
            if is_small or program.names.has_quantifiers():
                core = prover.core(obligation, budget.at_most(steps=step_limits.DETAIL), result)
                used.update(assumptions_in_scope(block) if core is None else core.assumptions)
                doubted.update(block.scope() if core and not core.minimal else [])
            else:
                proof = result.refutation and result.refutation.proof
                used.update(prover.used(block, result, seen.setdefault(proof, set())))
    used.update(_keeping_signs_free(findings))
    return [
        Diagnostic(
            UNUSED_ASSUMPTION, _DOUBTED if each.block in doubted else _UNUSED, each.statement_span
        )
        for each in program.assumptions
        if each not in used and each.block in judged
    ]


def _keeping_signs_free(findings: Findings) -> list[Assumption]:
    """The meanings without which the integers would be asked about some assumptions."""
    manager, signs, found = findings.program.manager, findings.signs, []
    for block in findings.program.blocks:
        if block.meaning not in ("", INTEGERS) and signs.assumed(block) - signs.own(block):
            found += [x for x in assumptions_in_scope(block) if meaning_named(manager, x.formula)]
    return found


def _judged_blocks(findings: Findings) -> set[Block]:
    """The blocks whose assumptions some claim sees, and where all that see them are proved."""
    asking: set[Block | None] = set()
    spoilt: set[Block | None] = set()
    for block in reversed(findings.program.blocks):
        verdicts = [findings.verdicts[claim.index] for claim in block.claims]
        if verdicts or block in asking:
            asking |= {block, block.parent}
        if (
            block in spoilt
            or block.incomplete
            or not (findings.is_consistent(block) is Answer.SAT or findings.is_open(block))
            or any(each.status is not Status.HOLDS or each.satisfiable for each in verdicts)
        ):
            spoilt |= {block, block.parent}
    return {block for block in asking - spoilt if block is not None}
