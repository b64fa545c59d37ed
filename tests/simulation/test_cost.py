"""The forecast of a job's cost, which is made without planning the job."""

import itertools
import subprocess
import sys

import pytest

from inertial_abp.simulation.cost import rough_steps
from inertial_abp.simulation.steps import plan_steps
from support.jobs import SCHEMES, SWEEP_TIMES, job


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_forecast_of_steps_is_right_within_a_factor_of_three(scheme):
    for beta, speed in itertools.product([0.0, 0.001, 0.03, 0.5, 3.0, 100.0], [0.3, 1, 3, 10]):
        cell = job(beta, speed, scheme=scheme, times=SWEEP_TIMES)
        assert 1 / 3 < rough_steps(cell) / plan_steps(cell).counts.sum() < 3, cell.particle


def test_the_forecast_needs_no_numpy():
    script = "import sys, inertial_abp.simulation.cost; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
