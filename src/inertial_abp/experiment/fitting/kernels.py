"""Compiled functions that are called thousands of times a fit, on small arrays."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from numba.extending import register_jitable

from ...base.jit import compiled

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

jitable = register_jitable(error_model="numpy", fastmath={"contract", "reassoc"})


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """As `jit.compiled`, but without looking up the types at each call, which costs 0.1 ms."""
    machine_code: Any = None

    @wraps(function)
    def call(*arguments: Arguments.args, **_: Arguments.kwargs) -> Result:
        nonlocal machine_code
        if machine_code:
            with suppress(TypeError):  # The argument types differ from those of the last call.
                return machine_code(*arguments)
        machine_code = compiled(function, *arguments)
        return machine_code(*arguments)

    return call
