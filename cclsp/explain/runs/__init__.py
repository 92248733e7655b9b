"""Claims about runs: their verification conditions as ordinary goals, and the proofs of those."""
