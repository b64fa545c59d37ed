"""Under each fault the fit is right, and claims nothing false. `make validate` gives the rates."""

import pytest

import inertial_abp as abp
from support.laboratory import PARTICLES, faults, outcome

pytestmark = pytest.mark.xdist_group("fit")

SURE = 0.9999  # about four standard errors


@pytest.mark.parametrize(
    ("particle", "fault"),
    [
        pytest.param(particle, fault, marks=[] if fault == "all at once" else pytest.mark.long)
        for particle in PARTICLES
        for fault in faults(particle)
    ],
)
def test_the_fit_is_right(particle, fault):
    experiment = PARTICLES[particle].but(**faults(particle)[fault])
    found = abp.fit(experiment.record(0), confidence=SURE)
    result = outcome(found, experiment)
    assert not result["false claim"]
    if "smoothed" not in fault:
        assert (result["right"], result["poor"]) == (1, False)
    if particle == "robot" and "smoothed" not in fault:
        assert set(found.inertia.values()) == {"detected"}


@pytest.mark.long
@pytest.mark.parametrize("fault", ["wrong links", "dish"])
def test_without_cleaning_it_would_not_be(fault):
    experiment = PARTICLES["robot"].but(**faults("robot")[fault])
    result = outcome(abp.fit(experiment.record(0), confidence=SURE, clean=False), experiment)
    assert result["right"] < 1 or result["poor"]
