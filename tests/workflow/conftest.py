import shutil

import pytest

from support.workflow import configure, snakemake


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A folder in which the small sweep has run to its end."""
    folder = configure(tmp_path_factory.mktemp("finished"))
    snakemake(folder)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    """The same, for a test to change."""
    return shutil.copytree(finished, tmp_path / "copy")
