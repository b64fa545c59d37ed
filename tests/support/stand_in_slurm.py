"""Slurm's commands, acting out stories that a real one tells rarely or slowly.

A job's story is named by its wildcard. Every squeue that asks about the job moves the story one
step on. A job that is submitted again succeeds at once, and one without a story is really run.
"""

import itertools
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

# For each step: what the queue says, what accounting says, and whether the output is written.
SUCCESS = ("COMPLETED", "COMPLETED", True)
ENDED = {
    "cancelled": [("RUNNING", "RUNNING", False), ("CANCELLED", "CANCELLED by 1000", False)],
    "cancelled_and_forgotten": [(None, "CANCELLED by 1000", False)],
    "preempted": [("PREEMPTED", "PREEMPTED", False)],
    "out_of_time": [("COMPLETING", "TIMEOUT", False), ("TIMEOUT", "TIMEOUT", False)],
    "lost_with_the_controller": [(None, "RUNNING", False)],
}
LIVING = {
    "requeued": [("PENDING", "PREEMPTED", False), ("REQUEUED", "NODE_FAIL", False), SUCCESS],
    "not_yet_accounted": [("PENDING", None, False), ("SUSPENDED", None, False), SUCCESS],
    "during_an_outage": [*[("no answer", "RUNNING", False)] * 2, SUCCESS],
    "done_and_forgotten": [(None, "COMPLETED", True)],
}
STORIES = ENDED | LIVING | {"endless": [("PENDING", "PENDING", False)]}
STORIES |= {"short_told1": [SUCCESS]} | {f"endless{n}": STORIES["endless"] for n in range(40)}


def install(folder, accounting=True):
    """Returns the environment in which these commands are Slurm's."""
    (folder / "jobs").mkdir(parents=True)
    for name in COMMANDS:
        (folder / name).write_text(
            f'#!/bin/sh\nexec "{sys.executable}" -IS "{__file__}" {name} "$@"'
        )
        (folder / name).chmod(0o755)
    path = f"{folder}{os.pathsep}{os.environ['PATH']}"
    return os.environ | {"PATH": path, "STAND_IN": str(folder), "ACCOUNTING": "yes" * accounting}


def submitted(environment=os.environ):
    return [
        json.loads(file.read_text()) for file in Path(environment["STAND_IN"]).glob("jobs/*.json")
    ]


def _save(job):
    file = Path(os.environ["STAND_IN"], "jobs", str(job["id"]))
    file.write_text(json.dumps(job))
    file.rename(file.with_suffix(".json"))


def _option(arguments, *names):
    found = re.search(f" (?:{'|'.join(names)})[= ](\\S+)", " " + " ".join(arguments))
    return found and found[1]


def _selected(arguments):
    cluster, ids = _option(arguments, "--clusters"), _option(arguments, "--jobs")
    jobs = [job for job in submitted() if job["cluster"] == cluster]
    return [job for job in jobs if not ids or str(job["id"]) in ids.split(",")]


def _step(job):
    return job["steps"][min(job["asked"], len(job["steps"])) - 1]


def _report(arguments, job, state):
    if state:
        print(f"{job['id']}|{state}" if re.search("%i|JobId", " ".join(arguments)) else state)


def sbatch(arguments):
    wrapped = arguments[-1].startswith("--wrap=")
    script = arguments[-1].removeprefix("--wrap=") if wrapped else Path(arguments[-1]).read_text()
    story = (found := re.search(r"story=(\w+)", script)) and found[1]
    if story not in STORIES:
        failed = subprocess.run(script, shell=True, stdout=sys.stderr).returncode
        steps = [("FAILED" if failed else "COMPLETED", None, False)]
    elif any(job["story"] == story for job in submitted()):
        steps = [SUCCESS]
    else:
        steps = STORIES[story]
    cluster = _option(arguments[:-1], "--clusters")
    job = {"id": os.getpid(), "story": story, "steps": steps, "asked": 0, "cluster": cluster}
    job["name"] = _option(arguments[:-1], "--job-name")
    _save(job | {"minutes": int(_option(arguments[:-1], "-t", "--time"))})
    time.sleep(float(os.environ.get("SBATCH_TAKES", 0)))
    answer = f"{job['id']};{cluster}" if cluster else job["id"]
    print(os.environ.get("SBATCH_SAYS", "{}").format(answer))


def squeue(arguments):
    print("squeue: warning: this cluster will be retired", file=sys.stderr)
    if cluster := _option(arguments, "--clusters"):
        print(f"CLUSTER: {cluster}")
    jobs = [] if "SQUEUE_PARTITION" in os.environ else _selected(arguments)
    for job in jobs:
        job["asked"] += 1
        _save(job)
        if _step(job)[2]:
            Path(f"{job['story']}.out").write_text("new")
    states = [_step(job)[0] for job in jobs]
    if "no answer" in states:
        sys.exit("slurm_load_jobs error: Unable to contact slurm controller (connect failure)")
    if _option(arguments, "--jobs") and not any(states):
        sys.exit("slurm_load_jobs error: Invalid job id specified")
    for job, state in zip(jobs, states, strict=True):
        _report(arguments, job, state)


def sacct(arguments):
    if not os.environ["ACCOUNTING"]:
        sys.exit("Slurm accounting storage is disabled")
    for job in _selected(arguments):
        _report(arguments, job, _step(job)[1])


def scancel(arguments):
    for job in _selected(arguments):
        if {str(job["id"]), f"--name={job['name']}"} & set(arguments):
            _save(job | {"steps": [("CANCELLED", "CANCELLED by 1000", False)]})


def srun(arguments):
    command = list(itertools.dropwhile(lambda word: word.startswith("-"), arguments))
    os.execv(command[0], command)


COMMANDS = {command.__name__: command for command in (sbatch, squeue, sacct, scancel, srun)} | {
    "scontrol": lambda arguments: print("MaxArraySize = 1001\nMinJobAge = 2 sec"),
    "sinfo": lambda arguments: print("test*"),
}

if __name__ == "__main__":
    COMMANDS[sys.argv[1]](sys.argv[2:])
