"""Stage 5: what is detected, and the values with their intervals."""
