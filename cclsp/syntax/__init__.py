"""Private. From .eq text to statements with spans, plus errors; and the formatter."""
