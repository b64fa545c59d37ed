"""Workbooks, arrays, compressed files and run files, and the formats that are only named."""

import bz2
import gzip
import io
import lzma
import pickle
import re
import struct
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy.io import savemat

import inertial_abp as abp
from inertial_abp.experiment.tracks import size
from support.track_files import FRAME_TIME, assert_same, read_back, swimmers, workbook

TRUE = swimmers(ids=(0, 1, 2))
CSV = TRUE.to_csv(index=False).encode()
VECTORS = {name: TRUE[name].to_numpy() for name in TRUE}
MATRICES = {name: VECTORS[name].reshape(3, -1).T for name in ("x", "y", "theta")}
TIMES = VECTORS["t"][:60]
NOTES = pd.DataFrame({"volts": [1.5], "mean_x": [7], "mean_y": [8]})
DATA = Path(__file__).parents[2] / "data"


def saved(save, *arguments, **options):
    buffer = io.BytesIO()
    save(buffer, *arguments, **options)
    return buffer.getvalue()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def cells(items):
    array = np.empty(len(items), object)
    array[:] = items
    return array


PACKED = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": lambda data: pa.compress(data, "zstd", asbytes=True),
    "zip": lambda data: zipped({"a/tracks.csv": data, "__MACOSX/a/._tracks.csv": "x"}),
}
ARRAYS = {
    "npz": lambda variables: saved(np.savez_compressed, **variables),
    "mat": lambda variables: saved(savemat, variables, do_compression=True),
    "mat, plain and in columns": lambda variables: saved(savemat, variables, oned_as="column"),
}
LAYOUTS = {
    "vectors": VECTORS,
    "vectors among settings": {
        **VECTORS,
        "fps": 25,
        "lens": np.eye(3),
        "who": "me",
        "lags": [1, 2],
    },
    "a column a particle": {"t": TIMES, **MATRICES},
    "a row a particle": {"t": TIMES, **{name: array.T for name, array in MATRICES.items()}},
    "x and y together": {
        "t": TIMES,
        "pos": np.stack([MATRICES["x"], MATRICES["y"]], axis=-1),
        "theta": MATRICES["theta"],
    },
}


@pytest.mark.parametrize("kind", PACKED)
def test_compressed_files(kind, tmp_path):
    assert_same(read_back(PACKED[kind](CSV), tmp_path), TRUE)
    with pytest.raises(ValueError, match=f"not a whole .*{kind}"):
        read_back(PACKED[kind](CSV)[:-40], tmp_path)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("kind", ARRAYS)
def test_named_arrays(kind, layout, tmp_path):
    assert_same(read_back(ARRAYS[kind](LAYOUTS[layout]), tmp_path), TRUE)


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_without_times_the_paths_show_which_way_a_matrix_runs(turn, tmp_path):
    content = ARRAYS["npz"]({name: turn(array) for name, array in MATRICES.items()})
    assert_same(read_back(content, tmp_path, frame_time=FRAME_TIME), TRUE)


@pytest.mark.parametrize("matrix", [TRUE.to_numpy(), TRUE.to_numpy().T.astype(">f8")])
@pytest.mark.parametrize("kind", ["npy", *ARRAYS])
def test_one_matrix(kind, matrix, tmp_path):
    content = saved(np.save, matrix) if kind == "npy" else ARRAYS[kind]({"X": matrix, "dt": 1})
    assert_same(read_back(content, tmp_path, columns=list(TRUE)), TRUE)
    with pytest.raises(ValueError, match="no header; say what each of its 6 columns holds"):
        read_back(content, tmp_path)


