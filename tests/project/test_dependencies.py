"""pyproject.toml names what the code imports, with lower bounds only."""

import ast
import sys
import tomllib
from importlib import metadata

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


def test_every_dependency_has_a_lower_bound_and_no_upper_bound():
    for requirement in DECLARED.values():
        assert [bound.operator for bound in requirement.specifier] == [">="], requirement


def test_the_snakefile_asks_for_the_declared_snakemake():
    (oldest,) = DECLARED["snakemake"].specifier
    start = (CHECKOUT / "workflow/rules/start.smk").read_text()
    assert f"< {list(Version(oldest.version).release)}:" in start
