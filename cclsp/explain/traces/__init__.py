"""The textbook procedure, run and rendered step by step."""
