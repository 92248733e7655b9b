"""The checker's own reading of each theory: rules for its lemmas, and a test of models."""
