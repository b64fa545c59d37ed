"""What all figures share. Import this package before matplotlib."""

import contextlib
import os
import sys

# matplotlib refuses to load if MPLBACKEND names a backend that is not installed, as it does in a
# notebook's shell. Files need no backend, so the variable is applied only where it is valid.
if "matplotlib" not in sys.modules and (_backend := os.environ.pop("MPLBACKEND", "")):
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = _backend
    with contextlib.suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend
