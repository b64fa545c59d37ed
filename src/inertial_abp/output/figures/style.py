"""The look that all figures share, and saving them reproducibly."""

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
DPI = 300
OUR_STYLE: dict[str, Any] = {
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
    "savefig.dpi": DPI,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


def journal_style(*on_top: dict[str, Any]) -> AbstractContextManager[None]:
    """Our style, then these matplotlib settings. The user's own matplotlibrc has no effect."""
    return matplotlib.style.context(["default", OUR_STYLE, *on_top])


def save(figure: Figure, *paths: Path, creator: str = "") -> None:
    """The figure is laid out only once for all files, because that is most of the work."""
    figure.set_dpi(DPI)
    if not isinstance(figure.canvas, FigureCanvasAgg):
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
    # `findobj` would also find the insets, but it creates every tick on its way.
    insets = [inset for axes in figure.axes for inset in axes.child_axes]
    for axes in *figure.axes, *insets:
        for axis in axes.xaxis, axes.yaxis:
            low, high = sorted(axis.get_view_interval())
            places = [at for at in axis.get_minorticklocs() if low <= at <= high]
            if not places or any(axis.get_minor_formatter().format_ticks(places)):
                continue
            tick = axis.get_minor_ticks(1)[0]
            if tick.gridline.get_visible():
                continue
            for side, model in enumerate([tick.tick1line, tick.tick2line]):
                if model.get_visible():
                    along, across = places, [side] * len(places)
                    marks = Line2D(*((along, across) if axis is axes.xaxis else (across, along)))
                    marks.update_from(model)
                    marks.set(zorder=axis.get_zorder(), in_layout=False)
                    axes.add_artist(marks).set_clip_on(False)
            merged.append(axis)
    for axis in merged:  # not in the loop above, because shared axes have one locator
        axis.set_minor_locator(NullLocator())


def colours(count: int) -> Sequence[Any]:
    """Safe for colour-blind readers."""
    if count <= len(_OKABE_ITO):
        return _OKABE_ITO[:count]
    return list(matplotlib.colormaps["viridis"](np.linspace(0, 0.9, count)))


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
    """Write a line above the panels, with the numbers that the figure holds fixed."""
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
    """β as a figure shows it: I·D_r/γ or, with `beta_definition: sqrt`, the root of that."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self.is_root = settings["beta_definition"] == "sqrt"
        ratio = r"ID_\mathrm{r}/\gamma"
        self.label = rf"$\beta = \sqrt{{{ratio}}}$" if self.is_root else rf"$\beta = {ratio}$"

    def __call__(self, beta: Any) -> Any:
        return np.sqrt(beta) if self.is_root else beta

    def entry(self, beta: float) -> str:
        return rf"$\beta = {number(self(beta), 3)}$"
