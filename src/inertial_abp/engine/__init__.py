"""All that touches Snakemake. It knows no physics.

Results rest on the files in this folder, which change nothing in Snakemake. Every hook is in
`hooks/`, and none is needed.
"""
