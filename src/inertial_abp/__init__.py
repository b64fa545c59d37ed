"""The active Brownian particle with rotational inertia: simulation and theory.

Time is in units of 1/D_r and length in units of √(D_t/D_r). `beta` is I·D_r/γ and `speed` is
U/√(D_t·D_r). The names in `__all__` are the public interface; every submodule is internal.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from .api.figure import figure
    from .api.fit import fit
    from .api.simulate import simulate
    from .api.theory import (
        effective_diffusion,
        fourth_moment,
        msd,
        non_gaussian,
        orientation_correlation,
        scattering,
    )
    from .api.tracks import read_tracks

__version__ = "1.0.0"
__all__ = [
    "effective_diffusion",
    "figure",
    "fit",
    "fourth_moment",
    "msd",
    "non_gaussian",
    "orientation_correlation",
    "read_tracks",
    "scattering",
    "simulate",
]


def __getattr__(name: str) -> object:
    # Imported on first use: Snakemake and every job import this package, and most need
    # only one of numba, scipy and pandas.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = {"figure": "figure", "fit": "fit", "read_tracks": "tracks", "simulate": "simulate"}
    return getattr(_importlib.import_module(f".api.{modules.get(name, 'theory')}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
