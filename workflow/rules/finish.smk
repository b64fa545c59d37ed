# What can only be done once all rules are defined. If this workflow is a module, the terminal and
# the report's first page are left to the workflow that uses it.

import shutil

from inertial_abp.engine.hooks import PLAIN, add_hooks
from inertial_abp.engine.invocation import keep_jobs_from_importing_here
from inertial_abp.sweep.reporting.narrator import Narrator

OUR_RULES.look_up(defined)
NARRATOR = Narrator(RESULTS, LAYOUT, PAPER_LAYOUT, FRESHNESS.is_fresh)
add_hooks(workflow, None if INVOCATION.is_module else NARRATOR)

if not INVOCATION.is_module:
    opening = RESULTS.absolute() / "report/opening.rst"
    if opening.exists() and not getattr(workflow, "report_text", None):  # A user's own comes first.

        report: str(opening)


envvars:
    SUBMISSION.hand_over(),
    *([] if INVOCATION.is_module else keep_jobs_from_importing_here()),
    *{PLAIN} & os.environ.keys(),


# Snakemake takes a folder named `default` for the workflow's profile. If the results go into such
# a folder, it needs a copy of our profile.
if Path("default").resolve() in (RESULTS.resolve(), *RESULTS.resolve().parents):
    Path("default").mkdir(exist_ok=True)
    if not any(Path("default").glob("[cp]*.yaml")):
        shutil.copy(HOME / "profiles/default/config.yaml", "default")

# Included files share their names. Give back any of the user's that ours have overwritten.
globals().update(THEIR_NAMES)