def test_records_structs_and_cells(tmp_path):
    assert_same(read_back(saved(np.save, TRUE.to_records(index=False)), tmp_path), TRUE)
    assert_same(read_back(ARRAYS["mat"]({"s": VECTORS}), tmp_path), TRUE)
    parts = [part.drop(columns="track") for _, part in TRUE.groupby("track")]
    parts[1], expected = parts[1][:-5], TRUE.assign(track=TRUE.track + 1).drop(range(115, 120))
    structs = ARRAYS["mat"]({"s": cells([part.to_dict("list") for part in parts])})
    assert_same(read_back(structs, tmp_path), expected)
    matrices = ARRAYS["mat"]({"tracks": cells([part.to_numpy() for part in parts])})
    assert_same(read_back(matrices, tmp_path, columns=list(parts[0])), expected)


@pytest.mark.parametrize("kind", ARRAYS)
def test_variables_are_chosen_by_name(kind, tmp_path):
    content = ARRAYS[kind]({"lens": np.eye(6), "spots": TRUE.to_numpy()})
    with pytest.raises(ValueError, match=r"variables lens, spots could each .*--sheet"):
        read_back(content, tmp_path, columns=list(TRUE))
    assert_same(read_back(content, tmp_path, columns=list(TRUE), sheet="spots"), TRUE)
    content = ARRAYS[kind]({{"x": "east", "y": "north"}.get(n, n): v for n, v in VECTORS.items()})
    assert_same(read_back(content, tmp_path, columns={"x": "east", "y": "north"}), TRUE)


def test_a_matlab_table_is_named(tmp_path):
    def element(kind, content):
        return struct.pack("=II", kind, len(content)) + content + bytes(-len(content) % 8)

    plain = saved(savemat, {"a": 1})
    names = b"".join(element(1, name) for name in (b"T", b"MCOS", b"table"))
    opaque = element(14, element(6, struct.pack("=II", 17, 0)) + names + plain[128:])
    with pytest.raises(ValueError, match=r"MATLAB table .*writetable"):
        read_back(plain[:128] + opaque, tmp_path)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_is_unpickled(tmp_path):
    trap = Trap(tmp_path / "sprung")
    for content in [
        *(pickle.dumps([trap], protocol) for protocol in (0, 2, 5)),
        gzip.compress(pickle.dumps(trap)),
        saved(np.save, cells([trap, trap])),
        saved(np.savez, x=cells([trap, trap])),
    ]:
        with pytest.raises(ValueError, match=r"pickle.* never opened"):
            read_back(content, tmp_path)
    assert_same(read_back(saved(np.savez, **VECTORS, settings=cells([trap])), tmp_path), TRUE)
    assert not trap.path.exists()


def test_the_limits_apply_to_what_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(size, "BYTES", 50_000)
    zeros = {"x": np.zeros(10_000), "y": np.zeros(10_000)}
    claim = saved(
        np.lib.format.write_array_header_1_0,
        {"descr": "<f8", "fortran_order": False, "shape": (10**12, 3)},
    )
    for content in [
        *(pack(b"0" * 60_000) for pack in PACKED.values()),
        ARRAYS["npz"](zeros),
        ARRAYS["mat"]({"s": zeros}),
        pd.DataFrame({"x": ["0" * 60_000]}).to_parquet(),
        claim,
    ]:
        with pytest.raises(ValueError, match="data are over the limit"):
            read_back(content, tmp_path)
    monkeypatch.setattr(size, "POINTS", 5)
    for content in [
        gzip.compress(CSV),
        saved(np.save, TRUE.to_numpy()),
        ARRAYS["npz"](VECTORS),
        ARRAYS["mat"](MATRICES),
        (DATA / "run_format_2.parquet").read_bytes(),
    ]:
        with pytest.raises(ValueError, match="rows are over the limit of 5"):
            read_back(content, tmp_path)


@pytest.mark.parametrize("version", [1, 2])
def test_the_trajectories_of_a_run_file(version):
    path = DATA / f"run_format_{version}.parquet"
    run, tracks = pd.read_parquet(path), abp.read_tracks(path)
    expected = [
        [n, row.t, row.track_x[n], row.track_y[n], row.track_theta[n]]
        for n in range(3)
        for row in run.itertuples()
    ]
    assert tracks.to_numpy().tolist() == expected
    assert "a run of the sweep, beta = 0.5, speed = 10" in tracks.attrs["taken"]


