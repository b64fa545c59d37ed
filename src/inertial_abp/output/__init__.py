"""Writing files, text and figures, for the sweep and the fit alike."""
