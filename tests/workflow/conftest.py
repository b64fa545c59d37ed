import shutil

import pytest

from support.workflow import configure, copy_checkout, edit, snakemake


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A folder in which the small sweep has run to its end. With hooks always, which is quicker."""
    folder = configure(tmp_path_factory.mktemp("finished"))
    (folder / "printed.txt").write_text(snakemake(folder, env={"INERTIAL_ABP_PLAIN": ""}))
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    """The same, for a test to change."""
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.fixture
def edited(tmp_path):
    """Options that run the workflow from a copy of the checkout with one edit."""

    def copy_with(file, old, new):
        options = copy_checkout(checkout := tmp_path / "checkout")
        folder = checkout if (checkout / file).exists() else checkout / "src/inertial_abp"
        edit(folder / file, old, new)
        return options

    return copy_with
