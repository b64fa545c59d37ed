# The checked config, and what all rules share. Every cluster job reads this again: keep it light.

import json
import os
import sys
from pathlib import Path

from snakemake.utils import min_version

from inertial_abp.config.reader import ConfigError, load_config
from inertial_abp.revision import revision
from inertial_abp.sweep import cost, resources as ask
from inertial_abp.sweep.stages import Stages

min_version("9.27")


def checked_config():
    """Read by the library rather than by `configfile:`, which would let typing errors through."""
    base = next(
        p for p in (Path("config.yaml"), Path(workflow.basedir, "config.yaml")) if p.exists()
    )
    given = workflow.config_settings
    try:
        return load_config([base, *given.configfiles], given.config_args)
    except ConfigError as error:
        logger.error(f"Error in the config: {error}")
    raise SystemExit(2)


CONFIG = checked_config()
RESULTS = Path(CONFIG.results)
SWEEP, PAPER_RUNS = CONFIG.sweep_ensemble(), CONFIG.paper_ensemble()
STAGES = Stages(CONFIG, Path(workflow.basedir, "scripts"))
ENVIRONMENT = "../environment.yaml"
CELLS = len(SWEEP.beta) * len(SWEEP.speed)
TABLE_BYTES = CELLS * len(SWEEP.times) * (len(CONFIG.theories) + len(SWEEP.wavenumbers) + 3) * 100

# Jobs use the Python that runs Snakemake, activated or not. These paths go through the environment
# because as params they would redo every simulation once the checkout is moved.
os.environ.update(IABP_PYTHON=sys.executable, IABP_SCRIPTS=str(Path(workflow.basedir, "scripts")))


def script_command(name, arguments="{input:q} {output:q}"):
    """Run scripts/<name>.py. Its warnings and errors go to the terminal as well as to the log."""
    return f'"$IABP_PYTHON" "$IABP_SCRIPTS/{name}.py" {arguments} 2>&1 | tee -- {{log:q}} >&2'


def result(name):
    return str(RESULTS / name)


def tables(*names):
    return [result(f"{name}.parquet") for name in names]


def twins(*names):
    return [result(f"{name}.csv") for name in names]


def log_file(name):
    return result(f"logs/{name}.log")


def settings_files(*stages):
    return [result(STAGES.path(stage)) for stage in stages]


def outputs_of_stage(wildcards):
    (settings,) = settings_files(wildcards.stage)
    return [str(path) for job in workflow.rules if settings in job.input for path in job.output]


def figure_files(*names):
    return [result(f"figures/{name}.{kind}") for name in names for kind in ("pdf", "png")]


def runs_of(ensemble, folder):
    return lambda wildcards: [f"{folder}/{path}" for path in ensemble.paths()]


def shared_settings(ensemble):
    text = json.dumps(ensemble.shared)
    return lambda wildcards: text  # a function, or Snakemake would take its braces for wildcards


def threads_per_job(ensemble):
    """One, unless there are fewer jobs than cores."""
    jobs = len(ensemble.beta) * len(ensemble.speed) * len(ensemble.seeds)
    return max(1, (workflow.resource_settings.cores or 1) // jobs)


MEASURED = ["msd", "orientation", "non_gaussian", "scattering", "diffusion"]
SUMMARY_TABLES = [
    *MEASURED,
    *("theory", "theory_non_gaussian", "theory_scattering"),
    *("validity", "self_check", "boundary"),
]
TABLES = [*tables(*SUMMARY_TABLES), *twins(*SUMMARY_TABLES), result("self_check.txt")]
FIGURES = figure_files("validity_map", "signed_error_map", "convergence", "observables")
PAPER = [
    *figure_files("paper_msd", "paper_ratio"),
    *tables("paper/msd", "paper/theory"),
    *twins("paper/msd", "paper/theory"),
    result("paper/self_check.txt"),
]

if workflow.is_main_process:
    logger.info(cost.forecast("Sweep", SWEEP, RESULTS))
    logger.info(cost.forecast("Paper's figure", PAPER_RUNS, RESULTS / "paper"))
