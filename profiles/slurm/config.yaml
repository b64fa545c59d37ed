# Use it with: snakemake --profile profiles/slurm

# Set your account and partition here. Without them, Slurm's defaults apply.
default-resources:
  # slurm_account: my-project
  # slurm_partition: standard
  mem_mb: 1000  # only a fallback: each of the workflow's rules sets its own memory and time
  disk_mb: 1000

executor: slurm
jobs: 100          # the most jobs in the queue at once
retries: 2         # each retry asks for twice the time and memory
keep-going: true   # a failed job does not stop the others
latency-wait: 60   # seconds to wait for a finished job's files to appear on the shared disk

# Jobs that take under two minutes are submitted in groups of this size. With `cores: 1`, a group's
# jobs run one after another, so it asks for one CPU and the sum of their times.
group-components:
  short: 30  # simulations
  cells: 30  # the bootstrap of each cell
cores: 1

# Do not turn on job arrays: cancelling one task can delete the finished output of another.
