"""The text that describes a fit. No result is decided here."""
