"""Writing files, text and figures, for both roads."""
