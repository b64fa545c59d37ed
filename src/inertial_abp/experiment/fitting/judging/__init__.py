"""Stage 6: hold the fitted model against the tracks, and grade it."""
