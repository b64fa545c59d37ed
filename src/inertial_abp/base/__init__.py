"""What everything else stands on: the particle, limits, defaults and compilation."""
