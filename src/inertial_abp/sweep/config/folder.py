"""The results folder, from its name as typed."""

import os
import re
from pathlib import Path

_VARIABLE = re.compile(r"\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})", re.ASCII)


def results_folder(typed: object) -> str:
    """With ~, $NAME and ${NAME} expanded. A ValueError says what to do."""
    if not isinstance(typed, str) or not typed.strip():
        raise ValueError("give the name of a folder, such as results")
    name = typed if holds_runs_literally(typed) else _VARIABLE.sub(_value, typed)
    if re.search(r"[{}\x00-\x1f]", name):
        raise ValueError("Snakemake cannot use braces or control characters in a path; rename it")
    try:
        path = Path(name).expanduser()
    except RuntimeError:
        raise ValueError("there is no such home folder; write the path in full") from None
    if any(part.exists() and not part.is_dir() for part in (path, *path.parents)):
        raise ValueError("a file is in the way; name a folder")
    return str(path)


def holds_runs_literally(name: str) -> bool:
    """Whether a folder that is literally named $NAME has runs, which must stay in use."""
    folder = Path(os.path.expanduser(name))  # noqa: PTH111, which does not raise
    stored = (folder / "runs", folder / "paper/runs")
    return bool(_VARIABLE.search(name)) and any(map(Path.is_dir, stored))


def _value(variable: re.Match[str]) -> str:
    name = variable[1] or variable[2]
    if not os.environ.get(name):
        raise ValueError(f"the variable {name} is not set; export it, or write the path in full")
    return os.environ[name]
