"""The config flags of a command line, as they were typed. Snakemake keeps the last of each only."""

import re
from collections.abc import Iterable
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
