# The checked config, and what all rules share. Every cluster job reads this again: keep it light.

from dataclasses import asdict
from pathlib import Path

from snakemake.utils import min_version

from inertial_abp.base.checkout import foreign_code
from inertial_abp.sweep.config.reader import ConfigError, load_config
from inertial_abp.engine.console import print_in_any_encoding
from inertial_abp.engine.freshness import Stamps
from inertial_abp.engine.runner import Runner
from inertial_abp.base.fingerprint import source_fingerprint
from inertial_abp.sweep.planning import cost
from inertial_abp.sweep.planning.resources import needs
from inertial_abp.sweep.storage.layout import RunFolder

min_version("9.27")
print_in_any_encoding()
if complaint := foreign_code(Path(workflow.basedir)):
    logger.error(f"Error: {complaint}")
    raise SystemExit(2)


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
SWEEP, PAPER_SWEEP = CONFIG.sweep(), CONFIG.paper_sweep()
RUNS, PAPER_RUNS = RunFolder(SWEEP, RESULTS), RunFolder(PAPER_SWEEP, RESULTS / "paper")
TABLE_BYTES = cost.table_bytes(SWEEP, len(CONFIG.theories))

# An edit to any of this redoes every rule but the simulations.
CODE = source_fingerprint(
    *("base", "theory", "simulation/statistics"),
    *("sweep/analysis", "sweep/storage", "sweep/reporting"),
    Path(workflow.basedir, "scripts"),
)
call = Runner(workflow, Stamps(workflow, RESULTS / ".settings", CODE)).call


def settings(*keys, of=SWEEP):
    """The grid, the times and these keys. A rule is redone when its `settings` change."""
    known = CONFIG.model_dump() | of.shared | {"seeds": of.seeds}
    return asdict(of.grid) | {key: known[key] for key in ("times", *keys)}


def result(name):
    return str(RESULTS / name)


def tables(*names, under="."):
    """For `**` in a rule: each table's file, under the table's name."""
    return {"_".join(Path(name).parts): result(f"{under}/{name}.parquet") for name in names}


def csv_twins(*names, under="."):
    return [result(f"{under}/{name}.csv") for name in names]


def outputs_of(names):
    return [file for name in names.split() for file in getattr(rules, name).output]


def log_file(name):
    return result(f"logs/{name}.log")
