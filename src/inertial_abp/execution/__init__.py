"""How Snakemake's jobs are run, kept fresh and shown. It knows no physics."""
