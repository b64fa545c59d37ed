"""Stage 5: detect the effects, and give the values with their intervals."""
