"""The model fitted to measured tracks. Start reading at estimate.py; docs/fit.md has the method."""
