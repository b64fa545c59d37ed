"""Options that several commands take, and their checks. Every error is a ValueError."""

from pathlib import Path
from typing import Any

import typer

_PLOT_FORMATS = (".pdf", ".png", ".svg")


def option(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


def check_range(name: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise ValueError(f"--{name} must be from {least:g} to {most:g}, got {value:g}")


def check_outputs(**paths: Path | None) -> None:
    """Each is a file to be written, under the name of its option."""
    if (plot := paths.get("plot")) and plot.suffix.lower() not in _PLOT_FORMATS:
        raise ValueError(f"--plot must end in {', '.join(_PLOT_FORMATS)}, got {plot}")
    for name, path in paths.items():
        if path and path.is_dir():
            raise ValueError(f"--{name} {path} is a folder; name a file")
