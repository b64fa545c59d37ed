"""The code that works with Snakemake itself. It knows no physics.

The files in this folder decide what is redone and what is kept, and they change nothing in
Snakemake. Whatever does change Snakemake is in `hooks/`, and no result depends on it.
"""
