"""Private. What the built-in symbols mean: `theory_solver.py` and `theory.py` say how."""
