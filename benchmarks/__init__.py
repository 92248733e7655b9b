"""Measures cclsp beside Z3 and Yices. Run `python -m benchmarks --help`."""
