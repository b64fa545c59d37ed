"""The report names the limits of a fit where they apply, and prints no bound that is no number."""

import numpy as np
import pytest

import inertial_abp as abp
from support.experiments import Experiment, pooled

pytestmark = pytest.mark.xdist_group("fit")

TUMBLES = "a swimmer that tumbles every few frames often looks passive"
UNEVEN_FLOW = "U is below the drift's speed"
RESTS_ON_MODEL = "U is over 3 times the measured mean speed"


def limits_named(found):
    words = " ".join(str(found).split())
    return [limit for limit in (TUMBLES, UNEVEN_FLOW, RESTS_ON_MODEL) if limit in words]


def test_a_passive_result_without_angles_may_be_a_tumbler():
    bead = Experiment(0, 0.5, 0.02, frames=70, substeps=2)
    assert limits_named(abp.fit(bead.record(0))) == [TUMBLES]
    assert limits_named(abp.fit(bead.but(angle_noise=0.05).record(0))) == []


def test_a_speed_below_the_drift_may_be_an_uneven_flow():
    bead = Experiment(0, 0.3, 0.02, frames=150, substeps=2)
    drifts = np.exp(1j * np.linspace(-0.5, 0.5, 10))  # A flow that fans out
    tracks = pooled(*(bead.but(drift=drift).record(n) for n, drift in enumerate(drifts)))
    assert limits_named(abp.fit(tracks)) == [UNEVEN_FLOW]
    swimmers = bead.but(velocity=2, drift=1, tracks=5).record(0)
    assert limits_named(abp.fit(swimmers)) == []


def test_a_speed_far_above_the_measured_one_rests_on_the_model():
    """This robot is heavy and turns fast, so it moves at about U/√(1 + D_r·M/ξ) = U/4."""
    robot = Experiment(10, 0.01, 0.2, 0, 80, angle_noise=0.02, tracks=3, frames=500, substeps=4)
    tracks = robot.record(0)
    assert limits_named(abp.fit(tracks, wall_margin=0)) == [RESTS_ON_MODEL]
    assert limits_named(abp.fit(tracks, wall_margin=0, fixed={"velocity": 10})) == []


def test_lost_frames_that_are_kept_give_no_nan_and_no_swimmer_at_rest():
    """Steps to a placeholder and back lie along one line, and so resemble each other."""
    robot = Experiment(10, 0.15, 0.01, frames=150, substeps=1)
    for seed in range(4):
        tracks = robot.but(placeheld=0.25, placeholder=(-1500, -1500)).record(seed)
        found = abp.fit(tracks, clean=False)
        table = found.parameters()
        assert table[["ci_low", "ci_high"]].notna().all(axis=None)
        assert table.value.velocity > 0 or "The values are a swimmer's" not in str(found)
        assert "points look like lost frames" in " ".join(str(found).split())
    assert "look like lost frames" not in " ".join(str(abp.fit(tracks)).split())
