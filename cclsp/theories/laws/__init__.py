"""Commutativity and associativity, which are built in wherever a quantified formula states them."""
