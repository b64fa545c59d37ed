"""The theories. They compute on arrays that the caller has checked, and touch no files.

formulas/                The MSD: the paper's formulas, and the exact one. Start here.
validity/                How large each formula's error is, and for how long it holds.
scattering_and_moments/  F(k, t) and ⟨r⁴⟩, from the full Fokker–Planck equation.
catalogue.py             Evaluates a formula by its name.

The MSD is a *passive* part, due to translational noise, plus Ū² times an *active* part, due to
swimming.
"""
