"""Private. Syntax errors: their common causes, each with its message and its fix."""
