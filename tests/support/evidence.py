"""The checker, for one proof alone."""

from cclsp.checker.clock import Clock
from cclsp.checker.premises import Premises
from cclsp.checker.proofs import ProofChecker
from cclsp.logic.evidence import Refutation


def check_proof(manager, formulas, proof):
    premises = Premises()
    premises.add(formulas)
    refutation = (
        proof if isinstance(proof, Refutation) else Refutation(proof, proof.count() - 1, [])
    )
    ProofChecker(manager, premises, refutation.proof, Clock()).check(refutation)
