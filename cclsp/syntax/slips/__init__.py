"""Private. The common causes of syntax errors, each with its message and its fix."""
