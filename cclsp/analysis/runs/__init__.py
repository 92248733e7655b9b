"""Claims about runs: from procedures to tasks, and from their reports to verdicts."""
