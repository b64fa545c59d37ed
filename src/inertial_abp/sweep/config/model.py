"""Every setting, with its default and its limits."""

import difflib
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, model_validator
from pydantic import BeforeValidator as Parse

from ...base import defaults, limits
from ...base.grid import Grid, number_if_single
from ...simulation.cost import rough_steps
from ...simulation.schemes import SCHEMES
from . import values
from .folder import results_folder
from .sweep import Sweep

Betas = Annotated[list[float], Parse(values.axis(0, limits.BETA))]
Times = Annotated[list[float], Parse(values.times)]
Trajectories = Annotated[int, Parse(values.whole_number(1, limits.TRAJECTORIES))]
OftenSingle = Annotated[list[float], PlainSerializer(number_if_single)]
MaxBias = Annotated[float, Parse(values.number(*limits.BIAS))]
Theories = Annotated[list[str], Parse(values.theories)]

FIGURE_WIDTH = (3.2, 12)  # inches


def _typed(default: object) -> Any:
    """A default as it would be typed in the file; it goes through the same parser."""
    return Field(default=default)


class _Settings(BaseModel):
    model_config = ConfigDict(frozen=True, validate_default=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: object) -> object:
        keys = list(cls.model_fields)
        if not isinstance(given, dict):
            raise ValueError(f"give a mapping with some of the keys {', '.join(keys)}")
        for key, value in given.items():
            if key not in keys:
                close = difflib.get_close_matches(str(key).lower(), keys, n=1)
                hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(keys)}"
                raise ValueError(f"unknown key {key} (set to {value}); {hint}")
        return given


class Paper(_Settings):
    beta: Betas = _typed([0, 0.25, 0.5, 1])
    speed: Annotated[float, Parse(values.number(0, limits.SPEED))] = 10
    trajectories: Trajectories = 2000
    times: Times = _typed({"from": 1e-3, "to": 1e3, "points": 25})
    seed: Annotated[int, Parse(values.whole_number(0, limits.SEED))] = 0
    max_bias: MaxBias = defaults.MAX_BIAS
    theories: Theories = _typed(["resummed", "first_order", "exact"])


class Figures(_Settings):
    width: Annotated[float | Literal["auto"], Parse(values.number_or_auto(*FIGURE_WIDTH))] = "auto"
    style: Annotated[str | None, Parse(values.name_or_off)] = None


# The keys that hold keys of their own.
SECTIONS: dict[str, type[_Settings]] = {"paper": Paper, "figures": Figures}


