"""pyproject.toml names what the code imports, with bounds that can be installed together."""

import ast
import sys
import tomllib
from importlib import metadata

from inertial_abp.engine.host import TESTED
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from inertial_abp.base.fingerprint import PACKAGE
from support.workflow import CHECKOUT

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
DECLARED = {canonicalize_name(r.name): r for r in map(Requirement, PROJECT["dependencies"])}
THEIRS = [
    requirement
    for name in DECLARED
    for requirement in map(Requirement, metadata.requires(name) or [])
    if not requirement.marker or requirement.marker.evaluate({"extra": ""})
]


def test_every_import_is_declared_or_comes_with_what_is():
    imported = {
        name.partition(".")[0]
        for file in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0)
        for name in ([node.module] if hasattr(node, "module") else [a.name for a in node.names])
    }
    available = DECLARED.keys() | {canonicalize_name(r.name) for r in THEIRS}
    providers = metadata.packages_distributions()
    for module in imported - sys.stdlib_module_names:
        assert available & set(map(canonicalize_name, providers[module])), module


def test_no_lower_bound_is_below_what_another_dependency_demands():
    for theirs in THEIRS:
        if ours := DECLARED.get(canonicalize_name(theirs.name)):
            (lowest,) = [bound.version for bound in ours.specifier if bound.operator == ">="]
            assert lowest in theirs.specifier, (str(ours), str(theirs))


def test_snakemake_and_its_plugins_are_capped_at_the_minor_versions_that_are_tested():
    capped = [name for name in DECLARED if name.startswith("snakemake")]
    assert len(capped) == 7
    for name in capped:
        major, minor = Version(metadata.version(name)).release[:2]
        assert f"<{major}.{minor + 1}" in str(DECLARED[name].specifier), name
    assert f">={TESTED}," in f"{DECLARED['snakemake'].specifier},"
