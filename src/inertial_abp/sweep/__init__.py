"""The first road: config → simulate → aggregate → compare with theory → draw."""
