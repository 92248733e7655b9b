"""Random inputs, many with a second opinion on what they mean."""
