"""A numba type that holds one number for each of LANES trajectories, with ordinary arithmetic.

Ordinary loops would be slow. numba calls sin, cos and log one value at a time, and LLVM vectorises
a loop only if many fragile conditions hold. Here each operator is one LLVM vector instruction, so a
step is always vectorised and still reads as a formula. LLVM maps it to whatever the CPU has (AVX,
NEON, SVE). Nothing is specific to one architecture.

A scalar that meets a `Lanes` value takes that value's type, so float32 stays float32.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    register_jitable,
    register_model,
    type_callable,
)

from ...base.numba_settings import cpu_features

# A tile fills two vector registers. With one, the CPU waits for results; with more, it runs out of
# registers. No result depends on the width.
LANES = 32 if "+avx512f" in cpu_features() else 16

Lanes: TypeAlias = Any  # exists only in compiled code, where mypy cannot follow

inlined = register_jitable(forceinline=True, error_model="numpy")
separate = register_jitable(forceinline=False, error_model="numpy", _nrt=False)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, LANES))


def _as_vector(context: Any, builder: Any, value: Any, given: Any, lanes: _LanesType) -> Any:
    if given == lanes:
        return value
    empty = ir.Constant(context.get_value_type(lanes), None)
    scalar = context.cast(builder, value, given, lanes.dtype)
    first = builder.insert_element(empty, scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.VectorType(ir.IntType(32), LANES)(None))


def _define(
    operations: list[Any], real: str | None, signed: str | None, unsigned: str | None
) -> None:
    """Teach numba a binary operator, given its LLVM instruction for each kind of number."""

    def infer(left: Any, right: Any) -> _LanesType | None:
        lanes = {side for side in (left, right) if isinstance(side, _LanesType)}
        return lanes.pop() if len(lanes) == 1 else None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = signature.return_type
        left, right = (
            _as_vector(context, builder, value, given, lanes)
            for value, given in zip(values, signature.args, strict=True)
        )
        if isinstance(lanes.dtype, types.Float):
            # "contract" allows fused multiply-adds and nothing else of fast-math.
            return getattr(builder, str(real))(left, right, flags=["contract"])
        return getattr(builder, str(signed if lanes.dtype.signed else unsigned))(left, right)

    for operation in operations:
        type_callable(operation)(lambda _: infer)
        lower_builtin(operation, _LanesType, _LanesType)(emit)
        lower_builtin(operation, _LanesType, types.Number)(emit)
        lower_builtin(operation, types.Number, _LanesType)(emit)


_define([operator.add, operator.iadd], "fadd", "add", "add")
_define([operator.sub, operator.isub], "fsub", "sub", "sub")
_define([operator.mul, operator.imul], "fmul", "mul", "mul")
_define([operator.xor, operator.ixor], None, "xor", "xor")
_define([operator.and_], None, "and_", "and_")
_define([operator.or_], None, "or_", "or_")
_define([operator.lshift], None, "shl", "shl")
_define([operator.rshift], None, "ashr", "lshr")


def _elementwise(name: str) -> Callable[[Lanes], Lanes]:
    @intrinsic
    def function(_: Any, lanes: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            vector = values[0].type
            symbol = f"llvm.{name}.v{LANES}f{lanes.dtype.bitwidth}"
            prototype = ir.FunctionType(vector, [vector])
            return builder.call(
                cgutils.get_or_insert_function(builder.module, prototype, symbol), values
            )

        return lanes(lanes), emit

    return function


sqrt = _elementwise("sqrt")
nearest_integer = _elementwise("rint")


@intrinsic
def full(_: Any, scalar: Any) -> Any:
    """`scalar` in every lane."""
    lanes = _LanesType(scalar)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_vector(context, builder, values[0], scalar, lanes)

    return lanes(scalar), emit


def _cast(lanes: Any, dtype: Any, instruction: str) -> Any:
    target = _LanesType(dtype.instance_type)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(values[0], context.get_value_type(target))

    return target(lanes, dtype), emit


@intrinsic
def convert(_: Any, lanes: Any, dtype: Any) -> Any:
    """The same values as floats of `dtype`, from signed integers or the other float type."""
    if isinstance(lanes.dtype, types.Integer):
        return _cast(lanes, dtype, "sitofp")
    return _cast(lanes, dtype, "fpext" if lanes.dtype == types.float32 else "fptrunc")


@intrinsic
def reinterpret(_: Any, lanes: Any, dtype: Any) -> Any:
    """The same bits, read as `dtype`."""
    return _cast(lanes, dtype, "bitcast")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, index = signature.args[:2]
    data = context.make_array(array)(context, builder, values[0]).data
    row = context.cast(builder, values[1], index, types.intp)
    vector = context.get_value_type(_LanesType(array.dtype))
    return builder.bitcast(
        builder.gep(data, [builder.mul(row, row.type(LANES))]), vector.as_pointer()
    )


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """Row `row` of a contiguous array whose last axis has LANES entries. Bounds are not checked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _LanesType(array.dtype)(array, row), emit


@intrinsic
def store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """The reverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.void(array, row, lanes), emit


@intrinsic
def keep_separate(_: Any) -> Any:
    """Stop LLVM from inlining the caller. A loop in its own function gets all the registers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.function.attributes.add("noinline")

    return types.void(), emit
