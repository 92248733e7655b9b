"""Failing runs and states: finding them, and showing them."""
