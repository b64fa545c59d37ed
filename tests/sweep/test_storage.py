"""Run files come back whole, or not at all."""

import json
import re
from dataclasses import asdict

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import inertial_abp as abp
from inertial_abp.output.atomic import atomic_file, write_text
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.sweep.storage import parquet
from inertial_abp.sweep.storage.parquet import UnusableFileError
from inertial_abp.sweep.storage.runs import read_run, run_settings, write_run
from support.jobs import job
from support.reference import DATA

JOB = job(trajectories=10, keep_trajectories=2, wavenumbers=(0.1,))
SETTINGS = run_settings(JOB, "a simulator")


@pytest.fixture
def path(tmp_path):
    write_run(tmp_path / "run.parquet", run_job(JOB), SETTINGS)
    return tmp_path / "run.parquet"


@pytest.mark.parametrize("changes", [{}, {"beta": 0.0, "keep_trajectories": 2, "trajectories": 1}])
def test_a_run_comes_back_whole_and_opens_in_pandas(path, changes):
    sample = run_job(job(**changes))
    write_run(path, sample, SETTINGS)
    np.testing.assert_equal(asdict(read_run(path, SETTINGS)), asdict(sample))
    assert np.array_equal(np.stack(pd.read_parquet(path).sum_r2), sample.sums["r2"])
    header = json.loads(pq.read_schema(path).metadata[b"inertial_abp"])
    assert (header["format_version"], header["settings"]) == (2, SETTINGS)
    assert header["versions"]["inertial-abp"] == abp.__version__


def test_joined_runs_can_be_told_apart(tmp_path):
    for beta, seed in [(0.5, 1), (1.0, 2**63 - 1)]:
        made = job(beta=beta, seed=seed, trajectories=3)
        write_run(tmp_path / f"beta_{beta}/run.parquet", run_job(made), run_settings(made, ""))
    rows = pd.read_parquet(tmp_path).groupby(["beta", "speed", "seed"]).size()
    assert rows.to_dict() == {(0.5, 10, 1): 4, (1, 10, 2**63 - 1): 4}


@pytest.mark.parametrize("version", range(1, parquet.FORMAT_VERSION + 1))
def test_the_stored_sample_of_each_format_is_read(version):
    expected = {"beta": 0.5, "trajectories": 3, "mass": 0, "chirality": 0}
    sample = read_run(DATA / f"run_format_{version}.parquet", expected)
    assert (sample.times.tolist(), sample.counts.tolist()) == ([0.1, 1], [1, 1, 1])
    assert (sample.dt, sample.steps.tolist()) == (0.005, [20, 180])
    assert list(sample.sums) == ["r2", "r4", "cos_turned", "wave_0"]
    np.testing.assert_allclose(sample.sums["r2"], sample.tracks["x"] ** 2 + sample.tracks["y"] ** 2)


def test_a_newer_format_is_refused(path, monkeypatch):
    with monkeypatch.context() as future:
        future.setattr(parquet, "FORMAT_VERSION", 3)
        write_run(path, run_job(JOB), SETTINGS)
    with pytest.raises(UnusableFileError, match=r"run.parquet has format version 3.*Upgrade"):
        read_run(path, SETTINGS)


@pytest.mark.parametrize("key", list(SETTINGS))
def test_other_settings_are_refused(path, key):
    with pytest.raises(UnusableFileError, match=f"run.parquet was made with {key} = "):
        read_run(path, SETTINGS | {key: "other"})


def test_a_truncated_or_foreign_file_is_named_with_the_mend(path):
    whole = path.read_bytes()
    for content in (b"", whole[:100], whole[:-1], pd.DataFrame({"t": [1]}).to_parquet()):
        path.write_bytes(content)
        with pytest.raises(UnusableFileError, match=f"{re.escape(str(path))} is trunc.*Delete it"):
            read_run(path, SETTINGS)


@pytest.mark.long
def test_no_flipped_bit_changes_a_number_unnoticed(path):
    whole, right, refused = path.read_bytes(), asdict(read_run(path, SETTINGS)), 0
    for position in range(0, len(whole), 7):
        damaged = bytearray(whole)
        damaged[position] ^= 1 << position % 8
        path.write_bytes(damaged)
        try:
            np.testing.assert_equal(asdict(read_run(path, SETTINGS)), right)
        except UnusableFileError:
            refused += 1
    assert refused > len(whole) / 7 / 2


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path):
    def fill_the_disk():
        with atomic_file(tmp_path / "table") as file:
            file.write(b"half")
            raise OSError(28, "No space left on device")

    write_text(tmp_path / "table", "old")
    (tmp_path / ".table.1234.partial").touch()
    with pytest.raises(OSError, match=r"cannot write .*table: No space left"):
        fill_the_disk()
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table", "old")]
