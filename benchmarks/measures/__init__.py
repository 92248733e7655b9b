"""What `python -m benchmarks` can measure."""
