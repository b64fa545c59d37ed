"""The forecast of a job's cost, which is made without planning the job."""

import itertools
import subprocess
import sys

import pytest

from inertial_abp.simulation.cost import rough_steps
from inertial_abp.simulation.steps import plan_steps
from support.jobs import SCHEMES, SWEEP_TIMES, job


def excess(scheme, *particle):
    cell = job(*particle, scheme=scheme, times=SWEEP_TIMES)
    return rough_steps(cell) / plan_steps(cell).total


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_forecast_of_steps_is_right_within_a_factor_of_three(scheme):
    for particle in itertools.product([0.0, 0.001, 0.03, 0.5, 3.0, 100.0], [0.3, 1, 3, 10]):
        assert 1 / 3 < excess(scheme, *particle) < 3, particle


@pytest.mark.long
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("extras", [(0.3, 2), (0.003, 0), (30, 0), (0, -10), (3, 30)], ids=str)
def test_so_it_is_with_mass_and_chirality(scheme, extras):
    for particle in itertools.product([0.0, 0.03, 3.0], [1, 10]):
        assert 1 / 3 < excess(scheme, *particle, *extras) < 3, particle


def test_the_forecast_needs_no_numpy():
    script = "import sys, inertial_abp.simulation.cost; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
