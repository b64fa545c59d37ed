"""How far each theory errs, and for how long it holds."""
