"""Small tracks whose right reading is known, and reading them back from a file."""

import io

import numpy as np
import pandas as pd

import inertial_abp as abp

FRAME_TIME = 0.04


def swimmers(frames=60, ids=(2, 9, 10)):
    """Circle swimmers with four decimals. theta is unwrapped, and passes 2π."""
    rng = np.random.default_rng(1)
    shape = (len(ids), frames)
    theta = np.cumsum(rng.normal(0.2, 0.1, shape), axis=1) + rng.uniform(0, 6, (len(ids), 1))
    x, y = (np.cumsum(f(theta) + rng.normal(0, 0.2, shape), axis=1) for f in (np.cos, np.sin))
    frame = np.tile(np.arange(frames), len(ids))
    columns = {
        "t": frame * FRAME_TIME,
        "x": x.ravel() + 998,
        "y": y.ravel(),
        "theta": theta.ravel(),
    }
    return pd.DataFrame({"track": np.repeat(ids, frames), "frame": frame, **columns}).round(4)


def read_back(content, folder, **options):
    """`content` is bytes, text, or a DataFrame to be saved as CSV."""
    if isinstance(content, pd.DataFrame):
        content = content.to_csv(index=False)
    path = folder / "tracks.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return abp.read_tracks(path, **options)


def workbook(**sheets):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="openpyxl") as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name, index=False, startrow=2, startcol=1)
    return buffer.getvalue()


def assert_same(tracks, expected, columns="track t x y theta", atol=1e-12):
    assert list(tracks.columns) == columns.split()
    pd.testing.assert_frame_equal(
        tracks, expected[columns.split()].reset_index(drop=True), rtol=0, atol=atol
    )
