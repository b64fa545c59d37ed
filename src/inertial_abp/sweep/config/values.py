"""Parsers for single settings. They take text or numbers, and a ValueError says what to write."""

import itertools
import re
from collections.abc import Callable
from decimal import Context, Decimal, InvalidOperation, localcontext
from typing import Any, TypeVar

from ...base.limits import AXIS_POINTS, JOBS, SEED, TIME, TIMES
from ...theory.names import complaint

T = TypeVar("T", int, float, str)
COMMA_HINT = "write decimals with a point, no thousands separator, and lists as [0.25, 0.5]"


def _decimal(value: object) -> Decimal:
    if isinstance(value, list | dict):
        raise ValueError("give a single number")
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if "," in text or re.match(r"-?0\d", text):  # 0,05 in a list arrives as 0 and 05
        raise ValueError(f"{text} is not a number; {COMMA_HINT}")
    try:
        parsed = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"{text!r} is not a number; write one like 0.25 or 1e-3") from None
    if not parsed.is_finite():
        raise ValueError(f"{text} is not a finite number; give one")
    return parsed


def number(least: float, most: float) -> Callable[[object], float]:
    def parse(value: object) -> float:
        parsed = float(_decimal(value)) + 0.0  # turns -0.0 into 0.0
        if not least <= parsed <= most:
            raise ValueError(f"{value} is out of range; give a number from {least:g} to {most:g}")
        return parsed

    return parse


def whole_number(least: int, most: int) -> Callable[[object], int]:
    def parse(value: object) -> int:
        if re.fullmatch(r"\d{1,3}\.000", str(value)):
            raise ValueError(f"{value} can be read in two ways; write it without the point")
        parsed = _decimal(value)
        if not least <= parsed <= most or parsed != int(parsed):
            raise ValueError(f"{value} is not a whole number from {least} to {most:g}; give one")
        return int(parsed)

    return parse


def _is_off(value: object) -> bool:
    return str(value).lower() in ("off", "none", "false")  # YAML reads a bare off as false


def name_or_off(value: object) -> str | None:
    if _is_off(value):
        return None
    if not isinstance(value, str) or not value:
        raise ValueError("give one path or name, or off")
    return value


def whole_number_or_off(least: int, most: int) -> Callable[[object], int | None]:
    def parse(value: object) -> int | None:
        if _is_off(value):
            return None
        try:
            return whole_number(least, most)(value)
        except ValueError as error:
            raise ValueError(f"{error}, or off") from None

    return parse


def number_or_auto(least: float, most: float) -> Callable[[object], object]:
    def parse(value: object) -> object:
        try:
            return "auto" if str(value).lower() == "auto" else number(least, most)(value)
        except ValueError as error:
            raise ValueError(f"{error}, or auto") from None

    return parse


def one_of(*choices: str) -> Callable[[object], object]:
    def parse(value: object) -> object:
        if str(value).lower() not in choices:
            raise ValueError(f"write {' or '.join(choices)}")
        return str(value).lower()

    return parse


def axis(least: float, most: float, longest: int = AXIS_POINTS) -> Callable[[object], list[float]]:
    """A number, a list or a range. It is sorted, so that its order changes nothing."""

    def parse(value: object) -> list[float]:
        if isinstance(value, dict):
            spaced = _even_range if "step" in value else _logarithmic_range
            value = spaced(value, number(least, most), longest)
        return sorted(_distinct(value, number(least, most), longest))

    return parse


def times(value: object) -> list[float]:
    parsed = axis(0, TIME[1], TIMES)(value)
    if next((t for t in parsed if t > 0), 0) < TIME[0]:
        raise ValueError(f"give a time after 0, and none between 0 and {TIME[0]:g}")
    return parsed


def seeds(value: object) -> list[int]:
    seed = whole_number(0, SEED)
    if isinstance(value, dict):
        first, last = _range_ends(value, seed, "{from: 1, to: 100}")
        value = list(range(first, min(last, first + JOBS) + 1))
    return sorted(_distinct(value, seed, JOBS))


def theories(value: object) -> list[str]:
    def theory(name: object) -> str:
        if problem := complaint(str(name).lower()):
            raise ValueError(f"{name}: {problem}")
        return str(name).lower()

    return _distinct(value, theory, 100)


def _distinct(value: object, parse: Callable[[object], T], longest: int) -> list[T]:
    items = list(value) if isinstance(value, list | tuple) else [value]
    if not items or value in ("", None):
        raise ValueError("it is empty; give at least one value")
    if len(items) > longest:
        raise ValueError(f"it has more than the limit of {longest} values; give fewer")
    parsed = [parse(item) for item in items]
    for first, second in itertools.pairwise(sorted(parsed)):
        if first == second:
            hint = "" if isinstance(first, str) else f" ({COMMA_HINT})"
            raise ValueError(f"{first} occurs twice; give each value once{hint}")
    return parsed


def _range_ends(value: dict[Any, Any], parse: Callable[[object], T], example: str) -> tuple[T, T]:
    if set(value) != set(re.findall(r"(\w+):", example)):
        raise ValueError(f"write a range with exactly these keys: {example}")
    start, end = parse(value["from"]), parse(value["to"])
    if start > end:
        raise ValueError("the range is reversed; swap from and to")
    return start, end


def _even_range(
    value: dict[Any, Any], parse: Callable[[object], float], longest: int
) -> list[float]:
    start, end = map(_decimal, _range_ends(value, parse, "{from: 0, to: 10, step: 0.1}"))
    step = _decimal(value["step"])
    if not 1e-300 < step < 1e300:
        raise ValueError("give a step above 0")
    # In decimal, so that three steps of 0.1 give exactly the same number as a typed 0.3.
    with localcontext(Context(prec=40)):
        steps = (end - start) / step + Decimal("1e-9")  # so that thirds, typed in full, reach `to`
        last = int(min(steps, Decimal(longest)))
        return [float(start + index * step) for index in range(last + 1)]


def _logarithmic_range(
    value: dict[Any, Any], parse: Callable[[object], float], longest: int
) -> list[float]:
    start, end = _range_ends(value, parse, "{from: 0.01, to: 10, points: 7}")
    points = whole_number(1, longest)(value["points"])
    if start <= 0 <= end:
        raise ValueError(
            "a logarithmic range cannot reach 0; keep to one side of it, or give step for points"
        )
    if (points == 1) != (start == end):
        raise ValueError("give 1 point if from equals to, and at least 2 if it does not")
    # In decimal, so that a range meets 0.01 exactly and is the same on every machine.
    with localcontext(Context(prec=40)):
        ratio = (_decimal(end) / _decimal(start)) ** (Decimal(1) / max(points - 1, 1))
        return [float(_decimal(start) * ratio**index) for index in range(points)]


def squared(value: float) -> float:
    """In decimal, so that 0.1 gives exactly the same β as a typed 0.01."""
    return float(Context(prec=40).power(Decimal(repr(value)), 2))
