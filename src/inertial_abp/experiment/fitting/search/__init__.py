"""Stage 4: the best parameters, of the full model and of its simpler cases."""
