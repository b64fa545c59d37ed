"""Compiled functions that are called thousands of times a fit, on small arrays."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from numba.extending import register_jitable

from ..jit import compiled

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

jitable = register_jitable(error_model="numpy", fastmath={"contract", "reassoc"})


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile at the first call, and for its types: to look them up each time costs 0.1 ms."""
    machine_code = None

    @wraps(function)
    def call(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        nonlocal machine_code
        machine_code = machine_code or compiled(function, *arguments)
        return machine_code(*arguments)

    return call
