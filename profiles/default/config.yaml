# Applies to every run. Its keys would override a cluster profile's, so it shares none with them.
scheduler: greedy       # the default scheduler stalls on thousands of jobs
rerun-incomplete: true  # after a crash, redo the jobs that were running
show-failed-logs: true

# An old Snakemake would stop at the next key, before the Snakefile can say which one is needed.
__use_yte__: true
?if int(__import__("snakemake").__version__.split(".")[0]) >= 9:
  # Each job is chosen among this many, or choosing would take longer than running it.
  scheduler-subsample: 50  # `priority:` holds strictly only while no more are ready
