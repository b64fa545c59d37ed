"""Turn --config and --configfile, as people type them, into what Snakemake accepts.

Snakemake reads both before the workflow can, and ends in a traceback at the least fault.
"""

import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import yaml

from ..sweep.config.command_line import ENTRIES, FILES, split
from ..sweep.config.model import Config
from ..sweep.config.reader import ConfigError, first_odd_space, read_layers

_ENTRY = re.compile(r"([A-Za-z_][\w-]*\w)(?:\.(\w+))?=(.*)", re.DOTALL)
# Snakemake's other flags that take a list, and forget it when they are repeated.
_LISTS = {
    *("--set-resources", "--set-threads", "--default-resources", "--resources"),
    *("--groups", "--group-components", "--forcerun", "--until", "--omit-from", "--allowed-rules"),
}
_SHORT = {"-R": "--forcerun", "-U": "--until", "-O": "--omit-from"}
_TARGET = re.compile(r"[A-Za-z]\w*|.*\.(csv|parquet|png|pdf|txt|json|html|npy)")


def mend_config_flags(arguments: list[str]) -> list[str]:
    """One flag of each kind, last. A ConfigError names what cannot be repaired."""
    line, targets, files, entries = split(arguments), [], [], []
    for flag, groups in (FILES, line.files), (ENTRIES, line.entries):
        if not all(groups):
            raise ConfigError(f"{flag} has nothing after it")
    _refuse_loose_settings(line.others)
    for first, *more in line.files:
        for word in (first, *more):
            if word is not first and not Path(word).is_file() and _ENTRY.fullmatch(word):
                raise ConfigError(f"{word} is not a file; put {ENTRIES} before it")
            if word is not first and _is_target(word):
                targets.append(word)
            elif _has_settings(Path(word)):
                files.append(word)
    for group in line.entries:
        keys = set()
        for word in _rejoined(group):
            if entry := _ENTRY.fullmatch(word):
                key, part, value = entry.groups()
                entries.append(f"{key}={{{part}: {value}}}" if part else word)
                if (key, part) in keys:  # as when the shell has expanded beta={0.1,0.2}
                    print(
                        f"Warning: {word} replaces an earlier {key}; a list is [a, b].",
                        file=sys.stderr,
                    )
                keys.add((key, part))
            elif keys and word not in Config.model_fields and _is_target(word):
                targets.append(word)
            elif Path(word).suffix in (".yaml", ".yml"):
                raise ConfigError(f"{word} is a file; put {FILES} before it")
            else:
                raise ConfigError(
                    f"{word!r} after {ENTRIES} is not key=value. Write, for example, "
                    'mass=0.3 "beta=[0.1, 0.2]", with no space around the =, and put targets first'
                )
    read_layers([], entries)
    flags = [*(files and [FILES, *files]), *(entries and [ENTRIES, *entries])]
    others = _with_lists_merged(line.others)
    end = others.index("--") if "--" in others else len(others)
    return [*targets, *others[:end], *flags, *others[end:]]


def _with_lists_merged(words: list[str]) -> list[str]:
    groups: list[list[str]] = [current := []]
    for word in words:
        if word.startswith("-"):
            flag = _SHORT.get(word, word)
            earlier = [group for group in groups if flag in _LISTS and group[:1] == [flag]]
            current = earlier[0] if earlier else [flag]
            if not earlier:
                groups.append(current)
        else:
            current.append(word)
    return [word for group in groups for word in group]


def _refuse_loose_settings(words: list[str]) -> None:
    """Refuse --mass 0.3, and mass=0.3 in a place where Snakemake would take it for a target."""
    takes_values = False
    for word, following in itertools.zip_longest(words, words[1:], fillvalue="…"):
        key, equals, value = word.removeprefix("--").partition("=")
        if key in Config.model_fields and (word.startswith("--") or (equals and not takes_values)):
            raise ConfigError(f"give a setting as {ENTRIES} {key}={value or following}")
        if word.startswith("-"):
            takes_values = not re.fullmatch(r"--cores.*|-c\w*|-n|--dry-run|--verbose", word)


def _is_target(word: str) -> bool:
    is_rule_or_result = bool(_TARGET.fullmatch(word))
    return is_rule_or_result and not (Path(word).is_file() and Path(word).suffix in ("", ".json"))


def _has_settings(file: Path) -> bool:
    if not read_layers([file]):
        return False  # Snakemake refuses a file with comments only
    try:
        text = file.read_text(encoding="utf-8")
        if isinstance(yaml.safe_load(text), dict):
            return True
        fault = "it has no plain space after its colons"
    except UnicodeError:
        raise ConfigError(f"{file} is not UTF-8; save it as UTF-8") from None
    except yaml.YAMLError as error:
        fault = " ".join(str(error).split())
    raise ConfigError(f"{file}: {first_odd_space(text) or fault}. Retype that line.")


def _rejoined(words: list[str]) -> Iterator[str]:
    """The shell splits an unquoted list or range at its spaces."""
    entry = ""
    for word in words:
        entry = f"{entry} {word}" if entry else word
        opened = sum(map(entry.count, "[{")) - sum(map(entry.count, "]}"))
        if opened <= 0 or entry.startswith("results="):
            yield entry
            entry = ""
    if entry:
        yield entry
