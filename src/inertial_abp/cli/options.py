"""Options that several commands take, and their checks. Every error is a ValueError."""

from typing import Any

import typer


def option(text: str) -> Any:
    return typer.Option(help=text, show_default=False)


def check_range(name: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise ValueError(f"--{name} must be from {least:g} to {most:g}, got {value:g}")
