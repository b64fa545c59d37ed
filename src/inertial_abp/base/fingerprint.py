"""Short digests of source code and settings.

Caches and results are named after them, so that an outdated one is never taken for a current one.
"""

import ast
import hashlib
import io
import json
import re
import tokenize
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# Each file is read only once, so that a fingerprint describes the code that really runs.
SOURCES: dict[Path, str] = {}
_LENGTH = 12
# Imports are found by a pattern, because parsing would add 0.2 s to every start of Snakemake.
_IMPORT = re.compile(r"^ *(?:from +(\.*)([\w.]*) +)?import +(\([^)]*|.*)", re.MULTILINE)


def read_source(file: Path) -> str:
    if file not in SOURCES:
        SOURCES[file] = read_now(file)
    return SOURCES[file]


def read_now(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="backslashreplace")


def source_files(*parts: str | Path) -> list[Path]:
    """The Python files at or under `parts`, which may be relative to the package."""
    files = []
    for path in (PACKAGE / part for part in parts):
        found = sorted(path.rglob("*.py")) if path.is_dir() else [path]
        # An editor's copies, as in .ipynb_checkpoints, have names that nothing can import.
        named = ((file, file.with_suffix("").relative_to(path.parent).parts) for file in found)
        files += [file for file, names in named if all(map(str.isidentifier, names))]
    return files


def with_imports(*files: Path) -> list[Path]:
    """These files, then every module of the package that they import, directly or not."""
    found, waiting = set(files), list(files)
    while waiting:
        if (file := waiting.pop()) != PACKAGE / "__init__.py":  # its imports are lazy
            new = _imported_by(file, read_source(file)) - found
            found |= new
            waiting += new
    return [*files, *sorted(found - set(files))]


@cache
def _imported_by(file: Path, source: str) -> set[Path]:
    modules = [folder for folder in file.parents if folder.is_relative_to(PACKAGE)]
    for dots, origin, names in _IMPORT.findall(source):
        start = file.parents[len(dots) - 1] if dots else PACKAGE.parent
        for name in ("", *re.findall(r"[\w.]+", names)):
            parts = f"{origin}.{name}".strip(".").split(".")
            if dots or parts[0] == PACKAGE.name:
                modules.append(start.joinpath(*parts))
    candidates = {Path(f"{module}{end}") for module in modules for end in (".py", "/__init__.py")}
    return set(filter(Path.is_file, candidates))


def source_fingerprint(*parts: str | Path) -> str:
    """Changes with any edit to the `source_files`."""
    return _digest(map(read_source, source_files(*parts)))


def code_fingerprint(files: Iterable[Path]) -> str:
    """Changes with any edit but one to comments, docstrings or blank lines."""
    return _digest(_bare_code(read_source(file)) for file in files)


def settings_fingerprint(settings: object) -> str:
    return _digest([json.dumps(settings, sort_keys=True)])


def checksum(path: str | Path) -> str:
    """The file's SHA-256, in full."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _digest(texts: Iterable[str]) -> str:
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:_LENGTH]


@cache
def _bare_code(text: str) -> str:
    """The text without comments, docstrings and blank lines.

    It stays text, because tokens and syntax trees differ between versions of Python.
    """
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            lines[token.start[0] - 1] = lines[token.start[0] - 1][: token.start[1]]
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            span = slice(node.lineno - 1, node.end_lineno)
            # A string is removed only if no code shares its lines.
            before = lines[span][0].encode()[: node.col_offset]
            after = lines[span][-1].encode()[node.end_col_offset :]
            if not (before + after).strip():
                lines[span] = [""] * len(lines[span])
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())
