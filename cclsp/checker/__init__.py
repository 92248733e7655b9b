"""Private. Checks proofs and models. It trusts the parsed formulas and nothing of the solver."""
