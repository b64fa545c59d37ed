"""Write the config with every default filled in, so that `--configfile` repeats the sweep."""

from pathlib import Path
from typing import Any

import yaml

from inertial_abp.output.atomic import write_text


def main(config: Path, settings: dict[str, Any]) -> None:
    write_text(config, yaml.safe_dump(settings, sort_keys=False, default_flow_style=None))
