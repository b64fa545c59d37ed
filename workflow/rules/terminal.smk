# What a run prints before and after its jobs. As a module, it leaves that to the other workflow.

import shutil

from inertial_abp.engine.console import Console
from inertial_abp.sweep.planning.forecast import analysis_forecast, simulation_forecast

SIMULATIONS = {"simulate": ("Sweep", RUNS), "simulate_paper": ("Paper's figure", PAPER_RUNS)}


def estimated_seconds(job):
    return cost.JOB_SECONDS + job.resources.get("forecast_ms", 0) / 1000


def forecast(planned):
    needed = {job.name for job in HOST.jobs()}
    for rule_name, (name, runs) in SIMULATIONS.items():
        if rule_name in needed:
            jobs = [runs.job(**job.wildcards) for job in planned if job.name == rule_name]
            yield from simulation_forecast(name, runs, jobs)
    if others := [estimated_seconds(job) for job in planned if job.name not in SIMULATIONS]:
        yield analysis_forecast(others)


def closing(needed):
    made = sorted(Path(file) for job in needed if not job.wildcards for file in job.output)
    made = [file for file in made if file.is_relative_to(RESULTS)]  # not a storage's passing copy
    for file, prefix in [("findings.txt", ""), ("paper/self_check.txt", "Paper's figure. ")]:
        if RESULTS / file in made and (RESULTS / file).exists():
            yield from (prefix + (RESULTS / file).read_text("utf-8")).split("\n")
    for label, suffix in [("Figures:", ".png"), ("Tables:", ".csv")]:
        for folder in dict.fromkeys(sorted(file.parent for file in made if file.suffix == suffix)):
            names = [file.stem for file in made if (file.parent, file.suffix) == (folder, suffix)]
            yield f"{label:<10}{folder}/  {', '.join(names)}"


if not IS_MODULE:
    HOST.console = Console(HOST, estimated_seconds, forecast, closing)
    HOST.report_opening = Path(rules.summary.output.opening)

# Snakemake takes a folder named `default` for the workflow's profile, so it has to be one.
if Path("default").resolve() in (RESULTS.resolve(), *RESULTS.resolve().parents):
    Path("default").mkdir(exist_ok=True)
    if not any(Path("default").glob("[cp]*.yaml")):
        shutil.copy(HOME / "profiles/default/config.yaml", "default")
