"""Check the paths of --csv and --plot. A command may overwrite only its own earlier output."""

import os
import re
import struct
from collections.abc import Callable, Sequence
from pathlib import Path

from ..theory.names import complaint

_PLOT_FORMATS = (".pdf", ".png", ".svg")
_LARGEST_PLOT = 100_000_000  # bytes
_FIT_HEADER = re.compile(r"(file,)?name,value,ci_low,ci_high,status,unit,poor_fit(,|$)")

# The first bytes of a file from matplotlib. They change if another program edits or embeds it.
_FROM_MATPLOTLIB = re.compile(
    rb"\x89PNG.{33}tEXtSoftware\0Matplotlib"
    rb"|%PDF-1\.4\n%\xac\xdc \xab\xba\n"
    rb"|<\?xml [^>]*>\s*<!DOCTYPE svg [^>]*>\s*<svg xmlns:xlink=",
    re.DOTALL,
)
_CREATOR = "inertial-abp: iabp "
# Plots from early releases name no creator. We recognise them by these sizes, in inches, and by
# their style.
_UNMARKED_SIZES = {"fit": [(7.0, 2.9), (5.6, 2.9)], "predict": [(4.2, 4.6)]}


def creator(command: str) -> str:
    """The text that a command puts in the metadata of its plots."""
    return _CREATOR + command


def check_outputs(
    command: str, csv: Path | None, plots: Sequence[Path | None], inputs: Sequence[Path] = ()
) -> None:
    """Raise a ValueError if a file cannot be written, or if writing it would destroy another."""
    for plot in filter(None, plots):
        if plot.suffix.lower() not in _PLOT_FORMATS:
            raise ValueError(f"--plot must end in {', '.join(_PLOT_FORMATS)}, got {plot}")
        if csv and os.path.realpath(csv).casefold() == os.path.realpath(plot).casefold():
            raise ValueError(f"--csv and --plot both name {csv}; give each a file of its own")
        _check("plot", plot, command, inputs, _is_plot_of)
    if csv:
        _check("csv", csv, command, inputs, _is_table_of)


def _check(
    option: str,
    path: Path,
    command: str,
    inputs: Sequence[Path],
    is_output_of: Callable[[Path, str], bool],
) -> None:
    if path.is_dir():
        raise ValueError(f"--{option} {path} is a folder; name a file")
    if path.exists():
        if any(file.exists() and path.samefile(file) for file in inputs):
            raise ValueError(f"--{option} {path} would overwrite a file that is to be read")
        # An empty file, as from mktemp, holds nothing to lose.
        if not (path.is_file() and (not path.stat().st_size or is_output_of(path, command))):
            raise ValueError(
                f"--{option} {path} would overwrite a file that `iabp {command} --{option}` did "
                f"not write; put the name of a new file after --{option}, or move that one away"
            )
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise ValueError(f"--{option} {path} cannot be written: {folder} is not a writable folder")


def _is_table_of(path: Path, command: str) -> bool:
    with path.open(encoding="utf-8", errors="replace") as file:
        header = file.readline(10_000).rstrip("\n")
    if command == "fit":
        return bool(_FIT_HEADER.match(header))
    time, *theories = header.split(",")
    return time == "t" and "exact" in theories and not any(map(complaint, theories))


def _is_plot_of(path: Path, command: str) -> bool:
    if path.stat().st_size > _LARGEST_PLOT or not _FROM_MATPLOTLIB.match(data := path.read_bytes()):
        return False
    if _CREATOR.encode() in data:
        return creator(command).encode() in data
    return any(_is_in_our_style(data, *size) for size in _UNMARKED_SIZES[command])


def _is_in_our_style(data: bytes, width: float, height: float) -> bool:
    """Whether the plot has this size and our style.

    Our PNG files have 300 dpi. Our PDF and SVG files use the font STIX and carry no date.
    """
    if data.startswith(b"\x89PNG"):
        pixels, per_metre = struct.unpack(">II", data[16:24]), struct.pack(">II", 11811, 11811)
        is_sized = abs(pixels[0] - 300 * width) <= 1 and abs(pixels[1] - 300 * height) <= 1
        return is_sized and b"pHYs" + per_metre in data
    box = f"0 0 {72 * width:g} {72 * height:g}".encode()
    is_sized = b"/MediaBox [ %b ]" % box in data or b'viewBox="%b"' % box in data
    return is_sized and b"STIXGeneral" in data and not re.search(b"/CreationDate|<dc:date>", data)
