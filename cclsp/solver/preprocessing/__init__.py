"""Preprocessing. Each module says what it saves and why it is sound. None changes an answer."""
