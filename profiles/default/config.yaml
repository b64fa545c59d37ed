# Applies to every run. Its keys would override a cluster profile's, so it shares none with them.
scheduler: greedy       # the default scheduler stalls on thousands of jobs
scheduler-subsample: 100  # it chooses among this many jobs; `priority:` holds only within them
rerun-incomplete: true  # after a crash, redo the jobs that were running
show-failed-logs: true
