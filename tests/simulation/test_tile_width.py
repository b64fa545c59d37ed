"""The width of a tile depends on the CPU, so no bit of a result may depend on it."""

import subprocess
import sys

import pytest

from support.jobs import SCHEMES

# The features also name the cache of compiled code, so the two widths are kept apart there.
DIGEST = """
import hashlib, sys
from inertial_abp.base import numba_settings
features, scheme, mass, chirality = sys.argv[1:]
host = numba_settings.cpu_features().replace("+avx512f", "")
numba_settings.cpu_features = lambda: f"{host},{features}"
import inertial_abp as abp
from inertial_abp.simulation.simd.lanes import LANES
run = abp.simulate(
    [0, 0.01, 1, 30], 0.5, 10, 9001, scheme=scheme, dt=0.01, max_bias=0.5, wavenumbers=[0.3],
    keep_trajectories=37, mass=float(mass), chirality=float(chirality),
)
tables = [run.msd(), run.non_gaussian(), run.orientation_correlation()]
tables += [run.scattering(), run.tracks()]
print(LANES, hashlib.sha256(b"".join(t.to_numpy(float).tobytes() for t in tables)).hexdigest())
"""


@pytest.mark.long
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("extras", [("0", "0"), ("0.3", "2")])
def test_both_widths_give_the_same_bits(scheme, extras):
    narrow, wide = (
        subprocess.check_output([sys.executable, "-c", DIGEST, features, scheme, *extras]).split()
        for features in ("-avx512f", "+avx512f")
    )
    assert (narrow[0], wide[0]) == (b"16", b"32")
    assert narrow[1] == wide[1]
