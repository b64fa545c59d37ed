"""The numbers that define a particle. Imports no NumPy."""

from dataclasses import dataclass
from typing import Any, TypeAlias

Number: TypeAlias = Any  # a float; the theories also take arrays that broadcast


@dataclass(frozen=True)
class Particle:
    """Time is in units of 1/D_r, and length in units of √(D_t/D_r)."""

    beta: Number
    """Rotational inertia, I·D_r/γ."""
    speed: Number
    """Ū = U/√(D_t·D_r)."""
    mass: Number = 0.0
    """Translational inertia, μ = M·D_r/ξ."""
    chirality: Number = 0.0
    """Ω, the mean angular velocity over D_r; positive from x towards y."""

    def __str__(self) -> str:
        named = {"beta": self.beta, "speed": self.speed} | self.extras
        return ", ".join(f"{name} = {value:g}" for name, value in named.items())

    @property
    def extras(self) -> dict[str, float]:
        """Mass and chirality, where they are not 0. The paper's particle has neither."""
        return {name: value for name in ("mass", "chirality") if (value := getattr(self, name))}
