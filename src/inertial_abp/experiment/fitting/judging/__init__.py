"""Stage 6: compare the fitted model with the tracks, and grade the fit."""
