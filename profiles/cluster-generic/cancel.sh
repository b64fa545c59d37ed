#!/bin/sh
# Cancel the jobs named, each as "id" or "id;cluster". Adapt it to your scheduler.
for job; do
    case $job in
        *\;?*) scancel --clusters="${job#*;}" "${job%%;*}" & ;;
        *) scancel "$job" & ;;
    esac
done
wait  # side by side, because Snakemake allows two seconds in all
