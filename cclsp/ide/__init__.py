"""Private. What an editor asks about a document, in offsets and plain data."""
