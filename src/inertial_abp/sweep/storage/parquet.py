"""Parquet files that carry their format version, settings and software versions."""

import json
import sys
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ... import __version__
from ...output.atomic import atomic_file

FORMAT_VERSION = 2  # in format 1, a run file has no columns for its particle and seed
_KEY = b"inertial_abp"
_LIBRARIES = ("numpy", "numba", "scipy", "pandas", "pyarrow")


class UnusableFileError(ValueError):
    """A stored result cannot be used. The message names the file and says what to do."""


def damaged(path: Path, reason: object) -> UnusableFileError:
    return UnusableFileError(
        f"{path} is truncated or corrupt ({reason}). Delete it and run again: only what is "
        "missing is redone."
    )


@cache
def versions() -> dict[str, str]:
    installed = {name: metadata.version(name) for name in _LIBRARIES}
    return {"inertial-abp": __version__, "python": sys.version.split()[0], **installed}


def write_parquet(path: Path, table: pa.Table, **header: object) -> None:
    header = {"format_version": FORMAT_VERSION, **header, "versions": versions()}
    table = table.replace_schema_metadata({_KEY: json.dumps(header)})
    with atomic_file(path) as file:
        pq.write_table(table, file, write_page_checksum=True)


def read_parquet(path: Path, columns: list[str] | None = None) -> tuple[pa.Table, dict[str, Any]]:
    """The table and its header."""
    with path.open("rb") as file:
        try:
            parquet = pq.ParquetFile(file, page_checksum_verification=True)
            header = json.loads(parquet.schema_arrow.metadata[_KEY])
            if header["format_version"] <= FORMAT_VERSION:
                return parquet.read(columns, use_threads=False), header
        except (pa.ArrowException, OSError, ValueError) as error:
            raise damaged(path, str(error).strip().split("\n")[0]) from error
        except (KeyError, TypeError) as error:
            raise damaged(path, "it lacks the header that inertial-abp writes") from error
    raise UnusableFileError(
        f"{path} has format version {header['format_version']}, and this inertial-abp "
        f"({__version__}) reads up to version {FORMAT_VERSION}. Upgrade inertial-abp."
    )
