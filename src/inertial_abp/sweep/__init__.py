"""What the Snakefile and its scripts share: the jobs, their cost and their bookkeeping."""
