"""Value numbering: a pass before the search, in which theories rewrite terms."""
