"""Running `iabp` in this process, and reading numbers off its output."""

import re

from typer.testing import CliRunner

from inertial_abp.cli import app


def iabp(arguments, succeeds=True):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert (result.exit_code == 0) == succeeds, result.output
    return result.output


def numbers(output, label):
    line = re.search(f"^{re.escape(label)}(.*)", output, re.MULTILINE)[1]
    return [float(text) for text in re.findall(r" (\d[\d.e+-]*)", line)]
