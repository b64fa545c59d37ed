"""A fit in words. It decides nothing."""
