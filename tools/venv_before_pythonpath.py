"""Let the packages of .venv win over those on PYTHONPATH.

A cluster's modules often put an old NumPy on PYTHONPATH, which Python would search first. The
set-up copies this file into .venv, where Python imports it at every start. Modules that are only
on PYTHONPATH can still be imported.
"""

import os
import sys

# pandas imports these if it finds them. Built for an old NumPy, they print long tracebacks.
_OPTIONAL_FOR_PANDAS = ("bottleneck", "numexpr")


def _prefer_venv() -> None:
    from importlib.machinery import PathFinder

    ours = os.path.dirname(__file__)  # noqa: PTH120 (pathlib is slow to import)
    sys.path.sort(key=lambda folder: folder != ours)

    pythonpath = os.environ["PYTHONPATH"].split(os.pathsep)
    if PathFinder.find_spec("numpy", pythonpath):
        for name in _OPTIONAL_FOR_PANDAS:
            if not PathFinder.find_spec(name, [ours]):
                sys.modules[name] = None  # type: ignore[assignment]  # its import now fails


if os.environ.get("PYTHONPATH"):
    _prefer_venv()
