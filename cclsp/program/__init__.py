"""Private. Statements given their meaning: scopes, abbreviations, symbols and terms."""