def test_a_run_that_kept_no_trajectories(tmp_path):
    run = pd.read_parquet(DATA / "run_format_2.parquet")
    for name in "track_x", "track_y", "track_theta":
        run[name] = [kept[:0] for kept in run[name]]
    with pytest.raises(ValueError, match="set keep_trajectories"):
        read_back(run.to_parquet(), tmp_path)


def test_a_workbook_gives_the_sheet_that_holds_tracks(tmp_path, caplog):
    tracks = read_back(workbook(notes=NOTES, spots=TRUE), tmp_path)
    assert_same(tracks, TRUE)
    assert "the sheet spots, one of 2" in tracks.attrs["taken"]
    assert not caplog.text
    typed = TRUE.assign(t=[str(t).replace(".", ",") if t % 1 else t for t in TRUE.t])
    assert_same(read_back(workbook(a=typed), tmp_path), TRUE)
    with pytest.raises(ValueError, match="line 5, column x: 'lost'"):
        read_back(workbook(a=TRUE[:3].assign(x=[1, "lost", 3])), tmp_path)


def test_sheets_are_pooled_or_chosen(tmp_path, caplog):
    other = TRUE.assign(x=-TRUE.x)
    both = pd.concat([TRUE, other.assign(track=other.track + 3)])
    book = workbook(first=TRUE, notes=NOTES, second=other)
    for sheet in "second", "SECOND", 2:
        assert_same(read_back(book, tmp_path, sheet=sheet), other)
    assert_same(read_back(book, tmp_path, sheet=["first", "second"]), both)
    assert not caplog.text
    assert_same(read_back(book, tmp_path), both)
    assert "The sheets first, second are pooled" in caplog.text
    for sheet, message in [("third", "The sheets are: first, notes, second"), (True, "sheet must")]:
        with pytest.raises(ValueError, match=message):
            read_back(book, tmp_path, sheet=sheet)
    with pytest.raises(ValueError, match=r"\[raw\] and .*\[copy\] hold the same tracks"):
        read_back(workbook(raw=TRUE, copy=TRUE), tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x89HDF\r\n\x1a\n" + bytes(99), "HDF5; .*read_hdf"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n\x1a\n", "MATLAB 7.3 .*-v7"),
        (b'<?xml version="1.0"?>\n<TrackMate version="7">', "TrackMate's XML; .*CSV"),
        (b'<?xml version="1.0"?>\n<Tracks nTracks="7">', "TrackMate's XML"),
        (b'<?xml version="1.0"?>\n<root>', "it is XML"),
        (gzip.compress(b"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n"), "a LAMMPS dump; "),
        ((0x65DF65DF65DF65DF).to_bytes(8, "little") + bytes(99), "a GSD file; .*gsd.hoomd"),
        (TRUE.to_json().encode(), "JSON; .*read_json"),
        (saved(TRUE.to_feather), "Feather"),
        (tarfile.TarInfo("a.csv").tobuf(), "a tar archive"),
        (b"II*\0" + bytes(99), "a picture or a film"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), re.escape("zip archive of 2 files (a.csv, b.csv)")),
        (saved(np.save, TRUE.to_numpy())[:-8], "not a whole NumPy file"),
        (saved(np.save, TRUE.to_numpy())[:30], "not a whole NumPy file"),
        (ARRAYS["mat"](VECTORS)[:-8], "not a whole MATLAB file"),
        (saved(np.save, np.zeros((9, 4, 3))), r"in the shape \(9, 4, 3\) is no table"),
        (saved(np.save, np.zeros((9, 4), complex)), "complex128 .* is no table"),
        (saved(np.savez, **VECTORS | {"t": TIMES}), r"t has the shape \(60,\), and x has"),
        (saved(np.savez, fps=25), "no array of numbers, only: fps"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(content, message, tmp_path):
    with pytest.raises(ValueError, match=f"tracks.csv: .*{message}"):
        read_back(content, tmp_path)
