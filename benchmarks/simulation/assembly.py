"""Read the kernel's machine code: did it vectorise, and how many multiplications is a step?"""

import re

import numba

from inertial_abp.base.particle import Particle
from inertial_abp.simulation import ensemble
from inertial_abp.simulation.job import Job
from inertial_abp.simulation.kernel import kernel_for
from inertial_abp.simulation.schemes import SCHEMES
from inertial_abp.simulation.steps import plan_steps

PACKED = r"\b(v?(fn?m(add|sub)\d+|mul)ps|fm(la|ls|ul)\S*\s.*\.4?s)\b|fm(la|ls|ul)\.4s"
SCALAR = r"\b(v?(fn?m(add|sub)\d+|mul)ss\b|f(madd|msub|mul)\s+s\d)"


def multiplications_per_step():
    """Of Euler–Maruyama, with its random numbers; None where they cannot be counted."""
    job = Job(Particle(0.5, 1.0), 1, 1, (1.0,), "euler-maruyama", "auto", 0.002, (), 0)
    (signature,) = ensemble._Batches(job, plan_steps(job)).kernel.signatures
    # Cached code cannot be inspected, so this is compiled afresh.
    kernel = numba.njit([signature], error_model="numpy")(
        kernel_for(SCHEMES[job.scheme], job.particle)
    )
    text = kernel.inspect_asm(signature)
    packed, scalar = len(re.findall(PACKED, text)), len(re.findall(SCALAR, text))
    if packed <= 10 * scalar:
        print(
            f"WARNING: the kernel did not vectorise ({packed} packed, {scalar} scalar operations)"
        )
        return None
    if "rintf" in text:
        print("WARNING: the kernel did not vectorise fully: this CPU rounds one lane at a time")
        return None
    print(f"Vectorised: {packed} packed and {scalar} scalar float32 multiplications.")
    return count_in_loops(text) if "vfmadd" in text else None


def count_in_loops(text):
    loops = [
        body
        for label, body in re.findall(r"^(\.LBB\w+):\n((?:\t.*\n)+)", text, re.MULTILINE)
        if re.search(rf"\tj\w+\t{re.escape(label)}$", body, re.MULTILINE)
    ]
    # Each hot loop is known by an instruction, and by how often that occurs in a step.
    marks, total = {"vpsrad": 1 / 2, "vsqrtps": 1 / 2, "vroundps|vrndscaleps": 1}, 0
    for mark, occurrences in marks.items():
        count, loop = max(((len(re.findall(mark, loop)), loop) for loop in loops), default=(0, ""))
        if not count:
            return None
        total += len(re.findall(PACKED, loop)) * occurrences / count
    return total
