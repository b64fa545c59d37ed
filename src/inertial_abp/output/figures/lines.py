"""Colours, dashes and widths of lines. A theory looks the same in every figure."""

import zlib
from typing import Any

import matplotlib
from matplotlib.colors import to_hex

from ...theory.names import hermite_order
from .style import OUR_STYLE, colours

_NAMED = {
    "overdamped": ("#777777", ":"),
    "first_order": ("#0072B2", "--"),
    "resummed": ("#D55E00", "-"),
}
# For hermite_2 and up. Nine colours and seven dashes give 63 pairs, one for each order up to 64.
_COLOURS = [
    *("#009E73", "#CC79A7", "#E69F00", "#44AA99", "#56B4E9"),
    *("#882255", "#332288", "#8C510A", "#999933"),
]
_DASHES = [
    "-.",
    (0, (7, 2)),
    (0, (5, 1.5, 1, 1.5, 1, 1.5)),
    (0, (2, 3)),
    (0, (2, 1.2)),
    (0, (9, 1.5, 3, 1.5)),
    (0, (3, 1.2, 3, 1.2, 1, 1.2)),
]


def theory_line(name: str) -> dict[str, Any]:
    """The arguments of `plot`. Theories often coincide, so solid lines lie under dashed ones."""
    if name == "exact":
        return {"color": ink(), "linestyle": "-", "linewidth": line_width(1.9), "zorder": 1.9}
    if name == "hermite_1":  # the same formula under another name
        name = "resummed"
    if name in _NAMED:
        colour, dashes = _NAMED[name]
        return {"color": colour, "linestyle": dashes, "zorder": 2 if dashes == "-" else 2.1}
    order = hermite_order(name)
    # A theory that a user has added gets a look that depends only on its name.
    index = order - 2 if order else zlib.crc32(name.encode())
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _DASHES[index % len(_DASHES)],
        "zorder": 2.1,
    }


def ink() -> Any:
    """Black, or the colour of the text in a style with a dark background."""
    return matplotlib.rcParams["text.color"]


def curve_colours(count: int) -> list[Any]:
    """For curves that differ in a parameter, and not in the theory."""
    return [ink() if to_hex(colour) == "#000000" else colour for colour in colours(count)]


def line_width(ours: float) -> float:
    """A width that suits our style, scaled to the style in use."""
    return ours * (matplotlib.rcParams["lines.linewidth"] / OUR_STYLE["lines.linewidth"])


def marker_size(ours: float) -> float:
    """A size that suits our style, scaled to the style in use."""
    return ours * (matplotlib.rcParams["lines.markersize"] / OUR_STYLE["lines.markersize"])
