"""The config flags, as Snakemake's own settings object holds them."""

from pathlib import Path

import numpy as np
import pytest
from snakemake.settings.types import ConfigSettings

from inertial_abp.sweep.config.layers import given_settings
from inertial_abp.sweep.config.reader import check_config
from support.workflow import CHECKOUT


@pytest.fixture(autouse=True)
def beside_a_config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("config.yaml").write_text("mass: 0.3")
    Path("other.yaml").write_text("speed: 2")


def config(**flags):
    return check_config(given_settings(CHECKOUT, ConfigSettings(**flags), [], None, None))


@pytest.mark.parametrize(
    ("key", "value", "meant"),
    [
        ("results", Path("out"), "out"),
        ("results", 'Ada\'s "größe"', 'Ada\'s "größe"'),
        ("results", "2026_12", "2026_12"),
        ("beta", np.array([0.5, 1e-5]), [1e-5, 0.5]),
        ("beta", (np.float64(0.5), 1), [0.5, 1]),
        ("tolerance", np.float64(0.1), 0.1),
        ("seeds", range(1, 4), [1, 2, 3]),
        ("max_seeds", None, None),
    ],
)
def test_a_python_value_from_snakemakes_api_is_read_as_meant(key, value, meant):
    assert getattr(config(config={key: value}), key) == meant


def test_a_typed_entry_is_read_from_its_text():
    assert config(config={"results": 202612}, config_args=["results=2026_12"]).results == "2026_12"


@pytest.mark.parametrize(
    ("flags", "replace", "mass"),
    [
        ({"configfiles": [Path("other.yaml")]}, False, 0.3),
        ({"configfiles": [Path("other.yaml")]}, True, 0),
        ({"config": {"speed": 2}}, True, 0),
        ({}, True, 0.3),  # As in Snakemake, there is nothing to replace it with.
    ],
)
def test_replace_workflow_config_leaves_out_config_yaml(flags, replace, mass):
    assert config(**flags, replace_workflow_config=replace).mass == [mass]
