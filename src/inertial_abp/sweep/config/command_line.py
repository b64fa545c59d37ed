"""The config flags of a command line, as they were typed. Snakemake keeps only the last of each."""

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
            if value:  # A flag with its value attached takes no further word.
                words = line.others
            continue
        if re.match(
            r"-[-a-zA-Z]", argument
        ):  # This is a flag, unlike the -2] of chirality=[2, -2].
            words = line.others
        words.append(argument)
    return line


def with_earlier_flags(
    files: list[str], entries: list[str], arguments: Iterable[str]
) -> tuple[list[str], list[str]]:
    """The config files and `key=value` entries of all flags, given those of the last ones.

    If Snakemake was started through its API, the `arguments` belong to another program. They do
    not end with these files and entries then, and are ignored.
    """
    line = split(arguments)
    if line.files and (start := _start_folder(line.files[-1], files)):
        files = [str(start / file) for group in line.files for file in group]
    if line.entries and line.entries[-1] == entries:
        entries = [entry for group in line.entries for entry in group]
    return files, entries


def _start_folder(typed: list[str], absolute: list[str]) -> Path | None:
    """The folder where Snakemake was started: the one in which the typed names give its paths."""
    found = (folder for file in absolute[:1] for folder in Path(file).parents)
    for folder in (Path(os.environ.get("PWD", "")).absolute(), *found):
        if [str(folder / file) for file in typed] == absolute:
            return folder
    return None
