#!/bin/sh
# Cancel the given jobs. Each argument is "id" or "id;cluster". Adapt this script to your scheduler.
# The jobs are cancelled in parallel, because Snakemake gives the script only two seconds.
for job; do
    case $job in
        *\;?*) scancel --clusters="${job#*;}" "${job%%;*}" & ;;
        *) scancel "$job" & ;;
    esac
done
wait
