# Snakemake always uses this profile. Its keys would override those of a cluster profile, so do not
# set a key in both.
scheduler: greedy       # the default scheduler stalls on thousands of jobs
rerun-incomplete: true  # after a crash, redo the jobs that were running
show-failed-logs: true

# The last key is set only for Snakemake 9 or newer. An older one would fail on it, before the
# Snakefile can say which version is needed.
__use_yte__: true
?if int(__import__("snakemake").__version__.split(".")[0]) >= 9:
  # Snakemake chooses the next job among at most this many. With more, choosing a job would take
  # longer than running it. `priority:` is followed strictly only while at most this many are ready.
  scheduler-subsample: 50
