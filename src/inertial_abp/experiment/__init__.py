"""The fit: read tracks → clean → fit → judge → draw."""
