#!/bin/sh
# Print "running", "success" or "failed" for the job $1, which is "id" or "id;cluster". Adapt this
# script to your scheduler. If in doubt, print "running": after another answer, Snakemake may submit
# the job again. Snakemake stops if this script fails.
id=${1%%;*}
case $1 in *\;?*) cluster=--clusters=${1#*;} ;; *) cluster= ;; esac
# These variables filter squeue's output, and could hide a job that is still in the queue.
unset SQUEUE_ACCOUNT SQUEUE_LICENSES SQUEUE_NAMES SQUEUE_PARTITION SQUEUE_QOS SQUEUE_USERS

give_up() {
    echo "Cannot tell the state of job $id: $1" >&2
    exit 1
}

# Extract the state. Slurm may also print warnings, the cluster's name, or "CANCELLED by 1000".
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

# squeue soon stops listing a job that has ended, but sacct may know how it ended. If neither knows,
# print "success". Snakemake then looks for the outputs, and submits the job again if one is missing.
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