class Config(_Settings):
    beta: Betas = _typed([0, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 3])
    speed: Annotated[list[float], Parse(values.axis(0, limits.SPEED))] = _typed([0.3, 1, 3, 10])
    mass: Annotated[OftenSingle, Parse(values.axis(0, limits.MASS))] = _typed(0)
    chirality: Annotated[OftenSingle, Parse(values.axis(-limits.CHIRALITY, limits.CHIRALITY))] = (
        _typed(0)
    )
    seeds: Annotated[list[int], Parse(values.seeds)] = _typed([1, 2, 3, 4])
    max_seeds: Annotated[int | None, Parse(values.whole_number_or_off(1, limits.JOBS))] = None
    trajectories: Trajectories = 8192
    times: Times = _typed({"from": 1e-3, "to": 100, "points": 51})
    scheme: Annotated[str, Parse(values.one_of(*SCHEMES))] = defaults.SCHEME
    dt: Annotated[float | Literal["auto"], Parse(values.number_or_auto(*limits.DT))] = "auto"
    max_bias: MaxBias = defaults.MAX_BIAS
    wavenumbers: Annotated[
        list[float], Parse(values.axis(0, limits.WAVENUMBER, longest=limits.WAVENUMBERS))
    ] = _typed([0.1, 0.3, 1])
    keep_trajectories: Annotated[int, Parse(values.whole_number(0, limits.TRAJECTORIES))] = 4
    resamples: Annotated[int, Parse(values.whole_number(1, limits.RESAMPLES))] = defaults.RESAMPLES
    confidence: Annotated[float, Parse(values.number(*limits.CONFIDENCE))] = defaults.CONFIDENCE
    theories: Theories = _typed(defaults.THEORIES)
    tolerance: Annotated[float, Parse(values.number(*limits.TOLERANCE))] = defaults.TOLERANCE
    beta_definition: Annotated[str, Parse(values.one_of("linear", "sqrt"))] = "linear"
    paper: Paper = _typed({})
    figures: Figures = _typed({})
    results: Annotated[str, Parse(results_folder)] = "results"

    def as_checked(self) -> dict[str, Any]:
        return dict(self) | {name: dict(getattr(self, name)) for name in SECTIONS}

    @classmethod
    def from_checked(cls, checked: dict[str, Any]) -> Self:
        """Skips the parsers, because on a cluster node `results` might expand differently."""
        sections = {name: kind.model_construct(**checked[name]) for name, kind in SECTIONS.items()}
        return cls.model_construct(**checked | sections)

    def sweep(self) -> Sweep:
        return Sweep(
            grid=Grid(self._linear(self.beta), self.speed, self.mass, self.chirality),
            seeds=self.seeds,
            trajectories=self.trajectories,
            times=tuple(self.times),
            scheme=self.scheme,
            dt=self.dt,
            max_bias=self.max_bias,
            wavenumbers=tuple(self.wavenumbers),
            keep_trajectories=min(self.keep_trajectories, self.trajectories),
        )

    def paper_sweep(self) -> Sweep:
        return Sweep(
            grid=Grid(self._linear(self.paper.beta), [self.paper.speed]),
            seeds=[self.paper.seed],
            trajectories=self.paper.trajectories,
            times=tuple(self.paper.times),
            scheme="euler-maruyama",
            dt="auto",
            max_bias=self.paper.max_bias,
            wavenumbers=(),
            keep_trajectories=0,
        )

    def analysis(self, sweep: Sweep, *keys: str) -> dict[str, Any]:
        """The settings of a table or figure of this sweep: its grid, its times and these keys."""
        known = self.model_dump() | sweep.shared | {"seeds": sweep.seeds}
        return sweep.grid.settings | {key: known[key] for key in ("times", *keys)}

    def _linear(self, betas: list[float]) -> list[float]:
        return [values.squared(beta) for beta in betas] if self.beta_definition == "sqrt" else betas

    @model_validator(mode="after")
    def _feasible(self) -> Self:
        limits.check_resamples(self.resamples, self.confidence)
        if self.max_seeds and self.max_seeds < len(self.seeds):
            raise ValueError(
                f"max_seeds = {self.max_seeds} is fewer than the {len(self.seeds)} seeds that "
                "every cell gets; raise it, or write off"
            )
        _check_sweep(self.sweep(), self.theories, self.resamples)
        try:
            _check_sweep(self.paper_sweep(), self.paper.theories, self.resamples)
        except ValueError as error:
            raise ValueError(f"in paper, which always uses euler-maruyama: {error}") from None
        return self


def _check_sweep(sweep: Sweep, theories: list[str], resamples: int) -> None:
    if sweep.grid.beta[-1] > limits.BETA or len(set(sweep.grid.beta)) < len(sweep.grid.beta):
        raise ValueError(f"beta: the squares must be distinct and at most {limits.BETA:g}")
    cells, times = len(sweep.grid), len(sweep.times)
    curves = max(len(theories), len(sweep.wavenumbers))
    axes = " × ".join(["beta", "speed", *sweep.grid.swept])
    for product, size, limit in [
        (f"{axes} × seeds", cells * len(sweep.seeds), limits.JOBS),
        (f"{axes} × times × theories or wavenumbers", cells * times * curves, limits.TABLE_ROWS),
        ("keep_trajectories × times", sweep.keep_trajectories * times, limits.KEPT_POINTS),
        ("resamples × times", resamples * times, limits.RESAMPLED_POINTS),
    ]:
        if size > limit:
            raise ValueError(f"{product} = {size:,} is over the limit of {limit:,}; reduce one")
    for fastest in replace(sweep.grid, speed=sweep.grid.speed[-1:]):
        job = sweep.job(fastest, seed=0)
        if job.dt != "auto":
            SCHEMES[job.scheme].check_stable(job.dt, job.particle)
        limits.check_work(rough_steps(job), job.trajectories, job.scheme, job.particle)
