"""Read and write run files.

A run file has a row for each output time. In the columns of sums and tracks, each entry is a list
with one value for each block or kept trajectory.
"""

import hashlib
import json
import reprlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...simulation.job import Job
from ...simulation.sample import Sample
from .parquet import UnusableFileError, damaged, read_parquet, write_parquet

Columns = dict[str, NDArray[Any]]
# These columns tell the runs apart when a whole folder is read as one table.
_LABELS = ("beta", "speed", "seed", "mass", "chirality")
_FORMAT_1_DEFAULTS = {"mass": 0.0, "chirality": 0.0}  # its header does not state them


def run_settings(job: Job, simulator: str) -> dict[str, Any]:
    """The settings, in the form in which a run file's header stores them."""
    settings = asdict(job)
    return json.loads(json.dumps(settings.pop("particle") | settings | {"simulator": simulator}))


def stored_settings(path: Path) -> dict[str, Any]:
    return _FORMAT_1_DEFAULTS | read_parquet(path)[1].get("settings", {})


def write_run(path: Path, sample: Sample, settings: dict[str, Any]) -> None:
    columns: Columns = {
        "t": sample.times,
        "dt": np.full_like(sample.times, sample.dt),
        "steps": sample.steps,
        "bias": sample.bias,
        "correlation_bias": sample.correlation_bias,
        "count": np.tile(sample.counts, (len(sample.times), 1)),
        **{f"sum_{name}": sums for name, sums in sample.sums.items()},
        **{f"track_{name}": tracks for name, tracks in sample.tracks.items()},
        **{name: np.full(len(sample.times), settings[name]) for name in _LABELS},
    }
    table = pa.Table.from_arrays([_to_arrow(values) for values in columns.values()], list(columns))
    write_parquet(path, table, settings=settings, sha256=_digest(columns))


def read_run(path: Path, expected: dict[str, Any]) -> Sample:
    """The sample in a run file, which must be intact and made with the `expected` settings."""
    table, header = read_parquet(path)
    try:
        columns = {name: _from_arrow(table[name]) for name in table.column_names}
        intact = _digest(columns) == header["sha256"]
        found = _FORMAT_1_DEFAULTS | header["settings"]
    except (ValueError, KeyError, TypeError) as error:
        raise damaged(path, "it is not laid out as a run file") from error
    if not intact:
        raise damaged(path, "its numbers do not match their checksum")
    for key, value in expected.items():
        if found.get(key) != value:
            raise UnusableFileError(
                f"{path} was made with {key} = {reprlib.repr(found.get(key))}, but the config asks "
                f"for {reprlib.repr(value)}. Move it away and run again, to repeat this simulation."
            )
    return Sample(
        times=columns["t"],
        counts=columns["count"][0],
        sums=_with_prefix("sum_", columns),
        dt=float(columns["dt"][0]),
        steps=columns["steps"],
        bias=columns["bias"],
        correlation_bias=columns["correlation_bias"],
        tracks=_with_prefix("track_", columns),
    )


def _with_prefix(prefix: str, columns: Columns) -> Columns:
    return {name.removeprefix(prefix): columns[name] for name in columns if name.startswith(prefix)}


def _digest(columns: Columns) -> str:
    digest = hashlib.sha256()
    for name, values in columns.items():
        digest.update(name.encode())
        digest.update(values.tobytes())
    return digest.hexdigest()


def _to_arrow(values: NDArray[Any]) -> pa.Array:
    # pyarrow.array would import pandas, which takes longer than a short job's simulation.
    buffer = pa.py_buffer(np.ascontiguousarray(values).ravel())
    flat = pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), values.size, [None, buffer])
    if values.ndim == 1:
        return flat
    offsets = pa.py_buffer(values.shape[1] * np.arange(len(values) + 1, dtype=np.int32))
    return pa.Array.from_buffers(pa.list_(flat.type), len(values), [None, offsets], children=[flat])


def _from_arrow(column: pa.ChunkedArray) -> NDArray[Any]:
    array = column.combine_chunks()
    if pa.types.is_list(array.type):
        return array.flatten().to_numpy().reshape(len(array), -1)
    return array.to_numpy()
