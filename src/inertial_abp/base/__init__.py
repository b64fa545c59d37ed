"""What all other packages use: the particle, limits, defaults and compilation."""
