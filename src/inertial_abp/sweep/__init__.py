"""The sweep: config → simulate → aggregate → compare with theory → draw."""
