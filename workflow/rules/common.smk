# The checked config, and what all rules share. Every cluster job reads this again: keep it light.

from dataclasses import asdict
from functools import partial
from pathlib import Path

from inertial_abp.base.checkout import foreign_code
from inertial_abp.base.fingerprint import source_fingerprint
from inertial_abp.engine.console import print_in_any_encoding
from inertial_abp.engine.freshness import Code
from inertial_abp.engine.host import attach, stop
from inertial_abp.sweep.config.reader import ConfigError, check_config, load_config
from inertial_abp.sweep.planning import cost
from inertial_abp.sweep.planning.resources import group_if_short, needs
from inertial_abp.sweep.storage.layout import RunFolder

print_in_any_encoding()
HOST = attach(workflow)
HOME, IS_MODULE = HOST.current_folder().parents[1], HOST.reads_a_module()
if complaint := foreign_code(HOME):
    stop(f"Error: {complaint}")


def checked_config():
    """Read by the library rather than by `configfile:`, which would let typing errors through."""
    try:
        if IS_MODULE:
            return check_config(config)
        base = Path("config.yaml") if Path("config.yaml").exists() else HOME / "config.yaml"
        return load_config([base, *HOST.config_files], HOST.config_entries)
    except ConfigError as error:
        complaint = f"Error in the config{' of inertial-abp'*IS_MODULE}: {error}"
    stop(complaint)


CONFIG = checked_config()
RESULTS = Path(CONFIG.results)
SWEEP, PAPER_SWEEP = CONFIG.sweep(), CONFIG.paper_sweep()
RUNS, PAPER_RUNS = RunFolder(SWEEP, RESULTS), RunFolder(PAPER_SWEEP, RESULTS / "paper")
CELL = "beta_{beta}/speed_{speed}"
TABLE_BYTES = cost.table_bytes(SWEEP, len(CONFIG.theories))

# An edit to any of this redoes every rule with `code=CODE`, which is all but the simulations.
ANALYSIS = [
    *("base", "theory", "simulation/statistics", "output/atomic.py", "output/csv.py"),
    *("sweep/config", "sweep/analysis", "sweep/storage", "sweep/reporting", "sweep/revision.py"),
    *("__init__.py", HOME / "scripts"),
]
CODE = Code(source_fingerprint(*ANALYSIS), stamps=HOST.prefixed(str(RESULTS / ".stamps")))
call = partial(HOST.call, HOME)


def settings(*keys, of=SWEEP):
    """The grid, the times and these keys."""
    known = CONFIG.model_dump() | of.shared | {"seeds": of.seeds}
    return asdict(of.grid) | {key: known[key] for key in ("times", *keys)}


def result(name):
    return str(RESULTS / name)


def tables(*names, under="."):
    """For `**` in a rule: each table's file, under the table's name."""
    return {"_".join(Path(name).parts): result(f"{under}/{name}.parquet") for name in names}


def csv_twins(*names, under="."):
    return [result(f"{under}/{name}.csv") for name in names]


def cell_files(grid, under):
    return [result(f"{under}/{CELL.format(beta=at.beta, speed=at.speed)}.npy") for at in grid]


def outputs_of(names):
    files = []
    for name in names.split():
        try:
            files += getattr(rules, name).output
        except WorkflowError:
            if not IS_MODULE:  # another workflow may use only some of the rules
                raise
    return files


def log_file(name):
    return result(f"logs/{name}.log")
