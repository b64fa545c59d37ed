"""All that touches Snakemake. It knows no physics."""
