"""Build and call vector_c.c."""

import ctypes
import platform
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from . import BETA, DT, SPEED, STEPS


def prepare(trajectories):
    if trajectories % 256:
        raise ValueError("the C code takes whole tiles of 256 trajectories")
    constants = [f"-DBETA={BETA}", f"-DSPEED={SPEED}", f"-DDT={DT}", f"-DSTEPS={STEPS}"]
    flags = ["-O3", "-march=native", "-ffast-math", "-fPIC"]
    if platform.machine() == "x86_64":
        flags.append("-mprefer-vector-width=512")  # or gcc leaves AVX-512 unused
    with tempfile.TemporaryDirectory() as folder:
        compiled, shared = Path(folder, "peer.o"), Path(folder, "peer.so")
        source = Path(__file__).with_suffix(".c")
        subprocess.run(["cc", *flags, *constants, "-c", source, "-o", compiled], check=True)
        # Linked without -ffast-math, which would switch off subnormals for this whole process.
        subprocess.run(["cc", "-shared", compiled, "-o", shared, "-lmvec", "-lm"], check=True)
        if shared.read_bytes().count(b"_ZGV") < 3:
            print("Warning: the C code does not call libmvec's vector functions.")
        library = ctypes.CDLL(str(shared))

    def run():
        seeds = np.random.default_rng(1).integers(2**32, size=4 * trajectories, dtype=np.uint32)
        r2 = np.empty(trajectories)
        library.squared_displacements(trajectories, seeds.ctypes, r2.ctypes)
        return r2

    return run
