"""The second road: read tracks → clean → fit → judge → draw."""
