"""The config flags of the command line: --config and --configfile.

splitting.py  Finds them in a command line.
repair.py     `iabp run` corrects common mistakes in them before Snakemake starts.
merging.py    The Snakefile merges them with config.yaml, however Snakemake was started.
"""
