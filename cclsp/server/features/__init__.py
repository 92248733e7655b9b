"""Private. The handlers of an editor's requests."""
