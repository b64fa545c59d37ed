"""The simulator. Pure numerics: any edit in this package makes the workflow simulate anew."""
