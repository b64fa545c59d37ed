"""A user's matplotlib style: find it, check it, and fit it onto our own."""

import codecs
import difflib
import re
import warnings
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.font_manager import FontProperties, findfont, get_font

from .style import DPI, OUR_STYLE, journal_style

_SMALLEST_FONT = 6  # points; journals refuse less
_BEFORE_COMMENT = re.compile(r'(?:[^#"]|"[^"]*")*')
# A style must not change these: the figure would lose its exact width, or our layout.
_FIXED = {
    "savefig.bbox": "standard",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,  # each figure turns its own layout on
}
_MATPLOTLIB_DEFAULTS = """\
font.family: sans-serif
font.size: 10
axes.titlesize: large
legend.fontsize: medium
legend.frameon: True
lines.linewidth: 1.5
lines.markersize: 6
lines.markeredgewidth: 1
"""


def read_style(name: str) -> str:
    """The checked text of a built-in style or a style file. A ValueError says what is wrong."""
    if name == "default":  # matplotlib knows this name, but has no file for it
        return _MATPLOTLIB_DEFAULTS
    library = Path(matplotlib.get_data_path(), "stylelib")
    built_in = {file.stem: file for file in library.glob("[!_]*.mplstyle")}
    try:
        path = built_in.get(name) or Path(name).expanduser()
        raw = path.read_bytes()
    except (FileNotFoundError, RuntimeError):
        close = difflib.get_close_matches(name, built_in, n=1, cutoff=0.75)
        hint = f"did you mean {close[0]}?" if close else f"a relative path starts in {Path.cwd()}"
        raise ValueError(f"there is no such file, and no such built-in style; {hint}") from None
    except OSError as error:
        raise ValueError(f"cannot read it: {error.strerror}") from None
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = raw.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    _parse(text)
    return text


def style_settings(text: str) -> dict[str, Any]:
    """The matplotlib settings to apply on top of ours: those of `text`, and what follows from them.

    For example, a style that only sets `font.size` also gets smaller titles and legends.
    """
    given = _parse(text)
    size = given.get("font.size", OUR_STYLE["font.size"])
    share = OUR_STYLE["legend.fontsize"] / OUR_STYLE["font.size"]
    implied = {"axes.titlesize": size, "legend.fontsize": readable(share * size)}
    if "font.family" in given:
        given["font.family"], font = _installed_fonts(given)
        if font != OUR_STYLE["font.family"] and "mathtext.fontset" not in given:
            implied |= _formulas_in(font)
    if given.get("lines.markeredgewidth") == 0:  # as in seaborn's styles; it hides open symbols
        del given["lines.markeredgewidth"]
    if given.get("savefig.dpi") == "figure":
        given["savefig.dpi"] = given.get("figure.dpi", DPI)
    return implied | given | _FIXED


def readable(size: float) -> float:
    """A reduced font size, raised to the smallest that journals accept."""
    return max(size, _SMALLEST_FONT)


def _parse(text: str) -> dict[str, Any]:
    """Matplotlib's own reader would skip a bad line, and draw the figure without it."""
    settings: dict[str, Any] = {}
    for number, line in enumerate(text.splitlines(), 1):
        try:
            settings |= _parse_line(line)
        except ValueError as error:
            reason = " ".join(str(error).split())
            raise ValueError(f"line {number} ({line.strip()}): {reason}") from None
    return settings


def _parse_line(line: str) -> dict[str, Any]:
    content = _BEFORE_COMMENT.findall(line)[0]
    comment = line[len(content) :]
    if comment.startswith('"'):
        raise ValueError("a quote is not closed")
    if not content.strip():
        return {}
    key, colon, value = (part.strip() for part in content.partition(":"))
    if not colon:
        raise ValueError("write a setting with a colon, such as font.size: 8")
    if key not in matplotlib.rcParams:
        close = difflib.get_close_matches(key, matplotlib.rcParams, n=1)
        hint = f"; did you mean {close[0]}?" if close else ""
        raise ValueError(f"matplotlib has no setting {key}{hint}")
    if comment and not value and "color" in key:
        raise ValueError('a # starts a comment; put the colour in quotes, such as "#0072B2"')
    if value.startswith('"') and value.endswith('"'):
        value = value[1:-1]
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # its answer to a key such as `backend`
        warnings.simplefilter("ignore", DeprecationWarning)
        try:
            with matplotlib.style.context({key: value}):
                parsed = matplotlib.rcParams[key]
        except UserWarning:
            raise ValueError(f"a style cannot set {key}; delete this line") from None
    if key == "text.usetex" and parsed:
        raise ValueError("the labels are not written for LaTeX; delete this line")
    return {key: parsed}


def _installed_fonts(given: dict[str, Any]) -> tuple[list[str], str]:
    """Those of the style's font families that are installed, and the name of the first font."""
    found = {}
    with journal_style(given):
        for family in given["font.family"]:
            try:
                file = findfont(FontProperties(family=[family]), fallback_to_default=False)
            except ValueError:
                continue
            found[family] = get_font(file).family_name
    if not found:
        fallback = "DejaVu Sans"  # comes with matplotlib
        asked = [name for one in given["font.family"] for name in given.get(f"font.{one}", [one])]
        warnings.warn(
            f"the style's font ({', '.join(asked)}) is not installed, so {fallback} is used.",
            stacklevel=1,
        )
        return [fallback], fallback
    return list(found), next(iter(found.values()))


def _formulas_in(font: str) -> dict[str, Any]:
    """The settings that write formulas in this font too. Symbols that it lacks come from STIX."""
    pattern = re.sub(r"[-:,\\]", r"\\\g<0>", font)  # these have a meaning in a font pattern
    return {
        "mathtext.fontset": "custom",
        "mathtext.fallback": "stix",
        "mathtext.it": f"{pattern}:italic",
        "mathtext.bf": f"{pattern}:bold",
        "mathtext.bfit": f"{pattern}:italic:bold",
        **{f"mathtext.{shape}": pattern for shape in ("rm", "sf", "cal")},
    }
