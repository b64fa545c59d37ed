"""A scheme that is exact for (θ, ω) and stable for any step. `Scheme` explains these constants."""

import math

ORDER = 2
STABILITY = math.inf
LENGTHENS_STEPS = True
