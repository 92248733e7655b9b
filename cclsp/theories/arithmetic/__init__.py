"""Linear arithmetic over the integers and the reals. Read `solver.py` first."""
