"""The fit claims no more than the data show. The long studies are under benchmarks/."""

import numpy as np
import pytest

import inertial_abp as abp
from support.experiments import CASES, COLLOID, ROBOT

pytestmark = pytest.mark.xdist_group("fit")

FEW = COLLOID.but(tracks=4, frames=400)


def words(found):
    return " ".join(str(found).split())


@pytest.mark.long
def test_intervals_cover_as_often_as_they_claim():
    """At 68 %, where few experiments show too narrow and too wide alike."""
    confidence, shares = 0.68, {0.5: [], 1: [], 2: []}
    for case in "one-track", "no-angles":
        experiment = CASES[case].but(frames=CASES[case].frames // 2, substeps=8)
        truth = experiment.truth()[:8].drop("beta", errors="ignore")
        for seed in range(10):
            table = abp.fit(experiment.record(seed), confidence=confidence).parameters()
            offsets = table[["ci_low", "ci_high"]].sub(table["value"], axis=0).loc[truth.index]
            error = truth - table["value"][truth.index]
            for width, found in shares.items():
                found.append(error.between(*(width * offsets[end] for end in offsets)).mean())
    # Parameters of one experiment are correlated, so the error comes from between experiments.
    z = {
        width: (np.mean(found) - confidence) / np.std(found, ddof=1) * np.sqrt(len(found))
        for width, found in shares.items()
    }
    assert abs(z[1]) < 3
    assert z[0.5] < -3
    assert z[2] > 3


@pytest.mark.long
@pytest.mark.parametrize("noise", [0.0, 0.3, 0.9, 2.0, None])
def test_noise_is_not_inertia(noise):
    found = abp.fit(FEW.but(angle_noise=noise).record(0))
    assert "detected" not in found.inertia.values()
    assert (found.parameters().loc[["beta", "mass"], "ci_low"] == 0).all()
    assert ("uses positions alone" in words(found)) == (noise == 2)


@pytest.mark.long
def test_inertia_within_a_frame_widens_the_noise_along_its_ridge():
    experiment = FEW.but(angle_noise=0.1, rotation_time=0.01)
    tracks = experiment.record(0)
    free, held = (
        abp.fit(tracks, fixed=fixed, exposure=0).parameters()
        for fixed in ({}, {"rotation_time": 0})
    )
    assert free.loc["rotation_time", "status"] == "upper bound"
    assert free.loc["rotation_time", "ci_high"] > experiment.rotation_time
    assert held.ci_high["angle_noise"] < experiment.angle_noise < free.ci_high["angle_noise"]


def test_a_passive_particle_leaves_its_heading_undetermined():
    found = abp.fit(FEW.but(velocity=0).record(0))
    status = found.parameters()["status"]
    assert (status["velocity"], status["d_trans"]) == ("upper bound", "measured")
    of_heading = [
        "d_rot",
        "rotation_time",
        "angular_velocity",
        "beta",
        "speed",
        "mass",
        "chirality",
    ]
    assert set(status[of_heading]) == {found.inertia["rotational"]} == {"undetermined"}
    assert found.parameters().loc[of_heading, "value"].isna().all()
    assert found.parameters().loc["d_eff"].equals(found.parameters().loc["d_trans"])


@pytest.mark.long
@pytest.mark.parametrize("axis", [False, True])
def test_angles_of_a_passive_particle_give_its_inertia_but_no_swimming_or_sense(axis):
    tracks = ROBOT.but(velocity=0, tracks=40, frames=60).record(0)
    found = abp.fit(tracks.assign(theta=tracks["theta"] % (np.pi if axis else 2 * np.pi)))
    status = found.parameters()["status"][["velocity", "beta", "angular_velocity"]]
    assert status.tolist() == ["upper bound", "measured", "undetermined"]
    assert "sense of turning is unknown" in words(found)
    assert "swims at" not in words(found)


@pytest.mark.long
def test_mass_is_not_claimed_where_swimming_would_do():
    tracks = FEW.but(velocity=0, translation_time=1, position_noise=0.005).record(0)
    found = abp.fit(tracks)
    assert found.inertia["translational"] == "undetermined"
    assert "do not tell a swimmer" in words(found)
    assert found.quality == "good"
    assert abp.fit(tracks, fixed={"velocity": 0}).inertia["translational"] == "detected"


@pytest.mark.parametrize("fixed", [{}, {"beta": 0, "mass": 0}])
def test_a_camera_with_a_memory_of_its_own_makes_beads_neither_swim_nor_coast(fixed):
    """Half of each picture lingers into the next."""
    beads = COLLOID.but(velocity=0, tracks=30, exposure=1, position_noise=0)
    tracks = beads.record(0)
    seen = tracks.groupby("track")[["x", "y"]].transform(lambda own: own.ewm(alpha=0.6).mean())
    noise = np.random.default_rng(0).normal(0, 0.05, seen.shape)
    found = abp.fit(tracks.assign(**seen + noise), fixed=fixed)
    assert "detected" not in found.inertia.values()
    assert found.parameters().status["velocity"] == "upper bound"
    assert found.parameters().value["d_trans"] == pytest.approx(beads.d_trans, rel=0.1)
    assert found.quality != "poor"


@pytest.mark.long
def test_with_angles_mass_is_a_delay_and_not_a_memory_of_the_noise():
    """The same coloured noise, beside swimming that lags the heading and swimming that does not."""
    heavy = ROBOT.but(tracks=3, lost=0)
    noise = heavy.but(velocity=0, position_noise=0).record(1)
    for delay, answer in (heavy.translation_time, "detected"), (0, "not detected"):
        tracks = heavy.but(translation_time=delay, d_trans=0).record(0)
        found = abp.fit(tracks.assign(x=tracks.x + noise.x, y=tracks.y + noise.y))
        assert found.inertia["translational"] == answer


def test_inertia_of_three_frames_is_found():
    brief = ROBOT.but(rotation_time=0.06, translation_time=0.06, tracks=1)
    assert set(abp.fit(brief.record(0)).inertia.values()) == {"detected"}


@pytest.mark.long
def test_no_chirality_is_measured_against_an_unknown_d_rot():
    steady = COLLOID.but(d_rot=1e-6, angular_velocity=1, tracks=1)
    table = abp.fit(steady.record(0)).parameters()
    assert table.status[["angular_velocity", "chirality"]].tolist() == ["measured", "undetermined"]
