"""Stored runs are reused for exactly as long as a scheme gives the same numbers.

If the known answers fail, the change alters the numbers. Undo it or, if it is meant, give the
scheme a new `revision` in revision.py and record the answers under that name:

    cd tests && python -m sweep.test_revision
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from inertial_abp.base.fingerprint import PACKAGE, code_fingerprint, with_imports
from inertial_abp.simulation import ensemble
from inertial_abp.simulation.ensemble import run_job
from inertial_abp.simulation.observables import observable_names
from inertial_abp.sweep import revision
from support.jobs import SCHEMES, amplify_rotational_noise, job
from support.reference import DATA
from support.workflow import CHECKOUT, append

ROUNDING = 2e-5  # CPUs round float32 differently, and a phase k·x magnifies that
PROBES = {
    "overdamped": {"beta": 0.0},
    "light": {"beta": 0.01, "speed": 1.0, "seed": 2**40},
    "heavy": {"beta": 30.0, "speed": 100.0, "max_bias": 0.0005},
    "passive": {"speed": 0.0, "times": (0.0, 0.5, 1.0)},
    "given step": {"dt": 0.3, "max_bias": 0.5},
    "several batches": {"dt": 0.0002, "trajectories": 333},
    "circling": {"beta": 0.0, "chirality": -3.0},
    "massive": {"beta": 3.0, "mass": 2.0, "times": (0.0, 1e-4, 1.0, 10.0)},
    "both": {"mass": 0.3, "chirality": 2.0},
    "both, given step": {"mass": 0.02, "chirality": 2.0, "dt": 0.03, "max_bias": 0.5},
}


def answers(scheme, probe):
    measured = {"trajectories": 70, "wavenumbers": (0.02,), "keep_trajectories": 1}
    sample = run_job(job(scheme=scheme, **measured | PROBES[probe]))
    means = {name: sums.sum(axis=1) / sample.counts.sum() for name, sums in sample.sums.items()}
    return {
        **means,
        "last_block": sample.sums["r2"][:, -1],
        **{f"track_{name}": track[:, 0] for name, track in sample.tracks.items()},
        **{name: getattr(sample, name) for name in ("dt", "steps", "bias", "correlation_bias")},
    }


def answer_file(scheme):
    return DATA / "known_answers" / f"{scheme}_{revision.VOUCHED[scheme].revision}.json"


def compare(scheme, probe):
    found = answers(scheme, probe)
    recorded = json.loads(answer_file(scheme).read_text())[probe]
    assert found.keys() == recorded.keys(), (
        "The simulator measures other observables than the stored runs hold, so each scheme needs "
        "a new revision. See 'Add an observable' in docs/recipes.md."
    )
    for name, known in recorded.items():
        scale = 0 if name == "steps" else np.abs(np.nan_to_num(known)).max() * ROUNDING + 1e-12
        np.testing.assert_allclose(found[name], known, rtol=0, atol=scale, err_msg=name)


@pytest.mark.parametrize("probe", list(PROBES))
@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_known_answers(scheme, probe):
    compare(scheme, probe)


def test_the_known_answers_notice_a_change_of_one_part_in_ten_thousand(monkeypatch):
    amplify_rotational_noise(monkeypatch, 1.0001)
    with pytest.raises(AssertionError):
        compare("euler-maruyama", "given step")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_code_is_vouched_for(scheme):
    assert revision.revision(scheme) == revision.VOUCHED[scheme].revision, (
        "The simulator was edited. If its numbers are the same (the known answers are one check), "
        f'keep the stored runs: in revision.py, set code="{revision.scheme_code(scheme)}"'
    )


def test_the_known_answers_notice_a_new_observable(monkeypatch):
    monkeypatch.setattr(ensemble, "observable_names", lambda k: [*observable_names(k), "r6"])
    with pytest.raises(AssertionError, match="needs a new revision"):
        compare("euler-maruyama", "given step")


REVISIONS_AND_COSTS = """
from inertial_abp.base.particle import Particle
from inertial_abp.simulation.cost import job_seconds
from inertial_abp.simulation.job import Job
from inertial_abp.simulation.schemes import SCHEMES
from inertial_abp.sweep.revision import Path, revision
for name in SCHEMES:
    job = Job(Particle(0.5, 10.0), 1, 10**9, (1000.0,), name, "auto", 0.002, (), 0)
    print(name, revision(name, Path()), job_seconds(job))
"""


def test_a_new_scheme_has_its_own_cost_and_leaves_the_others_revisions_alone(tmp_path):
    copy = shutil.copytree(
        PACKAGE, tmp_path / "inertial_abp", ignore=shutil.ignore_patterns("*.pyc")
    )
    schemes = copy / "simulation/schemes"
    added = shutil.copytree(schemes / "exact_rotation", schemes / "three_times_dearer")
    append(added / "cost.py", "SECONDS_PER_STEP *= 3\n")
    append(schemes / "exact_rotation/cost.py", "AN_EDIT = 1\n")
    append(schemes / "euler_maruyama/__init__.py", "STABILITY = 1\n")
    lines = subprocess.check_output(
        [sys.executable, "-c", REVISIONS_AND_COSTS],
        cwd=CHECKOUT,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        text=True,
    ).splitlines()
    revisions = {name: found for name, found, _ in map(str.split, lines)}
    seconds = {name: float(found) for name, _, found in map(str.split, lines)}
    assert revisions["exact-rotation"] == revision.revision("exact-rotation")
    assert revisions["euler-maruyama"] != revision.revision("euler-maruyama")
    assert revisions["three-times-dearer"].startswith(revision.EDITED)
    assert seconds["three-times-dearer"] == pytest.approx(3 * seconds["exact-rotation"], rel=0.01)


LOADED = """
import runpy, sys
runpy.run_path(sys.argv[1])
for name in sys.modules:
    if name.startswith("inertial_abp"):
        print(sys.modules[name].__file__)
"""


@pytest.mark.long
@pytest.mark.parametrize(
    "script", sorted(CHECKOUT.glob("scripts/*.py")), ids=lambda file: file.name
)
def test_a_scripts_fingerprint_covers_all_that_python_loads_for_it(script):
    loaded = subprocess.check_output([sys.executable, "-c", LOADED, script], text=True)
    assert set(map(Path, loaded.splitlines())) <= set(with_imports(script))
    assert not any("experiment" in file.parts for file in with_imports(script))


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ('"""New."""\n\n\ndef f():  # why\r\n    """Two\n    lines, β."""\n    return "#"\n', True),
        ('def f():\n    return "#!"\n', False),
        ('def f():\n    "x"; g()\n    return "#"\n', False),
    ],
)
def test_only_comments_and_docstrings_leave_the_fingerprint_alone(tmp_path, text, same):
    (tmp_path / "old.py").write_text('def f():\n    return "#"\n')
    (tmp_path / "new.py").write_text(text)
    old, new = (code_fingerprint([tmp_path / name]) for name in ("old.py", "new.py"))
    assert (old == new) == same


def record_missing_answers():
    """What is already recorded for a revision is never rewritten."""
    for scheme in SCHEMES:
        file = answer_file(scheme)
        known = json.loads(file.read_text()) if file.exists() else {}
        rows = [
            f'"{probe}": '
            + json.dumps(known.get(probe) or answers(scheme, probe), default=np.ndarray.tolist)
            for probe in PROBES
        ]
        file.write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    record_missing_answers()
