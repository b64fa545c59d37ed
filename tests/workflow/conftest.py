import shutil

import pytest

from support.workflow import CHECKOUT, configure, snakemake


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A folder in which the small sweep has run to its end."""
    folder = configure(tmp_path_factory.mktemp("finished"))
    (folder / "printed.txt").write_text(snakemake(folder))
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    """The same, for a test to change."""
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.fixture
def edited(tmp_path):
    """Options that run the workflow from a copy of the checkout with one edit."""

    def edit(module, old, new):
        checkout = tmp_path / "checkout"
        for part in ("src", "scripts", "workflow", "profiles"):
            shutil.copytree(CHECKOUT / part, checkout / part)
        shutil.copy(CHECKOUT / "Snakefile", checkout)
        file = checkout / "src/inertial_abp" / module
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new))
        variables = {"PYTHONPATH": str(checkout / "src"), "NUMBA_CACHE_DIR": str(tmp_path)}
        return {"checkout": checkout, "env": variables}

    return edit
