"""Fail if files import each other. import-linter's own check overlooks a package's __init__.py."""

import graphlib
import sys

import grimp

graph = grimp.build_graph("inertial_abp", exclude_type_checking_imports=True, cache_dir=None)
imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
try:
    graphlib.TopologicalSorter(imports).prepare()
except graphlib.CycleError as error:
    sys.exit(f"These import each other: {' <- '.join(error.args[1])}")
print("No two files import each other.")
