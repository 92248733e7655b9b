"""The one service through which a document's obligations reach the solver and the checker."""
