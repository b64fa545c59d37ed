"""Parquet: any table, or the trajectories that a run file of the sweep keeps."""

import dataclasses
import json

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from .. import size
from ..table import Table, from_frame
from .arrays import side_by_side

_KEPT = {"track_x": "ℓ", "track_y": "ℓ", "track_theta": "rad"}  # a list for each time


def is_one(data: bytes) -> bool:
    return data.startswith(b"PAR1")


def table(data: bytes) -> Table:
    try:
        with pq.ParquetFile(pa.BufferReader(data)) as file:
            size.check_points(file.metadata.num_rows)
            if _is_run(file.schema_arrow):
                return _kept_trajectories(file)
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            size.check_bytes(sum(group.total_byte_size for group in groups))
            return from_frame(file.read().to_pandas())
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"it is not a whole parquet file: {error}") from None


def _is_run(schema: pa.Schema) -> bool:
    lists = {field.name for field in schema if pa.types.is_list(field.type)}
    return "t" in schema.names and lists >= _KEPT.keys()


def _kept_trajectories(file: pq.ParquetFile) -> Table:
    groups = map(file.metadata.row_group, range(file.num_row_groups))
    chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
    size.check_points(sum(c.num_values for c in chunks if c.path_in_schema.startswith("track_x.")))
    run = file.read(["t", *_KEPT]).to_pandas()
    kept = {name.removeprefix("track_"): np.stack(run[name]) for name in _KEPT}
    if not kept["x"].size:
        raise ValueError("this run kept no trajectories; set keep_trajectories in its config")
    return dataclasses.replace(
        side_by_side({"t": run.t.to_numpy(), **kept}, kept["x"].shape),
        units=["τ", *_KEPT.values()],
        origin=f"a run of the sweep{_particle(file.schema_arrow)}; τ = 1/D_r, ℓ = √(D_t/D_r)",
    )


def _particle(schema: pa.Schema) -> str:
    header = json.loads((schema.metadata or {}).get(b"inertial_abp", "{}"))
    settings = header.get("settings", {})
    names = [name for name in ("beta", "speed", "mass", "chirality") if name in settings]
    return "".join(f", {name} = {settings[name]:g}" for name in names)
