"""Checks on what callers pass. Every error is a ValueError that names the argument."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.limits import CHIRALITY, MASS, THEORY_ARGUMENT
from ..theory.names import complaint

_RANGES = {"mass": (0, MASS), "chirality": (-CHIRALITY, CHIRALITY)}


def numbers(name: str, value: ArrayLike, least: float = 0, most: float = THEORY_ARGUMENT) -> Floats:
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "iufO" or value is None:
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be real numbers, got {reprlib.repr(value)}") from None
    outside = ~((least <= array) & (array <= most))
    if outside.any():
        raise ValueError(f"{name} must be from {least:g} to {most:g}, got {array[outside][0]:g}")
    return array + 0.0  # turns -0.0 into 0.0


def number(name: str, value: Any, least: float = 0, most: float = THEORY_ARGUMENT) -> float:
    array = numbers(name, value, least, most)
    if np.ndim(array):
        raise ValueError(f"{name} must be a single number, got {reprlib.repr(value)}")
    return float(array)


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    if not number(name, value, -np.inf, np.inf).is_integer() or not least <= int(value) <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most:g}, got {value}")
    return int(value)


def sequence(name: str, value: ArrayLike, most: float, longest: int) -> tuple[float, ...]:
    array = np.atleast_1d(numbers(name, value, most=most))
    if array.ndim > 1 or len(array) > longest:
        raise ValueError(f"{name} must be a list of at most {longest} numbers, got {array.shape}")
    return tuple(array.tolist())


def theory_name(theory: str) -> str:
    if problem := complaint(theory):
        raise ValueError(f"theory = {theory!r}: {problem}")
    return theory


def broadcasting(**arrays: ArrayLike) -> list[Floats]:
    """Check each argument with `numbers`, and check that their shapes broadcast together."""
    checked = {name: numbers(name, value, *_RANGES.get(name, ())) for name, value in arrays.items()}
    try:
        np.broadcast_shapes(*(array.shape for array in checked.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in checked.items() if array.ndim)
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None
    return list(checked.values())
