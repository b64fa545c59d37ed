"""Beads do not swim, and swimmers are not passive. `make validate` gives the rates."""

import math

import pytest

import inertial_abp as abp
from inertial_abp.experiment.fitting.inference import steadiness
from inertial_abp.experiment.fitting.recording import Recording
from support.beads_and_swimmers import CELLS, Cell, outcome
from support.experiments import Experiment

pytestmark = pytest.mark.xdist_group("fit")

ALLOWED, STANDARD_ERRORS = 0.01, 3
BEAD = Experiment(0, 0.5, 0.02, position_noise=0.3, exposure=1, frames=150, substeps=4)


def is_rare(flags, allowed=ALLOWED):
    chance = STANDARD_ERRORS * math.sqrt(allowed * (1 - allowed) * len(flags))
    return sum(flags) <= allowed * len(flags) + chance


def wrong(films):
    results = [outcome(abp.fit(cell.record(seed)), cell.swims) for cell, seed in films]
    usable = [result["wrong"] for result in results if result["usable"]]
    assert len(usable) > 0.8 * len(results)
    return usable


def persistent(experiment, count, chance):
    films = (Recording.of(experiment.record(seed)) for seed in range(count))
    return [steadiness._persists(film, chance) for film in films]


def test_a_bead_persists_no_more_often_than_the_chance_at_each_lag_allows():
    chance, lags = 0.005, 6
    assert is_rare(persistent(BEAD, 300, chance), chance * lags)
    assert not is_rare(persistent(BEAD, 300, math.sqrt(chance)), chance * lags)


@pytest.mark.parametrize("changes", [{}, {"angular_velocity": 0.7}, {"lost": 0.1}], ids=str)
def test_forty_frames_of_a_swimmer_persist(changes):
    swimmer = BEAD.but(velocity=4.5, frames=40, **changes)
    assert is_rare([not found for found in persistent(swimmer, 100, 5e-5)])


def test_what_smoothing_leaves_does_not_add_up_over_many_beads(monkeypatch):
    beads = BEAD.but(tracks=100, frames=400, smoothing=4)
    assert persistent(beads, 1, 5e-5) == [False]
    monkeypatch.setattr(steadiness, "_MOST_PAIRS", math.inf)
    assert persistent(beads, 1, 5e-5) == [True]


@pytest.mark.parametrize(
    ("cell", "seed"), [(Cell(False, False, 1, 100), 1012), (Cell(False, False, 2, 40), 1005)]
)
def test_a_small_rise_in_deviance_is_no_swimming_however_little_it_scatters(cell, seed):
    """In these two it is only 10, but over 8 of its estimated standard errors."""
    assert outcome(abp.fit(cell.record(seed)), cell.swims)["passive"]


def test_a_short_swimmer_that_turns_gets_its_speed():
    swimmer = BEAD.but(velocity=4, frames=60)
    table = abp.fit(swimmer.record(0), confidence=0.997).parameters()
    assert table.status["velocity"] == "measured"
    assert table.ci_low["velocity"] < swimmer.velocity < table.ci_high["velocity"]


def test_a_faint_drift_of_a_lone_bead_may_be_swimming():
    words = " ".join(str(abp.fit(BEAD.but(drift=0.15, frames=1000).record(0))).split())
    assert "No swimming shows" in words
    assert "that drift may also be slow and straight swimming" in words


@pytest.mark.long
@pytest.mark.parametrize("swims", [False, True], ids=["beads", "swimmers"])
def test_a_film_from_each_cell_of_few_points(swims):
    cells = [cell for cell in CELLS if cell.swims == swims and cell.tracks * cell.frames <= 500]
    assert is_rare(wrong((cell, 100 + index) for index, cell in enumerate(cells)))


@pytest.mark.long
@pytest.mark.parametrize(
    "cell", [Cell(False, False, 1, 100), Cell(True, False, 1, 40)], ids=["beads", "swimmers"]
)
def test_lone_tracks_are_told_apart_by_their_persistence(cell, monkeypatch):
    films = [(cell, seed) for seed in range(100, 112)]
    assert is_rare(wrong(films))
    monkeypatch.setattr(steadiness, "_persists", lambda *_: not cell.swims)
    assert not is_rare(wrong(films))
