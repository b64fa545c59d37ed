"""What a column's name says: the quantity that it holds, its unit, and whose track it is."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

HEADS = ("x_head", "y_head")
OPTIONAL_ROLES = ("video", "ix", "iy")  # used only where the tracks need them
ROLES = ("track", "frame", "t", "x", "y", "z", "theta", *HEADS, "likelihood", *OPTIONAL_ROLES)

_PLACES = ("", "pos", "position", "coord", "coordinate", "centroid", "center", "centre", "body")
_THINGS = ("track", "particle", "trajectory", "traj", "robot", "individual", "object")
_COUNTS = ("", "id", "n", "no", "nr", "num", "number", "index", "idx")
_VIDEOS = ("video", "movie", "film", "recording", "file", "run", "trial", "experiment")
_UNWRAPPED = ("{}u", "{}unwrapped", "unwrapped{}", "{}unwrap")
_SPELLINGS = {
    "track": [*(thing + count for thing in _THINGS for count in _COUNTS), "tid"],
    "frame": [
        *(thing + count for thing in ("frame", "slice") for count in _COUNTS),
        *("frames", "imagenumber"),
    ],
    "t": ["t", "time", "times", "timestamp", "seconds", "sec", "positiont"],
    **{
        axis: [name for place in (*_PLACES, "c") for name in (axis + place, place + axis)]
        + [form.format(axis) for form in _UNWRAPPED]
        for axis in "xyz"
    },
    "theta": ["theta", "θ", "phi", "φ", "angle", "orientation", "heading", "tbody"],
    "video": [thing + count for thing in _VIDEOS for count in (*_COUNTS, "name")],
    **{role: [role.replace("_", "")] for role in (*HEADS, "likelihood", "ix", "iy")},
}
_ROLE_OF = {spelling: role for role, spellings in _SPELLINGS.items() for spelling in spellings}

_UNIT_SPELLINGS = {
    "px": "px pix pixel pixels",
    "nm": "nm",
    "µm": "μm um micron microns",
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "µs": "μs us",
    "ms": "ms msec",
    "s": "s sec secs second seconds",
    "min": "min",
    "frames": "frame frames",
    "rad": "rad radian radians",
    "deg": "° deg degree degrees",
}
_UNIT_OF = {word: unit for unit, words in _UNIT_SPELLINGS.items() for word in words.split()}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+?)(?:[ _]in)?[ _/.,]+([^ _/.,]+)")
_LAST_WORD = re.compile(r"(?:(.*?)[\W_]+)?([^\W_]+)")
_NUMBERED = (re.compile(r"(?P<stem>\D+)(?P<n>\d+)"), re.compile(r"\D*(?P<n>\d+)(?P<stem>\D+)"))


@dataclass(frozen=True)
class Meaning:
    role: str | None
    unit: str
    particle: int | str | None = None  # the 2 of x2, where each particle has columns of its own
    is_unwrapped: bool = False


def folded(name: str) -> str:
    """Without the differences of case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def words(name: str) -> set[str]:
    """Those of `nose_x`, `nose.x (mm)` and `xNose` are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return set(re.findall(r"[^\W_]+", _split_unit(folded(spaced))[0]))


def body_part(name: str) -> tuple[str, str]:
    """`nose_x (mm)` → nose, x"""
    match = _LAST_WORD.fullmatch(_split_unit(folded(name))[0])
    return (match[1] or "", match[2]) if match else ("", "")


def abridged(names: Sequence[str], most: int) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(name[:40] for name in names[:most]) + rest


def unit_in(cell: str) -> str:
    """The unit that a cell below the header names, or ""."""
    text = folded(cell)
    if (match := _BRACKETED.fullmatch(text)) and not match[1]:
        return _UNIT_OF.get(match[2], match[2])
    return _UNIT_OF.get(text, "")


def meaning(name: str) -> Meaning:
    stem, unit = _split_unit(folded(name))
    stem = re.sub(r"[\W_]", "", stem)
    if role := _ROLE_OF.get(stem):
        if stem in ("seconds", "sec"):
            unit = "s"
        role = "frame" if (role, unit) == ("t", "frames") else role
        return Meaning(role, unit, is_unwrapped=stem in [form.format(role) for form in _UNWRAPPED])
    for pattern in _NUMBERED:
        match = pattern.fullmatch(stem)
        if match and (role := _ROLE_OF.get(match["stem"], "track")) not in (
            "track",
            *OPTIONAL_ROLES,
        ):
            return Meaning(role, unit, int(match["n"]))
    return Meaning(None, unit)


def _split_unit(name: str) -> tuple[str, str]:
    if match := _BRACKETED.fullmatch(name):
        if match[2].isdigit():
            return name, ""
        return match[1], _UNIT_OF.get(match[2].strip(), match[2].strip())
    if (match := _SUFFIXED.fullmatch(name)) and match[2] in _UNIT_OF:
        return match[1], _UNIT_OF[match[2]]
    return name, ""
