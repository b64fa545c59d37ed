"""The tutorial works as written, and prints what it shows."""

import os
import re
import sys

import pytest

from support.cluster import finish
from support.workflow import CHECKOUT

BLOCKS = re.findall(r"```(\w+)\n(.*?)```", (CHECKOUT / "docs/tutorial.md").read_text(), re.S)
# Progress depends on the machine's speed, and the fit's last digits on its CPU.
VARYING = re.compile(r"…| *\d+ %: ")
EXACT = ("Sweep:", "- ", "Undecided:", "  --config", "The simulation decides")


def without_numbers(text):
    return re.sub(r"[-+]?\d[\d.,e+-]*|[ \t]+", "", text)


@pytest.mark.long
def test_the_blocks_run_in_order_and_print_what_is_shown(tmp_path):
    (tmp_path / ".venv").symlink_to(sys.prefix)
    script = ["set -e"]
    for language, code in BLOCKS:
        if language == "sh":
            script.append(code)
        elif language == "python":
            script.append(f"python - <<'END OF BLOCK'\n{code}END OF BLOCK")
        else:
            script.append("echo; echo END OF OUTPUT")
    printed = finish(["bash", "-c", "\n".join(script)], os.environ, cwd=tmp_path, timeout=900)

    shown = [text for language, text in BLOCKS if language == "text"]
    assert len(shown) >= 5
    for text, output in zip(shown, printed.split("END OF OUTPUT")[:-1], strict=True):
        for line in (line for line in text.splitlines() if not VARYING.match(line)):
            assert without_numbers(line) in without_numbers(output)
            assert line in output or not line.startswith(EXACT)
    assert (tmp_path / "tutorial/msd.png").stat().st_size > 10_000
