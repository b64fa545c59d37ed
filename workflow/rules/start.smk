# Check that this Snakemake can run the workflow. Even a very old one must be able to read this file.

THEIR_NAMES = dict(globals())  # given back in finish.smk

import os
import sys
from pathlib import Path

from snakemake import __version__ as SNAKEMAKE

if [int(part) for part in SNAKEMAKE.split(".")[:2] if part.isdigit()] < [9, 14]:
    sys.stderr.write(f"Error: inertial-abp needs Snakemake 9.14 or newer, not {SNAKEMAKE}.\n")
    os._exit(1)  # Snakemake 7 would add a traceback to sys.exit

HOME = Path(str(workflow.current_basedir)).resolve().parents[1]
# Snakemake puts this folder first, where a user's numbers.py would be taken for Python's.
sys.path.sort(key=lambda folder: Path(folder).resolve() == HOME)

try:
    from inertial_abp.engine.invocation import Invocation
    from inertial_abp.engine.stopping import stop
    from inertial_abp.sweep.config.reader import ConfigError, check_config
except ImportError as error:
    sys.exit(
        f"Error: this Snakemake's Python, {sys.executable}, cannot import inertial-abp ({error}). "
        "Run `make` in the checkout and use .venv/bin/snakemake, or `pip install` the checkout."
    )
