#!/bin/sh
# Print running, success or failed for job $1, which is "id" or "id;cluster". Adapt it to your
# scheduler. Snakemake resubmits a job unless it is running, and stops if this script fails.
id=${1%%;*}
case $1 in *\;?*) cluster=--clusters=${1#*;} ;; *) cluster= ;; esac
# These would hide a living job.
unset SQUEUE_ACCOUNT SQUEUE_LICENSES SQUEUE_NAMES SQUEUE_PARTITION SQUEUE_QOS SQUEUE_USERS

give_up() {
    echo "Cannot tell the state of job $id: $1" >&2
    exit 1
}

# Slurm may print warnings and the cluster's name as well, and "CANCELLED by 1000".
state_in() {
    printf '%s\n' "$1" | sed -n 's/^\([A-Z_]\{4,\}\)\( by [0-9]*\)\{0,1\}$/\1/p'
}

case $id in "" | *[!0-9_]*) give_up "the submit command must print only the job's id." ;; esac
command -v squeue > /dev/null || give_up "squeue is not on the PATH."

if answer=$(squeue $cluster --noheader --states=all --format=%T --jobs="$id" 2>&1); then
    state=$(state_in "$answer")
else
    case $?:$answer in
        *"Invalid job id"*) state= ;;
        12[67]:* | *"unrecognized option"* | *"No cluster"*) give_up "$answer" ;;
        *)
            echo "Waiting for Slurm to answer about job $id: $answer" >&2
            state=UNREACHABLE
            ;;
    esac
fi

# The queue soon forgets a job that has ended, but accounting may know how it did. If not, Snakemake
# takes "success" as its cue to look for the outputs, and retries if one is missing.
otherwise=running
if [ -z "$state" ]; then
    state=$(state_in "$(sacct $cluster -X --noheader --parsable2 --format=State --jobs="$id" 2>&1)")
    otherwise=success
fi

case $state in
    *COMPLETED*) echo success ;;
    *BOOT_FAIL* | *CANCELLED* | *DEADLINE* | *FAILED* | *NODE_FAIL*) echo failed ;;
    *OUT_OF_MEMORY* | *PREEMPTED* | *TIMEOUT*) echo failed ;;
    *) echo $otherwise ;;
esac
