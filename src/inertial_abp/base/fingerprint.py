"""Short digests of source code and settings. They name caches and results, so none goes stale."""

import ast
import hashlib
import io
import json
import tokenize
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
SOURCES: dict[Path, str] = {}  # as first read, so that a fingerprint and the code that runs agree
_LENGTH = 12


def read_source(file: Path) -> str:
    if (file := file.resolve()) not in SOURCES:
        SOURCES[file] = file.read_text(encoding="utf-8")
    return SOURCES[file]


def source_files(*parts: str | Path) -> list[Path]:
    """The Python files at or under `parts`, which may be relative to the package."""
    paths = [PACKAGE / part for part in parts]
    return [
        f for path in paths for f in (sorted(path.rglob("[!.]*.py")) if path.is_dir() else [path])
    ]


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
    """Cut from the text: tokens and syntax trees themselves differ between versions of Python."""
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            lines[token.start[0] - 1] = lines[token.start[0] - 1][: token.start[1]]
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            span = slice(node.lineno - 1, node.end_lineno)
            # Only where the string has its lines to itself.
            before = lines[span][0].encode()[: node.col_offset]
            after = lines[span][-1].encode()[node.end_col_offset :]
            if not (before + after).strip():
                lines[span] = [""] * len(lines[span])
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())
