"""Private. Congruence closure inside a CDCL search. No text, no positions, no I/O."""
