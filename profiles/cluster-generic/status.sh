#!/bin/sh
# Print running, success or failed for the job with id $1. Adapt it to your scheduler.
id=${1%%;*}
answer=$(squeue --noheader --states=all --format=%T --jobs="$id" 2>&1) || case $answer in
    # The queue soon forgets a finished job. Snakemake then goes by whether the outputs exist.
    *"Invalid job id"*) answer=COMPLETED ;;
    *) answer=UNREACHABLE ;;
esac
case $answer in
    COMPLETED | "") echo success ;;
    BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
    *) echo running ;;
esac
