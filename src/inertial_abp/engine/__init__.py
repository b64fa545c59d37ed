"""All that touches Snakemake. It knows no physics.

Results rest on `script`, `freshness` and `invocation`, which change nothing in Snakemake. Every
hook is set by `comforts`, and none is needed.
"""
