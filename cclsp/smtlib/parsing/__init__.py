"""Private. From SMT-LIB text to sort-checked terms."""
