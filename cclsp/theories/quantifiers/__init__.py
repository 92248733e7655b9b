"""Quantified formulas. Start at `solver.py`."""
