"""The config flags of a command line, as they were typed. Snakemake keeps the last of each only."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

FILES, ENTRIES = "--configfile", "--config"
_FLAG = re.compile(r"(--configf\w*|--config)(?:=(.*))?|(-C)=?(.+)?", re.DOTALL)


class CommandLine(NamedTuple):
    files: list[list[str]]
    """The words after each --configfile."""
    entries: list[list[str]]
    """Those after each --config."""
    others: list[str]


def split(arguments: Iterable[str]) -> CommandLine:
    line = CommandLine([], [], [])
    words = line.others
    for argument in arguments:
        if flag := _FLAG.fullmatch(argument):
            words = [value] if (value := flag[2] or flag[4]) else []
            (line.files if argument.startswith("--configf") else line.entries).append(words)
            if value:  # such a flag takes no further word
                words = line.others
            continue
        if re.match(r"-[-a-zA-Z]", argument):  # but not the -2] of chirality=[2, -2]
            words = line.others
        words.append(argument)
    return line


def with_earlier_flags(
    files: list[str], entries: list[str], arguments: Iterable[str]
) -> tuple[list[str], list[str]]:
    """Snakemake's config files and `key=value` entries, after those of the flags that it dropped.

    Through its API, the `arguments` are another program's, and do not end with these.
    """
    line = split(arguments)
    if line.files and (start := _start_folder(line.files[-1], files)):
        files = [str(start / file) for group in line.files for file in group]
    if line.entries and line.entries[-1] == entries:
        entries = [entry for group in line.entries for entry in group]
    return files, entries


def _start_folder(typed: list[str], absolute: list[str]) -> Path | None:
    """Where Snakemake was started, before any --directory: there it found these files."""
    found = (folder for file in absolute[:1] for folder in Path(file).parents)
    for folder in (Path(os.environ.get("PWD", "")).absolute(), *found):
        if [str(folder / file) for file in typed] == absolute:
            return folder
    return None
