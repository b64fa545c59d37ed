"""How large each theory's error is, and for how long it holds."""
