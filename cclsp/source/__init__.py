"""Private. Places in a text, and what can be said about them."""
