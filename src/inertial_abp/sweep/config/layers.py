"""The settings, unless the workflow is a module: config.yaml, and then the config flags."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from .command_line import split, with_earlier_flags
from .model import SECTIONS
from .reader import ConfigError, as_json, read_layers

Flags = tuple[list[str], list[str]]  # config files, and `key=value` entries


class SnakemakesFlags(Protocol):
    """What Snakemake made of the command line, or was given through its Python API."""

    configfiles: Sequence[Path]
    config_args: Sequence[str] | None
    config: Mapping[str, Any]
    replace_workflow_config: bool


def given_settings(
    home: Path,
    flags: SnakemakesFlags,
    arguments: list[str],
    flags_of_profiles: Callable[[list[str]], Flags],
    warn: Callable[[str], None],
) -> dict[str, Any]:
    last = [*map(str, flags.configfiles)], [*(flags.config_args or ())]
    files, entries = with_earlier_flags(*last, arguments)
    entries = [_as_if_typed(entry, flags.config) for entry in entries]
    base = Path("config.yaml") if Path("config.yaml").exists() else home / "config.yaml"
    replaced = flags.replace_workflow_config and (files or entries)
    given = read_layers([*([] if replaced else [base]), *map(Path, files)], entries)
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


def _as_if_typed(entry: str, values: Mapping[str, Any]) -> str:
    """Snakemake's API writes an entry with Python's repr, as in results=PosixPath('out').

    Such a value is written as JSON instead, which reads like a typed one.
    """
    key, _, text = entry.partition("=")
    value = values.get(key)
    is_repr = key in values and text in (repr(value), f"'{value}'")
    if not is_repr or type(value) in (bool, int, float):
        return entry
    return f"{key}={as_json(value)}"


def _by_key(files: list[str], entries: list[str]) -> dict[str, Any]:
    return _flat(read_layers(map(Path, files), entries))


def _flat(settings: dict[str, Any]) -> dict[str, Any]:
    flat = dict(settings)
    for section in SECTIONS:
        if isinstance(flat.get(section), dict):
            flat |= {f"{section}.{key}": value for key, value in flat.pop(section).items()}
    return flat
