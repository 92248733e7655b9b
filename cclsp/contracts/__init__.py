"""Verifying contracts and loops: proofs by invariants, and failing runs by unrolling."""
