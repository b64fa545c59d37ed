# snakemake --profile profiles/cluster-generic

# Set your scheduler's commands here, with the account and partition. The submit command gets the
# job's script as its last argument and must print the job's id. These are Slurm's; add, for example,
# --account=my-project --partition=standard. The first line drops any banner that sbatch prints.
cluster-generic-submit-cmd: >-
  sh -c '"$0" "$@" | grep -Ex "[0-9]+(;.*)?"'
  sbatch --parsable --output=.snakemake/slurm-%j.out
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
# These two lie beside this file. Without the first, a job that the scheduler kills is waited for
# forever.
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: cancel.sh

executor: cluster-generic
jobs: 100          # in the queue at once
retries: 2         # each asks for twice the time and memory
keep-going: true   # one job that fails does not stop the others
latency-wait: 60   # seconds for a finished job's file to appear on a shared disk

# Jobs under two minutes go thirty to a submission, which asks for one CPU and their summed time.
group-components:
  short: 30  # simulations
  cells: 30  # their bootstrap
cores: 1
