"""A nuisance may correct the motion, but not stand for it. `make validate` gives the rates."""

import pytest

import inertial_abp as abp
from inertial_abp.experiment.fitting.inference import detection
from support.bristle_bots import BOTS, outcome
from support.experiments import COLLOID
from support.laboratory import ROBOT

pytestmark = pytest.mark.xdist_group("fit")

SURE = 0.9999  # about four standard errors
QUICK = ("circling, rough", "straight, starts and stops")


def words(found):
    return " ".join(str(found).split())


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[] if kind in QUICK else [pytest.mark.long]) for kind in BOTS]
)
def test_a_robot_that_clearly_moves_is_a_swimmer(kind):
    track, speed, _ = BOTS[kind].record(0)
    result = outcome(abp.fit(track), speed)
    assert result == {
        "U is right": True,
        "called passive": False,
        "mass claimed": False,
        "poor": False,
    }


@pytest.mark.long
@pytest.mark.parametrize(
    ("kind", "other"), list(zip(QUICK, ["a spinner", "a passive one in a drift"], strict=True))
)
def test_the_other_reading_is_named_and_the_likelihood_alone_would_take_it(
    kind, other, monkeypatch
):
    robots = [BOTS[kind].record(seed) for seed in range(5)]
    fits = [abp.fit(track) for track, _, _ in robots]
    doubted = [found for found in fits if f"cannot tell it from {other}" in words(found)]
    assert len(doubted) > len(robots) / 2
    assert {found.parameters().status["translation_time"] for found in doubted} == {"undetermined"}
    for found, (_, speed, turning_rate) in zip(fits, robots, strict=True):
        assert outcome(found, speed)["U is right"]
        rate = found.parameters().loc["angular_velocity"]
        assert rate.ci_low < turning_rate < rate.ci_high
    assert "swimmer" not in words(abp.fit(robots[0][0], fixed={"velocity": 0}))
    monkeypatch.setattr(detection, "persistent_motion", lambda *_: None)
    assert not all(outcome(abp.fit(track), speed)["U is right"] for track, speed, _ in robots)


@pytest.mark.long
@pytest.mark.parametrize("mass", [0, 0.2])
def test_a_circler_of_steady_speed_still_shows_its_offset_and_its_mass(mass):
    robot = ROBOT.but(
        d_rot=0.2, angular_velocity=4, point_offset=-8, translation_time=mass, tracks=2
    )
    found = abp.fit(robot.but(substeps=4).record(0), confidence=SURE)
    velocity = found.parameters().loc["velocity"]
    assert velocity.ci_low < robot.velocity < velocity.ci_high
    assert (found.inertia["translational"] == "detected") == bool(mass)
    assert found.quality == "good"


@pytest.mark.long
@pytest.mark.parametrize(
    ("beads", "shows"),
    [({"tracks": 1}, False), ({"tracks": 6}, True), ({"tracks": 1, "angle_noise": 0.05}, True)],
    ids=["one", "several", "one that turns"],
)
def test_a_drift_is_shown_by_several_beads_or_by_one_that_turns(beads, shows):
    found = abp.fit(COLLOID.but(velocity=0, drift=1, **beads).record(0), confidence=SURE)
    velocity = found.parameters().loc["velocity"]
    assert ("A steady drift of (" in words(found)) == shows
    assert ("cannot tell it from a passive one in a drift" in words(found)) != shows
    assert velocity.ci_low == 0 if shows else 0 < velocity.ci_low < 1 < velocity.ci_high
