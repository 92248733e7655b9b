"""Private. Terms, formulas and the evidence for an answer. Knows nothing else."""
