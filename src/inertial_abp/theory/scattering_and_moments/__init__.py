"""F(k, t) and ⟨r⁴⟩ from the full Fourier–Hermite recurrence, with their solvers and their cost."""
