"""Stage 2: from the angles of a tracker to a continuous heading."""
