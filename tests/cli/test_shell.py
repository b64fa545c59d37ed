"""The user's shell does not break a command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

IABP = Path(sys.executable).with_name("iabp")
NOTEBOOK = "module://matplotlib_inline.backend_inline"


def printed(*command, **variables):
    return subprocess.check_output(command, env=os.environ | variables, encoding="latin-1")


@pytest.mark.long
@pytest.mark.parametrize("encoding", ["ascii", "latin-1"])
def test_what_the_encoding_lacks_is_spelt_out(encoding):
    answer = printed(IABP, "predict", "--beta", "0.3", "--speed", "10", PYTHONIOENCODING=encoding)
    assert "D_r/gamma" in answer
    assert "U/sqrt(D_t" in answer
    assert "?" not in answer
    assert "beta = I" in printed(IABP, "predict", "--help", PYTHONIOENCODING=encoding)


@pytest.mark.long
def test_a_figure_is_drawn_whatever_the_backend(tmp_path):
    plot = tmp_path / "msd.png"
    printed(IABP, "predict", "--beta", "0", "--speed", "1", "--plot", plot, MPLBACKEND=NOTEBOOK)
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.long
@pytest.mark.parametrize("first", ["", "import matplotlib; matplotlib.use('svg');"])
def test_a_notebooks_own_backend_is_left_alone(first):
    script = "import inertial_abp.output.figures.style, matplotlib as m, os; print(m.get_backend())"
    script += "; print(os.environ['MPLBACKEND'])"
    backends = printed(sys.executable, "-c", first + script, MPLBACKEND="pdf").split()
    assert backends == ["svg" if first else "pdf", "pdf"]
