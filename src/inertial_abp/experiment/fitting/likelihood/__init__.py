"""Stage 3: how well given parameters predict each step and each turn."""
