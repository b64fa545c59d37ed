# snakemake --profile profiles/slurm

# Set your account and partition here. Without them, Slurm's defaults apply.
default-resources:
  # slurm_account: my-project
  # slurm_partition: standard
  mem_mb: 1000  # every rule states its own memory and runtime
  disk_mb: 1000

executor: slurm
jobs: 100          # in the queue at once
retries: 2         # each asks for twice the time and memory
keep-going: true   # one job that fails does not stop the others
latency-wait: 60   # seconds for a finished job's file to appear on a shared disk

# Jobs under two minutes go thirty to a submission. They run one after another, so with one core a
# group asks for one CPU and their summed time.
group-components:
  short: 30  # simulations
  cells: 30  # their bootstrap
cores: 1

# Job arrays stay off: cancelling one task can delete the finished output of another.
