"""The frame of a rule's script: arguments in, plain messages out."""

import json
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any


def run_script(main: Callable[..., object]) -> None:
    """Call `main` with the command-line arguments. What a user can mend gets no traceback."""
    warnings.showwarning = lambda message, *_, **__: print(f"Warning: {message}", file=sys.stderr)
    try:
        main(*sys.argv[1:])
    except (ValueError, OSError) as error:
        sys.exit(f"Error: {error}")


def read_settings(path: str) -> dict[str, Any]:
    return json.loads(Path(path).read_bytes())
