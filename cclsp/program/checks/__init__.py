"""Private. The checks of statements that parse: their names, sorts, cycles and paths."""
