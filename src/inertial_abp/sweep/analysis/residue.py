"""Rounding residues: values such as −1.1e-16, in the middle of a computed range, that mean 0."""

from collections.abc import Collection

_RESIDUE = 1e-12  # relative to the largest value, or to 1 if that is larger


def without_residue(values: Collection[float]) -> list[float]:
    """Only figures use this. Simulations and tables keep the value as it was given."""
    least = _RESIDUE * max([1, *map(abs, values)])
    return [value if abs(value) >= least else 0.0 for value in values]
