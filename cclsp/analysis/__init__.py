"""Private. One document's verdicts, diagnostics and classes: what both front doors call."""
