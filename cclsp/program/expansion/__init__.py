"""Private. From checked statements to terms, with every `let` and procedure expanded."""
