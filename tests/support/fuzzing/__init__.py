"""What must hold of any text at all."""
