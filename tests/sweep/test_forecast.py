"""The forecast names what keeps stored runs from serving."""

import pytest

from inertial_abp.simulation.ensemble import run_job
from inertial_abp.sweep.config.model import Config
from inertial_abp.sweep.planning.forecast import simulation_forecast
from inertial_abp.sweep.storage.layout import Layout
from inertial_abp.sweep.storage.runs import run_settings, write_run

TIMES = [index / 10 for index in range(1, 21)]
STORED = {"beta": 0.5, "speed": 1, "seeds": 1, "trajectories": 8, "times": TIMES}
ADVICE = " To keep them, leave trajectories at 8 and give more seeds."


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"times": [*TIMES, 3]}, "cannot be used: times gained 3."),
        ({"times": [*TIMES[:-1], 2.0000001]}, "times gained 2.0000001 and lost 2."),
        ({"times": TIMES[:10]}, "times lost 1.1, 1.2, 1.3 and 7 more."),
        ({"trajectories": 9}, f"trajectories changed from 8 to 9.{ADVICE}"),
        ({"trajectories": 7}, "trajectories changed from 8 to 7."),
        ({"trajectories": 9, "dt": 0.1}, "from 8 to 9; dt changed from auto to 0.1."),
        ({"mass": 0.3}, "mass changed from 0.0 to 0.3."),
        ({"mass": [0, 0.3]}, "MB of disk."),  # the stored runs do serve
    ],
)
def test_it_names_what_differs(tmp_path, changes, ending):
    old, new = (Layout(Config(**STORED | more).sweep(), "1", tmp_path) for more in ({}, changes))
    (run,) = old.runs({})
    job = old.job(run)
    write_run(tmp_path / old.run_file.format(**run), run_job(job), run_settings(job, old.revision))
    assert simulation_forecast("Sweep", new, [*new.runs({})][-1:])[-1].endswith(ending)
