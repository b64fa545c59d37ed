"""Read config files and overrides into a checked Config.

Every scalar is read as text. YAML's own typing takes 1e-3 for a string, 010 for 8 and 1:30 for 90,
and keeps the last of two equal keys without a word.
"""

import codecs
import json
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from .model import SECTIONS, Config
from .values import COMMA_HINT

# Spaces that come along from a web page, where YAML needs a plain one. Within a name they stay.
_ODD_SPACE = "[\u00a0\u2000-\u200b\u202f\u205f\u3000]"
_ODD_SPACING = re.compile(
    rf"(?:^|(?<=[:,\[\]{{}}])|(?<=[\n ]-))(?: *{_ODD_SPACE})+|{_ODD_SPACE}+(?=[ #:,\]}}]|\r?$)",
    re.MULTILINE,
)


class ConfigError(ValueError):
    """The message names the key, the value and what to do."""


def read_layers(files: Iterable[Path], overrides: Iterable[str] = ()) -> dict[str, Any]:
    """Later files win, then `key=value` overrides. A key is replaced whole, except a section."""
    merged: dict[str, Any] = {}
    for layer in [*map(_read, files), *map(_override, overrides)]:
        for section in SECTIONS:
            if isinstance(merged.get(section), dict) and isinstance(layer.get(section), dict):
                layer[section] = merged[section] | layer[section]
        merged |= layer
    return merged


def check_config(given: Mapping[str, Any]) -> Config:
    try:
        return Config.model_validate(json.loads(as_json(given)))
    except ValidationError as error:
        raise ConfigError("\n".join(map(_explain, error.errors()))) from None


def as_json(value: object) -> str:
    """From Python, settings may also come as arrays, ranges or paths."""

    def simplified(part: Any) -> object:
        if hasattr(part, "tolist"):
            return part.tolist()
        return list(part) if isinstance(part, range) else str(part)

    return json.dumps(value, default=simplified, ensure_ascii=False)


def _explain(error: Any) -> str:
    reason = error["msg"].removeprefix("Value error, ")
    if not error["loc"]:
        return reason
    value = textwrap.shorten(str(error["input"]).replace("'", ""), 80, placeholder=" …")
    return f"{'.'.join(map(str, error['loc']))} = {value}: {reason}"


def _override(entry: str) -> dict[str, Any]:
    """From the text as typed: Snakemake's reading of it turns the folder 2026_12 into 202612."""
    key, _, text = entry.partition("=")
    if key == "results" and not text.startswith(("'", '"')):
        return {key: text}
    text = _plain_spaces(text)
    try:
        node = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.YAMLError:
        raise ConfigError(f"{key} = {text}: check its brackets, quotes and colons") from None
    return {key: "" if node is None else _plain(node, key, text)}


def _read(path: Path) -> dict[str, Any]:
    try:
        if path.is_fifo():
            raise ConfigError("this is a pipe, which can be read only once; save it as a file")
        raw = path.read_bytes()
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        # Bytes of a legacy code page do no harm in a comment; in a value they are refused.
        text = _plain_spaces(raw.decode("utf-16" if wide else "utf-8-sig", errors="replace"))
        root = yaml.compose(text, Loader=yaml.BaseLoader)
        if root is not None and not isinstance(root, yaml.MappingNode):
            raise ConfigError("expected lines like `beta: [0.1, 1]`, with a space after the colon")
        return {} if root is None else _plain(root, "", text)
    except yaml.MarkedYAMLError as error:
        line = min(mark.line for mark in (error.context_mark, error.problem_mark) if mark)
        content = [*text.splitlines(), ""][line].strip()
        raise ConfigError(
            f"{path}, line {line + 1} ({content}): {error.problem}. "
            "Check the brackets, quotes and colons there, and indent with spaces."
        ) from None
    except OSError as error:
        raise ConfigError(f"cannot read {path}: {error.strerror}") from None
    except (ConfigError, yaml.YAMLError, RecursionError) as error:
        raise ConfigError(f"{path}: {error}") from None


def first_odd_space(text: str) -> str | None:
    """Its name and line. We read it as a plain one, but Snakemake's own YAML does not."""
    if not (spaces := _ODD_SPACING.search(text)):
        return None
    odd, line = spaces[0].strip(" ")[0], text.count("\n", 0, spaces.start()) + 1
    return f"line {line} has a {unicodedata.name(odd).lower()} (U+{ord(odd):04X})"


def _plain_spaces(text: str) -> str:
    return _ODD_SPACING.sub(lambda spaces: " " * len(spaces[0]), text)


def _plain(node: Any, key: str, text: str) -> Any:
    source = text[node.start_mark.index : node.end_mark.index]
    if isinstance(node, yaml.ScalarNode):
        if "\N{REPLACEMENT CHARACTER}" in node.value:
            raise ConfigError(f"{key} = {source}: this is not UTF-8; save the file as UTF-8")
        return None if source in ("null", "~") else node.value.strip()
    if isinstance(node, yaml.SequenceNode):
        # Commas both with and without a space after them: [0,25, 1,5] means two numbers.
        bare = re.sub(r"#.*", "", source)
        if key != "seeds" and re.search(r"[\[\s]-?\d+,\d", bare) and re.search(r",\s+-?\d", bare):
            raise ConfigError(f"{key} = {source}: these look like decimal commas; {COMMA_HINT}")
        return [_plain(item, key, text) for item in node.value]
    mapping: dict[str, Any] = {}
    for name_node, value in node.value:
        name = str(name_node.value)
        full_name = f"{key}.{name}" if key else name
        if name in mapping:
            line = name_node.start_mark.line + 1
            raise ConfigError(f"{full_name} is set a second time on line {line}; keep only one")
        mapping[name] = _plain(value, full_name, text)
    return mapping
