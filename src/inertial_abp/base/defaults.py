"""Defaults that the Python interface, the command line and the workflow share."""

SCHEME = "euler-maruyama"
MAX_BIAS = 0.002
RESAMPLES = 2000
CONFIDENCE = 0.95
TOLERANCE = 0.05
CONTOURS = (0.01, 0.1)  # errors that the validity map and the boundary show beside the tolerance
THEORIES = ("overdamped", "first_order", "resummed", "hermite_2", "exact")
