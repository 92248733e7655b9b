"""Print seeded random problems as JSON, each with its native verdict, which Z3 has confirmed.

editors/shared/test/verdicts.test.ts puts them to the core on WebAssembly. Run it with `python -P`,
so that it finds the installed cclsp.
"""

import json
import sys
from itertools import islice
from pathlib import Path
from random import Random

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT), str(ROOT / "tests")]

import z3  # noqa: E402

from benchmarks.mutants import mutants  # noqa: E402
from cclsp.analysis.verdicts import Status  # noqa: E402
from support.generators import small_documents as small  # noqa: E402
from support.generators.kernels import as_z3_goal, kernel  # noqa: E402
from support.generators.problems import z3_satisfiable  # noqa: E402

# Quantifiers are undecidable, so each solver has a limit that is the same on every machine.
QUANTIFIER_STEPS = 100_000
Z3_EFFORT = 200_000


def hard_clauses(seed):
    """Random 3-SAT at its threshold, where a search learns, restarts and forgets."""
    random = Random(seed)
    clauses = (
        " or ".join(random.choice(["", "not "]) + f"p{n}" for n in random.sample(range(150), 3))
        for _ in range(639)
    )
    return f"expect sat ({') and ('.join(clauses)})\n"


def changed_kernel(seed):
    text = kernel(seed, as_procedures=seed % 2 == 0)
    return text if seed % 3 == 0 else next(islice(mutants(text, seed), 1)).text


def z3_on_formulas(text, analysis, claim):
    effort = Z3_EFFORT if "forall" in text or "exists" in text else 0
    assumed = [assumption.formula for assumption in analysis.assumptions(claim.block)]
    return z3_satisfiable(analysis.manager, [*assumed, small.question_of(analysis, claim)], effort)


def z3_on_kernel(text, analysis, claim):
    solver = z3.Solver()
    solver.add(z3.Not(as_z3_goal(text)))
    return {"sat": True, "unsat": False}[str(solver.check())]


FAMILIES = {
    "equality and lists": (small.random_document, 1500, z3_on_formulas),
    "arrays": (small.array_document, 700, z3_on_formulas),
    "quantifiers": (small.quantified_document, 600, z3_on_formulas),
    "kernels": (changed_kernel, 180, z3_on_kernel),
    "hard clauses": (hard_clauses, 20, z3_on_formulas),
}


def problems():
    for family, (write, count, ask_z3) in FAMILIES.items():
        for seed in small.seeds(count):
            text = write(seed)
            analysis = small.decided(text, quantifier_steps=QUANTIFIER_STEPS)
            [verdict] = analysis.verdicts
            if verdict.status in (Status.UNKNOWN, Status.UNCHECKED) or verdict.is_consistency_open:
                continue
            if (satisfiable := ask_z3(text, analysis, verdict.claim)) is not None:
                assert satisfiable == bool(verdict.satisfiable), text
                yield {"family": family, "text": text, "status": verdict.status}


if __name__ == "__main__":
    json.dump(list(problems()), sys.stdout)
