"""Private. Reasons for people: proofs, counterexamples, suggestions, traces and pictures."""
