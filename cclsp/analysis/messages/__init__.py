"""Putting verdicts and their causes into words."""
