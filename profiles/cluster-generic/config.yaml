# Use it with: snakemake --profile profiles/cluster-generic

# Set your scheduler's commands here. The commands below are Slurm's. Add your account and partition
# to sbatch, for example --account=my-project --partition=standard.
# The submit command gets the job's script as its last argument, and must print only the job's id.
# Its first line removes any other text that sbatch prints, such as a site's banner.
cluster-generic-submit-cmd: >-
  sh -c '"$0" "$@" | grep -Ex "[0-9]+(;.*)?"'
  sbatch --parsable --output=.snakemake/slurm-%j.out
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
# These two scripts are in this folder. Without status.sh, Snakemake would wait forever for a job
# that the scheduler has killed.
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: cancel.sh

executor: cluster-generic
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
