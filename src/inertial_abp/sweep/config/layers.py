"""The settings of a run that is not a module: config.yaml, then the config flags."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .command_line import split, with_earlier_flags
from .model import SECTIONS
from .reader import ConfigError, read_layers

Flags = tuple[list[str], list[str]]  # config files, and `key=value` entries


def given_settings(
    home: Path,
    flags: Flags,
    arguments: list[str],
    flags_of_profiles: Callable[[list[str]], Flags],
    warn: Callable[[str], None],
) -> dict[str, Any]:
    """`flags` are what Snakemake made of the `arguments`."""
    files, entries = with_earlier_flags(*flags, arguments)
    base = Path("config.yaml") if Path("config.yaml").exists() else home / "config.yaml"
    given = read_layers([base, *map(Path, files)], entries)
    line = split(arguments)
    if line.files or line.entries:
        typed = _by_key(files if line.files else [], entries if line.entries else [])
        used = _flat(given)
        with suppress(ConfigError):  # in a file that this run does not use
            meant = _by_key(*flags_of_profiles(line.others))
            if lost := [key for key in meant if key not in typed and meant[key] != used.get(key)]:
                warn(
                    f"Warning: this run does NOT use the profile's {', '.join(lost)}. A typed "
                    "--config or --configfile replaces all that a profile gives for that flag; "
                    "type those settings too."
                )
    return given


def _by_key(files: list[str], entries: list[str]) -> dict[str, Any]:
    return _flat(read_layers(map(Path, files), entries))


def _flat(settings: dict[str, Any]) -> dict[str, Any]:
    flat = dict(settings)
    for section in SECTIONS:
        if isinstance(flat.get(section), dict):
            flat |= {f"{section}.{key}": value for key, value in flat.pop(section).items()}
    return flat
