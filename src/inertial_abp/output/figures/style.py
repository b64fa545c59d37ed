"""The look that all figures share, and saving them reproducibly."""

import math
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from ..atomic import atomic_file

PAGE_WIDTH, COLUMN_WIDTH = 7.0, 3.4  # inches, as in the Physical Review journals
TIME_LABEL = r"$\bar t = D_\mathrm{r}\,t$"
SPEED_LABEL = r"$\bar U = U/\sqrt{D_\mathrm{t}D_\mathrm{r}}$"
MARKERS = "os^Dv<>p"
LINE_STYLES = ["-", "--", "-.", ":"]
_OKABE_ITO = ["#000000", "#0072B2", "#009E73", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9"]

_HELD = {"speed": r"speed $\bar U", "mass": r"mass $\mu", "chirality": r"chirality $\Omega"}
_DPI = 300
_STYLE = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.6,
    "lines.markeredgewidth": 0.7,
    "figure.constrained_layout.use": True,
    "savefig.dpi": _DPI,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


def journal_style() -> AbstractContextManager[None]:
    return matplotlib.style.context(["default", _STYLE])


def save(figure: Figure, *paths: Path, creator: str = "") -> None:
    """The figure is laid out once for all files: that is most of the work."""
    figure.set_dpi(_DPI)
    FigureCanvasAgg(figure)  # the PNG then reuses the texts that the layout measured
    _merge_minor_ticks(figure)
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    with matplotlib.rc_context({"figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
        for path in paths:
            kind = path.suffix.removeprefix(".").lower()
            undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind, {})
            signed = {"Creator": creator} if creator else {}
            with atomic_file(path) as file:
                figure.savefig(file, format=kind, metadata=undated | signed)


def _merge_minor_ticks(figure: Figure) -> None:
    """Draw an axis's unlabelled ticks as one line of markers, which is far quicker."""
    merged = []
    for axes in figure.findobj(Axes):
        for axis in axes.xaxis, axes.yaxis:
            low, high = sorted(axis.get_view_interval())
            places = [at for at in axis.get_minorticklocs() if low <= at <= high]
            if places and not any(axis.get_minor_formatter().format_ticks(places)):
                along, across = places, [0] * len(places)
                marks = Line2D(*((along, across) if axis is axes.xaxis else (across, along)))
                marks.update_from(axis.get_minor_ticks(1)[0].tick1line)
                marks.set(zorder=axis.get_zorder(), in_layout=False)
                axes.add_artist(marks).set_clip_on(False)
                merged.append(axis)
    for axis in merged:  # only now, since shared axes have one locator
        axis.set_minor_locator(NullLocator())


def colours(count: int) -> Sequence[Any]:
    """Safe for colour-blind readers."""
    if count <= len(_OKABE_ITO):
        return _OKABE_ITO[:count]
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.9, count)))


def panels(
    count: int, height: float, margin: float = 0.5, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A grid of `count` panels, `height` inches a row, with `margin` inches for a legend."""
    columns = min(count, 2 if count == 4 else 3)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(PAGE_WIDTH if count > 1 else 4.6, rows * height + margin))
    axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def title(axes: Axes, index: int, text: str = "") -> None:
    letter = chr(ord("a") + index) if index < 26 else index + 1
    axes.set_title(f"({letter}) {text}", loc="left")


def percent(fraction: float) -> str:
    return (f"{100 * fraction:.8f}".rstrip("0").rstrip(".") + "%").replace("-", "−")


def number(value: float, digits: int = 6) -> str:
    """For use between dollar signs: 1000 as it is, and 1e6 as a power of ten."""
    mantissa, _, exponent = f"{float(f'{value:.{digits}g}'):g}".partition("e")
    if not exponent:
        return mantissa
    factor = {"1": "", "-1": "-"}.get(mantissa, rf"{mantissa} \times ")
    return f"{factor}10^{{{int(exponent)}}}"


def name_particle(figure: Figure, held: Mapping[str, float], caption: str = "") -> None:
    """A line above the panels, with the numbers that the figure holds fixed."""
    named = [f"{_HELD[name]} = {number(value)}$" for name, value in held.items()]
    caption = ", ".join(filter(None, [*named, caption]))
    caption = caption[:1].upper() + caption[1:]
    if caption:
        figure.suptitle(caption, fontsize="medium")


def theory_label(name: str) -> str:
    if name.startswith("hermite_"):
        return f"Hermite, $N = {name.removeprefix('hermite_')}$"
    return name.replace("_", " ")


class BetaScale:
    """Shows I·D_r/γ itself or, with `beta_definition: sqrt`, its root."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._is_root = settings["beta_definition"] == "sqrt"
        ratio = r"ID_\mathrm{r}/\gamma"
        self.label = rf"$\beta = \sqrt{{{ratio}}}$" if self._is_root else rf"$\beta = {ratio}$"

    def __call__(self, beta: Any) -> Any:
        return np.sqrt(beta) if self._is_root else beta

    def entry(self, beta: float) -> str:
        return rf"$\beta = {number(self(beta), 3)}$"
