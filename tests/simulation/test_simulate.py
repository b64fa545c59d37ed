"""`simulate` as a caller meets it."""

import numpy as np
import pandas as pd
import pytest

import inertial_abp as abp
from inertial_abp.simulation import ensemble
from inertial_abp.simulation.simd.lanes import LANES
from support.jobs import SCHEMES, job

SETTINGS = {"times": [0.1, 1, 30], "beta": 0.5, "speed": 10, "trajectories": 9000}


def simulate(**changes):
    return abp.simulate(**SETTINGS | changes)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("extras", [{}, {"mass": 0.3, "chirality": 0.5}])
def test_threads_change_no_bit(scheme, extras):
    settings = {"scheme": scheme, "trajectories": 100_000, **extras}
    one, three = (simulate(threads=n, **settings).msd(40) for n in (1, 3))
    pd.testing.assert_frame_equal(one, three, check_exact=True)
    assert list(one) == ["t", "msd", "stderr", "ci_low", "ci_high"]


def test_a_trajectory_depends_on_its_seed_and_index_alone():
    few = simulate(trajectories=5, keep_trajectories=99).tracks()
    assert few.trajectory.tolist() == np.repeat(range(5), 3).tolist()
    pd.testing.assert_frame_equal(few, simulate(keep_trajectories=5).tracks(), check_exact=True)
    assert not np.isin(simulate(seed=2, keep_trajectories=5).tracks().x, few.x).any()


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("extras", [{}, {"mass": 0.3, "chirality": 2}])
def test_time_zero_is_an_ordinary_output_time(scheme, extras):
    run = simulate(times=[0, 1], scheme=scheme, **extras)
    assert (run.msd().iloc[0] == 0).all()
    assert run.non_gaussian().non_gaussian[0] == 0
    assert run.orientation_correlation().correlation[0] == 1


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_handful_of_trajectories_claims_no_precision(count):
    row = simulate(trajectories=count, times=[0, 30]).msd().iloc[-1]
    assert row.msd > 0
    assert np.isnan(row.stderr) if count == 1 else row.ci_high == np.inf


@pytest.mark.parametrize("beta", [1e-300, 1e-9, 1e6])
def test_exact_rotation_copes_with_any_beta(beta):
    table = simulate(beta=beta, scheme="exact-rotation").msd()
    assert (abs(table.msd - abp.msd(table.t, beta, 10)) < 4.5 * table.stderr).all()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("times", bad) for bad in ([], [0], [-1], [2, 1], [1, 1], [np.nan], [[1, 2]], "soon")),
        *(("beta", bad) for bad in (-1, np.nan, np.inf, [1, 2], None, 1j)),
        *(("trajectories", bad) for bad in (0, 2.5, True)),
        *(("dt", bad) for bad in (0, -1, "small", np.nan)),
        *(("mass", bad) for bad in (-1, np.nan, 1e7, [0, 1], "heavy")),
        *(("chirality", bad) for bad in (np.nan, -np.inf, 1e7, [-1, 1], None)),
        ("speed", -1),
        ("seed", -1),
        ("scheme", "milstein"),
        ("threads", 0),
        ("max_bias", 0),
        ("wavenumbers", [-1]),
        ("keep_trajectories", -1),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} "):
        simulate(**{name: value})


def test_the_progress_bar_reaches_its_end(capsys):
    simulate(progress=True)
    assert "100%" in capsys.readouterr().err


def test_steps_and_progress_count_the_run_in():
    reports = []
    heavy = job(mass=1.0, times=(0.0, 1.0), dt=0.001, trajectories=100)
    sample = ensemble.run_job(heavy, progress=lambda *report: reports.append(report))
    assert sample.steps[0] > 10_000
    assert sample.steps[1] == 1000
    assert reports[-1] == 2 * (100 * sample.steps.sum(),)


def test_ctrl_c_ends_a_run_in_the_middle_of_a_trajectory(monkeypatch):
    counters, run = [], ensemble._Batches.run

    def watched(self, first, steps_done):
        counters.append(steps_done)
        return run(self, first, steps_done)

    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    monkeypatch.setattr(ensemble._Batches, "run", watched)
    with pytest.raises(KeyboardInterrupt):
        ensemble.run_job(job(times=(1e6,), dt=0.01, max_bias=0.1), threads=2, progress=interrupt)
    assert 0 < max(counter[0] for counter in counters) < LANES * 1e8
