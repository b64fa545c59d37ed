"""From samples and theories to tables. Nothing here reads, writes or draws."""
