# The checked config, and what all rules share. Every cluster job reads this again: keep it light.
#
# A rule holds only values and bound functions. Once it is defined it looks up none of the names in
# this file, so a user's own code is free to use those names for other things.

from functools import partial

from inertial_abp.base.checkout import foreign_code
from inertial_abp.engine.freshness import TOKEN, Freshness
from inertial_abp.engine.profiles import config_flags_of_profiles
from inertial_abp.engine.rules import Rules
from inertial_abp.engine.script import find_script
from inertial_abp.engine.stored import NO_SUCH_FILE, Stored
from inertial_abp.engine.submission import Submission
from inertial_abp.sweep.config.folder import holds_runs_literally
from inertial_abp.sweep.config.flags.merging import given_settings
from inertial_abp.sweep.config.model import Config
from inertial_abp.sweep.planning import cost
from inertial_abp.sweep.planning.resources import needs
from inertial_abp.sweep.revision import revision, scheme_module
from inertial_abp.sweep.storage.layout import Layout

INVOCATION = Invocation(workflow)
SUBMISSION = Submission(INVOCATION)
WARN = logger.debug if INVOCATION.is_job else logger.warning  # Jobs do not repeat a warning.
if complaint := foreign_code(HOME):
    stop(f"Error: {complaint}")


def refuse_config(reason):
    whose = " of inertial-abp" if INVOCATION.is_module else ""
    stop(f"Error in the config{whose}: {reason}")


def checked_config():
    """The library reads the config, because `configfile:` would let typing errors through."""
    given = config
    if not INVOCATION.is_module:
        flags = INVOCATION.config_flags
        given = given_settings(HOME, flags, sys.argv[1:], config_flags_of_profiles, WARN)
    checked = check_config(given)
    if holds_runs_literally(checked.results):
        WARN(
            f"Warning: the results stay in a folder literally named '{checked.results}', since it "
            "has stored runs. Move it to where the variable points, and they are used there."
        )
    return checked.as_checked()


def planned_seeds():
    if not CONFIG.max_seeds:
        return []
    from inertial_abp.sweep.planning.seeds import extra_seeds  # It needs NumPy, which is slow.

    return extra_seeds(CONFIG)


try:
    CONFIG = Config.from_checked(SUBMISSION.settled("config", checked_config))
    EXTRA_SEEDS = SUBMISSION.settled("extra seeds", planned_seeds)
except ConfigError as error:
    refuse_config(error)

script = partial(find_script, HOME, SUBMISSION)


def simulator(scheme):
    return script("simulate.py", scheme_module(scheme), version=revision(scheme, HOME))


RESULTS = Path(CONFIG.results)
SWEEP, PAPER_SWEEP = CONFIG.sweep().with_extra_seeds(EXTRA_SEEDS), CONFIG.paper_sweep()
SIMULATOR, PAPER_SIMULATOR = simulator(SWEEP.scheme), simulator(PAPER_SWEEP.scheme)
BOOTSTRAP = {"resamples": CONFIG.resamples, "confidence": CONFIG.confidence}
LAYOUT = Layout(SWEEP, SIMULATOR.version, RESULTS, BOOTSTRAP)
PAPER_LAYOUT = Layout(PAPER_SWEEP, PAPER_SIMULATOR.version, RESULTS, BOOTSTRAP, part="paper")
TABLE_BYTES = cost.table_bytes(SWEEP, len(CONFIG.theories))

OUR_RULES = Rules()
# With a storage provider the files are elsewhere, so their stamps cannot be checked.
FRESHNESS = Freshness(
    OUR_RULES,
    local(str(TOKEN)),
    ancient(local(str(TOKEN))),
    checks_stamps=not (INVOCATION.is_job or INVOCATION.has_storage),
)
STORED = Stored(OUR_RULES, INVOCATION, local(NO_SUCH_FILE), before_update)
unless_fresh, unless_stored = FRESHNESS.unless_fresh, STORED.unless_stored


def settings(*keys, of=LAYOUT):
    """The settings that a result of the theory depends on: the grid, the times and these keys."""
    return CONFIG.analysis(of.sweep, *keys)


def measured(*keys, of=LAYOUT):
    """The same for a result of the simulation, which depends on every job's settings too."""
    pooling = [*of.sweep.shared, "seeds", *BOOTSTRAP]
    return settings(*pooling, *keys, of=of) | {"simulator": of.revision, "extra_seeds": of.plan}


def result(name):
    return str(RESULTS / name)


def tables(*names, under="."):
    """Each table's file by the table's name, to be unpacked with `**` in a rule."""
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


def group_of(rule_name, group):
    """A group asks for the sum of its jobs' runtimes. So a rule whose runtime the user has set is
    not put in a group."""
    return None if INVOCATION.states_runtime(rule_name) else group
