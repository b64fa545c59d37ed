# The checked config, and what all rules share. Every cluster job reads this again: keep it light.
#
# A rule holds values and bound functions only. It looks up none of these names once it is
# defined, so a user's own code may use them all.

from functools import partial

from inertial_abp.base.checkout import foreign_code
from inertial_abp.engine.freshness import TOKEN, Freshness, stored_or_due
from inertial_abp.engine.script import find_script
from inertial_abp.sweep.config.command_line import with_earlier_flags
from inertial_abp.sweep.config.folder import holds_runs_literally
from inertial_abp.sweep.planning import cost
from inertial_abp.sweep.planning.resources import group_if_short, needs
from inertial_abp.sweep.storage.layout import Layout

INVOCATION = Invocation(workflow)
if complaint := foreign_code(HOME):
    stop(f"Error: {complaint}")


def checked_config():
    """Read by the library rather than by `configfile:`, which would let typing errors through."""
    given = config
    if not INVOCATION.is_module:
        flags = with_earlier_flags(INVOCATION.config_files, INVOCATION.config_entries, sys.argv[1:])
        files, entries = INVOCATION.handed_over("flags") or flags
        INVOCATION.hand_over("flags", (files, entries))
        base = Path("config.yaml") if Path("config.yaml").exists() else HOME / "config.yaml"
        given = read_layers([base, *map(Path, files)], entries)
    typed = ("results", str(given.get("results")))
    checked = check_config(given, chosen_folder=INVOCATION.handed_over(typed))
    INVOCATION.hand_over(typed, checked.results)
    return checked


try:
    CONFIG = checked_config()
except ConfigError as error:
    stop(f"Error in the config{' of inertial-abp'*INVOCATION.is_module}: {error}")
if holds_runs_literally(CONFIG.results) and not INVOCATION.is_job:
    logger.warning(
        f"Warning: the results stay in a folder literally named '{CONFIG.results}', since it has "
        "stored runs. Move it to where the variable points, and they are used there."
    )

RESULTS = Path(CONFIG.results)
SWEEP, PAPER_SWEEP = CONFIG.sweep(), CONFIG.paper_sweep()
BOOTSTRAP = {"resamples": CONFIG.resamples, "confidence": CONFIG.confidence}
LAYOUT = Layout(SWEEP, RESULTS, BOOTSTRAP, HOME)
PAPER_LAYOUT = Layout(PAPER_SWEEP, RESULTS, BOOTSTRAP, HOME, part="paper")
TABLE_BYTES = cost.table_bytes(SWEEP, len(CONFIG.theories))

# In a storage, files are not at hand to be checked.
FRESHNESS = Freshness(
    local(str(TOKEN)),
    ancient(local(str(TOKEN))),
    judges=not (INVOCATION.is_job or INVOCATION.has_storage),
)
unless_fresh = FRESHNESS.unless_fresh
script = partial(find_script, HOME)


def settings(*keys, of=LAYOUT):
    """The grid, the times and these keys."""
    return CONFIG.analysis(of.sweep, *keys)


def measured(*keys, of=LAYOUT):
    """Those, and all that a measured number depends on."""
    pooling = [*of.sweep.shared, "seeds", *BOOTSTRAP]
    return settings(*pooling, *keys, of=of) | {"simulator": of.revision}


def result(name):
    return str(RESULTS / name)


def tables(*names, under="."):
    """For `**` in a rule: each table's file, under the table's name."""
    return {name: result(f"{under}/{name}.parquet") for name in names}


def csv_twins(*names, under="."):
    return [result(f"{under}/{name}.csv") for name in names]


def log_file(name):
    return result(f"logs/{name}.log")


def defined(names):
    """Those of these rules that exist: another workflow may use only some."""
    found = {}
    for name in names:
        try:
            found[name] = getattr(rules, name)
        except WorkflowError:
            if not INVOCATION.is_module:
                raise
    return found


def outputs_of(*names):
    return [file for one in defined(names).values() for file in one.output]


def runs_of(layout, rule_name):
    """An input function: a cell's runs or, in a rule without wildcards, all."""
    (on_disk,) = outputs_of(rule_name) or [layout.run_file]  # with a module's prefix
    pattern = layout.run_file if INVOCATION.has_storage else str(on_disk)
    runs = () if INVOCATION.is_job else layout.runs({})
    stored = {layout.run_file.format(**run) for run in runs if exists(pattern.format(**run))}
    return stored_or_due(layout.run_files, stored, before_update)


def group_of(name, rule_name, seconds):
    """A group asks for the sum of its jobs' runtimes, so a stated one is not put in a group."""
    return None if INVOCATION.states_runtime(rule_name) else group_if_short(name, seconds)
