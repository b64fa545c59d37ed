"""The theories. Pure numerics on arrays that the caller has checked.

formulas/                The MSD: the paper's formulas, and the exact one. Start here.
validity/                How far each of them errs, and for how long it holds.
scattering_and_moments/  F(k, t) and ⟨r⁴⟩, from the full Fokker–Planck equation.
catalogue.py             Evaluates a formula by its name.
"""
