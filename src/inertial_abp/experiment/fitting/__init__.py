"""From tracks to parameters and a verdict. `stages.py` calls the stages of docs/fit.md."""
