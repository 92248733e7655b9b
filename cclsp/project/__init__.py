"""Private. A project on disk: its settings, and the .eq files that belong to it."""
