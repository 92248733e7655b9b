"""Proofs that a person would write: finding one, and rendering it."""
