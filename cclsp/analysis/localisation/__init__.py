"""Fault localisation: why two computations that should agree do not."""
