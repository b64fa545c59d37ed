"""Before anything runs: what the jobs will cost, and what they ask of a scheduler."""
