"""One module for each theory of the MSD.

The paper's two formulas are `first_order` and, as the lowest order of `hermite`, `resummed`.
"""
