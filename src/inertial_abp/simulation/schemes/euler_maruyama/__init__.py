"""Explicit Euler–Maruyama, the paper's scheme. `Scheme` explains these constants."""

ORDER = 1
STABILITY = 2
LENGTHENS_STEPS = False
