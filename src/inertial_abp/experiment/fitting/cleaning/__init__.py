"""Stage 1: cut the tracks into pieces of free motion."""
