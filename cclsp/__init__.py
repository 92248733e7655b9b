"""cclsp: a checker for equality, uninterpreted functions and lists."""
