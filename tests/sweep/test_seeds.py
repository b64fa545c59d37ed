"""`max_seeds` plans enough seeds for every verdict, and the findings say what would decide one."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

import inertial_abp as abp
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.statistics import estimates
from inertial_abp.simulation.statistics.bootstrap import Bootstrap
from inertial_abp.sweep.analysis.curves import theory_table, with_exact
from inertial_abp.sweep.analysis.pairs import for_each_pair
from inertial_abp.sweep.analysis.pooling import pool
from inertial_abp.sweep.analysis.validity import validity_table
from inertial_abp.sweep.config.model import Config
from inertial_abp.sweep.config.reader import ConfigError, check_config, read_layers
from inertial_abp.sweep.planning.seeds import extra_seeds, verdict_margins
from inertial_abp.sweep.reporting.undecided import undecided_verdicts
from inertial_abp.sweep.storage.layout import Layout

QUICK = {
    "beta": 0.1,
    "speed": 10,
    "seeds": 1,
    "trajectories": 2048,
    "times": [0.1, 1, 3, 10],
    "scheme": "exact-rotation",
    "wavenumbers": 0,
    "keep_trajectories": 0,
    "resamples": 400,
    "theories": ["overdamped", "resummed", "exact"],
}
CIRCLER = {"beta": 1, "speed": 30, "mass": 0.1, "chirality": 5, "times": [0.5, 1.26, 2.5]}


def planned(config):
    return config.sweep().with_extra_seeds(extra_seeds(config))


def measured(config):
    """The msd table, as the workflow makes it."""
    sweep, bootstrap = planned(config), Bootstrap(config.resamples, config.confidence)
    cells = []
    for cell in sweep.grid:
        jobs = (sweep.job(cell, seed) for seed in sweep.first_seeds(sweep.seed_count(cell)))
        cells.append(estimates.msd(pool(map(run_job, jobs)), bootstrap).assign(**vars(cell)))
    return pd.concat(cells, ignore_index=True)


def judged(config, msd):
    theories = with_exact(config.theories)
    grid = config.sweep().grid
    theory = for_each_pair(grid, lambda plane: theory_table(plane, config.times, theories))
    return validity_table(msd, theory, config.theories, config.tolerance)


def true_error(settings, theory="resummed"):
    config = Config(**settings)
    (cell,) = config.sweep().grid
    predicted, exact = (
        abp.msd(config.times, theory=name, **vars(cell)) for name in (theory, "exact")
    )
    return np.abs(predicted / exact - 1).max()


def advice(settings):
    """What the findings say, and the settings with their advice pasted in."""
    config = Config(**settings)
    msd = measured(config)
    text, *pasted = undecided_verdicts(config.model_dump(), msd, judged(config, msd))
    entries = pasted[0].split()[1:] if pasted else []
    return text, read_layers([], entries)


@pytest.mark.parametrize("tolerance", [0.01, 0.05, 0.5, 1])
def test_a_margin_is_the_change_of_the_true_msd_that_reverses_the_verdict(tolerance):
    config = Config(beta=[0.05, 3], speed=[1, 10], mass=[0, 1], chirality=2, tolerance=tolerance)
    margins = verdict_margins(config)
    for cell, row in zip(config.sweep().grid, margins, strict=True):
        exact = abp.msd(config.times, **vars(cell))
        for theory, margin in zip(config.theories, row, strict=True):
            if margin < 0.5:
                ratio = abp.msd(config.times, theory=theory, **vars(cell)) / exact
                holds = np.abs(ratio - 1) <= tolerance
                for share, reverses in [(0.999, False), (1.001, True)]:
                    shifted = ratio / (1 + share * margin * np.c_[[-1, 0, 1]])
                    within = np.abs(shifted - 1) <= tolerance
                    could_hold = (
                        within.any(axis=0) | (np.prod(shifted[::2] - 1, axis=0) < 0)
                    ).all()
                    assert (not within.all() if holds.all() else could_hold) == reverses


def test_a_cell_gets_the_configured_seeds_and_then_the_next_integers(tmp_path):
    config = Config(**QUICK | {"beta": [0, 0.06, 3], "seeds": [7, 2], "max_seeds": 30})
    layout = Layout(planned(config), "1", tmp_path)
    seeds = {cell["beta"]: layout.cell(cell).seeds for cell in layout.cells()}
    assert seeds["0.06"] == [2, *range(7, 36)]
    assert seeds["0.0"] == seeds["0.06"][: len(seeds["0.0"])]
    assert 2 < len(seeds["0.0"]) < 30
    assert len({layout.run_file.format(**run) for run in layout.runs({})}) == len(layout.sweep)
    assert len(layout.sweep) == len([*layout.sweep.jobs()]) == sum(map(len, seeds.values()))


def test_the_default_grid_is_decided_by_at_most_2500_simulations():
    sweep = planned(Config(scheme="exact-rotation", max_bias=2e-4, max_seeds=2000))
    assert len(sweep) <= 2500
    assert max(map(sweep.seed_count, sweep.grid)) < 2000
    assert len(planned(Config())) == 128


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"max_seeds": 3}, "fewer than the 4 seeds"),
        ({"max_seeds": "auto"}, "is not a number.*or off"),
        ({"max_seeds": 100_000, "trajectories": 1}, "simulation jobs, over the limit of 200,000"),
        ({"max_seeds": 9, "seeds": 2**63 - 2}, "give smaller seeds"),
    ],
)
def test_what_cannot_be_planned_is_refused(settings, complaint):
    with pytest.raises(ConfigError, match=complaint):
        extra_seeds(check_config(settings))


@pytest.mark.long
@pytest.mark.parametrize("particle", [{}, CIRCLER], ids=["straight", "circler"])
def test_verdicts_are_wrong_no_more_often_than_the_confidence_allows(particle):
    """The true error is a hair on either side of the tolerance, so a verdict is at its riskiest.

    The limit is the binomial quantile 0.999, about 3.1 standard errors above 1 − confidence.
    """
    settings = QUICK | particle | {"theories": "resummed", "confidence": 0.8, "max_bias": 1e-4}
    settings |= {"trajectories": 512, "max_seeds": 3}
    trials, error = 150, true_error(settings)
    wrong, wrong_with_a_narrow_band = 0, 0
    for trial in range(trials):
        tolerance, truth = (error + 1e-5, "holds") if trial % 2 else (error - 1e-5, "fails")
        config = Config(**settings | {"seeds": 3 * trial, "tolerance": tolerance})
        msd = measured(config)
        assert set(msd.trajectories) == {3 * 512}
        wrong += judged(config, msd).verdict.item() not in (truth, "undecided")
        narrow = msd.assign(band_low=msd.msd - msd.stderr / 9, band_high=msd.msd + msd.stderr / 9)
        wrong_with_a_narrow_band += judged(config, narrow).verdict.item() not in (
            truth,
            "undecided",
        )
    assert wrong <= binom.ppf(0.999, trials, 0.2) < wrong_with_a_narrow_band


@pytest.mark.long
@pytest.mark.parametrize("particle", [{}, CIRCLER], ids=["straight", "circler"])
@pytest.mark.parametrize(("offset", "truth"), [(0.02, "holds"), (-0.02, "fails")])
def test_the_planned_seeds_decide_rightly_and_a_tenth_of_them_do_not(particle, offset, truth):
    settings = QUICK | particle | {"theories": "resummed", "trajectories": 8192, "max_seeds": 999}
    settings["tolerance"] = true_error(settings) + offset
    verdicts = {"planned": set(), "a tenth": set()}
    for trial in range(10):
        config = Config(**settings | {"seeds": 1000 * trial})
        fewer = config.model_copy(update={"max_seeds": len(planned(config)) // 10})
        for name, each in [("planned", config), ("a tenth", fewer)]:
            verdicts[name].add(judged(each, measured(each)).verdict.item())
    assert verdicts["planned"] == {truth}
    assert "undecided" in verdicts["a tenth"]


@pytest.mark.parametrize(
    ("changes", "keys", "words"),
    [
        ({}, {"max_seeds"}, "They use the stored runs"),
        ({"max_seeds": 2}, {"max_seeds"}, "They use the stored runs"),
        ({"max_bias": 0.1, "trajectories": 16384}, {"max_bias", "max_seeds"}, "lower max_bias"),
        (
            {"scheme": "euler-maruyama", "dt": 0.1, "max_bias": 0.5},
            {"scheme", "dt", "max_bias", "max_seeds"},
            "dt auto with a low max_bias",
        ),
    ],
)
def test_the_advised_settings_decide_every_verdict(changes, keys, words):
    text, pasted = advice(QUICK | changes)
    assert text.startswith("Undecided: ")
    assert words in text
    assert ("max_bias" in text) == ("max_bias" in keys)
    assert pasted.keys() == keys
    after = QUICK | changes | pasted
    stored = len(planned(Config(**QUICK | changes))) if keys == {"max_seeds"} else 0
    assert f" {len(planned(Config(**after))) - stored} simulations" in text
    assert advice(after) == ("The simulation decides every verdict, 3 in all.", {})


def test_tiny_jobs_are_made_longer_rather_than_many():
    pasted = advice(QUICK | {"trajectories": 1})[1]
    assert int(pasted["trajectories"]) > 1
    assert len(planned(Config(**QUICK | pasted))) <= 10_001


def test_a_verdict_that_chance_left_undecided_gets_more_trajectories():
    config = Config(**QUICK | {"max_seeds": 99})
    msd = measured(config)
    validity = judged(config, msd).assign(verdict=["undecided", "fails", "holds"])
    pasted = undecided_verdicts(config.model_dump(), msd, validity)[1].split()[1:]
    after = Config(**QUICK | {"max_seeds": 99} | read_layers([], pasted))
    assert after.trajectories * len(planned(after)) >= 4 * msd.trajectories[0]


def test_a_true_error_at_the_tolerance_is_said_to_be_out_of_reach():
    settings = QUICK | {"tolerance": true_error(QUICK), "theories": "resummed"}
    text, pasted = advice(settings)
    assert "too close to the tolerance for any affordable simulation" in text
    assert "for resummed at beta = 0.1, speed = 10" in text
    assert not pasted

    text, pasted = advice(settings | {"theories": ["resummed", "exact"], "trajectories": 256})
    assert "should decide the other 1." in text
    assert pasted.keys() == {"max_seeds"}


def test_a_file_named_results_does_not_stop_the_advice(tmp_path, monkeypatch):
    config = Config(**QUICK)
    msd, settings = measured(config), config.model_dump(exclude={"results"})
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").touch()
    assert "max_seeds" in undecided_verdicts(settings, msd, judged(config, msd))[1]
