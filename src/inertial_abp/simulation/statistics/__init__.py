"""From the sums of a simulation to means with errors. An edit here changes no run."""
