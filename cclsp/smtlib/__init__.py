"""Private. SMT-LIB 2.6 in and out."""
