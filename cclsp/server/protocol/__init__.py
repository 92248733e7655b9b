"""Private. LSP's messages, positions and capabilities, on top of pygls."""
