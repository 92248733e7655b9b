"""Private. Signs that are well formed here, and mean something else in other tools."""
