"""Let the packages of .venv win over those on PYTHONPATH.

A cluster's modules often put an old NumPy on PYTHONPATH, which Python would search first. The
set-up copies this file into .venv, where Python imports it at every start. Modules that are only
on PYTHONPATH can still be imported.
"""

import os
import sys

if os.environ.get("PYTHONPATH"):
    # Importing pathlib here would slow down every start of Python.
    _PACKAGES = os.path.dirname(__file__)  # noqa: PTH120
    sys.path.sort(key=lambda folder: folder != _PACKAGES)
