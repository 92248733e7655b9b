"""Guessing invariants. Nothing here is trusted: a guess is proved as a written invariant is."""
