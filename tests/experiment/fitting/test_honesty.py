"""The fit claims no more than the data show. The long studies are under benchmarks/."""

import numpy as np
import pandas as pd
import pytest

from inertial_abp.api.fit import analyse
from support.experiments import CASES, COLLOID, ROBOT, in_a_box, pooled

FEW = COLLOID.but(tracks=4, frames=400)


def test_intervals_cover_as_often_as_they_claim():
    """At 68 %, where few experiments show too narrow and too wide alike."""
    confidence, shares = 0.68, {0.5: [], 1: [], 2: []}
    for case in "one-track", "no-angles":
        experiment = CASES[case].but(frames=CASES[case].frames // 2, substeps=8)
        truth = experiment.truth()[:8].drop("beta", errors="ignore")
        for seed in range(10):
            table = analyse(experiment.record(seed), confidence=confidence).parameters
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


@pytest.mark.parametrize("noise", [0.0, 0.3, 0.9, 2.0, None])
def test_noise_is_not_inertia(noise):
    found = analyse(FEW.but(angle_noise=noise).record(0))
    assert "yes" not in found.inertia.values()
    assert (found.parameters.loc[["beta", "mass"], "ci_low"] == 0).all()
    assert any("positions alone" in note for note in found.notes) == (noise == 2)


def test_inertia_within_a_frame_widens_the_noise_along_its_ridge():
    experiment = FEW.but(angle_noise=0.1, rotation_time=0.01)
    tracks = experiment.record(0)
    free, held = (analyse(tracks, fixed).parameters for fixed in ({}, {"rotation_time": 0}))
    assert free.loc["rotation_time", "status"] == "upper bound"
    assert free.loc["rotation_time", "ci_high"] > experiment.rotation_time
    widths = [np.ptp(table.loc["angle_noise", ["ci_low", "ci_high"]]) for table in (free, held)]
    assert widths[0] > 2 * widths[1]


def test_a_passive_particle_leaves_its_heading_undetermined():
    found = analyse(FEW.but(velocity=0).record(0))
    status = found.parameters["status"]
    assert not found.swims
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
    assert found.parameters.loc[of_heading, "value"].isna().all()


@pytest.mark.parametrize("axis", [False, True])
def test_angles_of_a_passive_particle_give_its_inertia_but_no_swimming_or_sense(axis):
    tracks = ROBOT.but(velocity=0, tracks=40, frames=60).record(0)
    found = analyse(tracks.assign(theta=tracks["theta"] % (np.pi if axis else 2 * np.pi)))
    status = found.parameters["status"][["velocity", "beta", "angular_velocity"]]
    assert status.tolist() == ["upper bound", "measured", "undetermined"]
    assert (found.swims, found.mirrored, found.marker_offset) == (False, None, None)


def test_mass_is_not_claimed_where_swimming_would_do():
    tracks = FEW.but(velocity=0, translation_time=1, position_noise=0.005).record(0)
    found = analyse(tracks)
    assert found.inertia["translational"] == "undetermined"
    assert "do not tell a swimmer" in found.notes[0]
    assert analyse(tracks, {"velocity": 0}).inertia["translational"] == "yes"


def test_motion_blur_is_named_as_a_rival_to_brief_inertia():
    fine = COLLOID.but(frame_time=0.0125, frames=2400, substeps=1, lost=0, position_noise=0).record(
        0
    )
    found = analyse(fine.groupby(fine.index // 8).mean())
    assert found.inertia["translational"] == "yes"
    assert "motion blur" in found.notes[0]


def mixed(**other):
    half = COLLOID.but(tracks=5)
    return pooled(half.record(0), half.but(**other).record(1))


@pytest.mark.parametrize(
    ("record", "quantity"),
    [
        (lambda: in_a_box(ROBOT.record(0), 15), "MSD"),
        (lambda: in_a_box(COLLOID.record(0), 10), "spread of step lengths"),
        (lambda: COLLOID.but(tumbling=True).record(0), "spread of turns"),
        (lambda: mixed(velocity=4), "spread of step lengths"),
        (lambda: mixed(d_rot=1.6), "size of moves from track to track"),
    ],
    ids=["robot in a box", "colloid in a box", "run and tumble", "two speeds", "two persistences"],
)
def test_another_kind_of_particle_is_a_poor_fit(record, quantity):
    misfit = pd.DataFrame(analyse(record()).misfits).set_index("quantity").loc[quantity]
    assert misfit["poor"]
    assert abs(misfit["percent"]) > 15


def test_whole_pixels_are_no_misfit_and_wrong_links_are_named():
    tracks = ROBOT.but(tracks=3, frames=600).record(0)
    assert not analyse(
        tracks.assign(x=(5 * tracks["x"]).round(), y=(5 * tracks["y"]).round())
    ).poor_fit
    tracks.loc[100, "x"] += 30
    assert "step's length: 2." in analyse(tracks).notes[0]
