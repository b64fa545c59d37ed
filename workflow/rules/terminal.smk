# What a run prints before and after its jobs.

import shutil

from snakemake.sourcecache import LocalSourceFile

from inertial_abp.engine.console import Console
from inertial_abp.sweep.planning.forecast import analysis_forecast, simulation_forecast

SIMULATIONS = {"simulate": ("Sweep", RUNS), "simulate_paper": ("Paper's figure", PAPER_RUNS)}
SECONDS = {name: simulation_seconds(runs.sweep) for name, (_, runs) in SIMULATIONS.items()}


def estimated_seconds(job):
    if job.rule.name in SECONDS:
        return cost.JOB_SECONDS + SECONDS[job.rule.name](job.wildcards)
    return cost.JOB_SECONDS + job.resources.get("forecast_ms", 0) / 1000


def forecast(planned):
    needed = {job.rule.name for job in workflow.dag.jobs}
    for rule_name, (name, runs) in SIMULATIONS.items():
        if rule_name in needed:
            jobs = [runs.job(**job.wildcards) for job in planned if job.rule.name == rule_name]
            yield from simulation_forecast(name, runs, jobs)
    if others := [estimated_seconds(job) for job in planned if not job.wildcards]:
        yield analysis_forecast(others)


def closing(needed):
    made = sorted(Path(file) for job in needed if not job.wildcards for file in job.output)
    for file, prefix in [("findings.txt", ""), ("paper/self_check.txt", "Paper's figure. ")]:
        if RESULTS / file in made and (RESULTS / file).exists():
            yield from (prefix + (RESULTS / file).read_text("utf-8")).split("\n")
    for label, suffix in [("Figures:", ".png"), ("Tables:", ".csv")]:
        for folder in dict.fromkeys(sorted(file.parent for file in made if file.suffix == suffix)):
            names = [file.stem for file in made if (file.parent, file.suffix) == (folder, suffix)]
            yield f"{label:<10}{folder}/  {', '.join(names)}"


def open_report_with_findings():
    """In place of `report:`, which fails where no run has written them."""
    opening = Path(rules.summary.output.opening).absolute()
    workflow.report_text = LocalSourceFile(str(opening)) if opening.exists() else None


open_report_with_findings()
if workflow.is_main_process:
    CONSOLE = Console(workflow, estimated_seconds, forecast, closing)


onstart:
    # Snakemake takes a folder named `default` for the workflow's profile, so it has to be one.
    if Path("default").resolve() in (RESULTS.resolve(), *RESULTS.resolve().parents):
        Path("default").mkdir(exist_ok=True)
        if not any(Path("default").glob("[cp]*.yaml")):
            shutil.copy(Path(workflow.basedir, "profiles/default/config.yaml"), "default")


onsuccess:
    open_report_with_findings()
    CONSOLE.close(succeeded=True)


onerror:
    CONSOLE.close(succeeded=False)
