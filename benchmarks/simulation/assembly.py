"""Read the kernel's machine code: did it vectorise, and how many instructions is a step?"""

import re
from collections import Counter

import numba

from inertial_abp.base.particle import Particle
from inertial_abp.simulation import ensemble
from inertial_abp.simulation.job import Job
from inertial_abp.simulation.kernel import kernel_for
from inertial_abp.simulation.schemes import SCHEMES
from inertial_abp.simulation.steps import plan_steps

PACKED = r"\b(v?(fn?m(add|sub)\d+|mul)ps|fm(la|ls|ul)\S*\s.*\.4?s)\b|fm(la|ls|ul)\.4s"
SCALAR = r"\b(v?(fn?m(add|sub)\d+|mul)ss\b|f(madd|msub|mul)\s+s\d)"


def report():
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
        return
    if "rintf" in text:
        print("WARNING: the kernel did not vectorise fully: this CPU rounds one lane at a time")
        return
    print(f"Vectorised: {packed} packed and {scalar} scalar float32 multiplications.")
    if "%ymm" in text and "%zmm" not in text:
        count_avx2_instructions(text)


def count_avx2_instructions(text):
    loops = [
        body
        for label, body in re.findall(r"^(\.LBB\w+):\n((?:\t.*\n)+)", text, re.MULTILINE)
        if re.search(rf"\tj\w+\t{re.escape(label)}$", body, re.MULTILINE)
    ]
    # Each hot loop is known by an instruction, and how often that occurs for one step of 8 lanes.
    marks = {"vpxor": 5 * 3 / 4, "vpsrad": 1 / 2, "vsqrtps": 1 / 2, "vroundps": 1}
    per_step = Counter()
    for mark, occurrences in marks.items():
        loop = max(
            (loop for loop in loops if mark in loop), key=lambda body: body.count(mark), default=""
        )
        if not loop:
            return
        share = occurrences / loop.count(mark)
        for name in re.findall(r"^\t(v\w+)", loop, re.MULTILINE):
            moving = re.match("vmov|vp?broadcast", name)
            kind = "multiplying" if re.match("vf|vmul", name) else "moving" if moving else "other"
            per_step[kind] += share
    listed = ", ".join(f"{count:.1f} {kind}" for kind, count in sorted(per_step.items()))
    print(f"Vector instructions a step of 8 trajectories: {listed}.")
