# What needs all the rules, and the hooks. As a module, it leaves the terminal and the report to
# the other workflow.

import shutil

from inertial_abp.engine.hooks import PLAIN, add_hooks
from inertial_abp.engine.invocation import keep_jobs_from_importing_here
from inertial_abp.sweep.reporting.narrator import Narrator

OUR_RULES.look_up(defined)
NARRATOR = Narrator(RESULTS, LAYOUT, PAPER_LAYOUT, FRESHNESS.is_fresh)
add_hooks(workflow, None if INVOCATION.is_module else NARRATOR)

if not INVOCATION.is_module:
    opening = RESULTS.absolute() / "report/opening.rst"
    if opening.exists() and not getattr(workflow, "report_text", None):  # a user's own comes first

        report: str(opening)


envvars:
    SUBMISSION.hand_over(),
    *([] if INVOCATION.is_module else keep_jobs_from_importing_here()),
    *{PLAIN} & os.environ.keys(),


# Snakemake takes a folder named `default` for the workflow's profile, so it has to be one.
if Path("default").resolve() in (RESULTS.resolve(), *RESULTS.resolve().parents):
    Path("default").mkdir(exist_ok=True)
    if not any(Path("default").glob("[cp]*.yaml")):
        shutil.copy(HOME / "profiles/default/config.yaml", "default")

globals().update(THEIR_NAMES)
