"""Judge each theory against the simulation, cell by cell."""

import numpy as np
import pandas as pd

from ...base.arrays import Floats
from ...base.grid import CELL
from ...base.particle import Particle
from ...theory.validity.error_scan import first_failures
from ...theory.validity.scan_times import Span
from .span import span_of, warn_of_swings


def validity_table(
    msd: pd.DataFrame, theory: pd.DataFrame, theories: list[str], tolerance: float
) -> pd.DataFrame:
    """`theory` must hold `exact` as well as the `theories` to be judged."""
    point = [*CELL, "t"]
    exact = theory.loc[theory.theory == "exact", [*point, "msd"]].rename(columns={"msd": "exact"})
    judged = theory.loc[theory.theory.isin(theories), [*point, "theory", "msd"]]
    rows = (
        msd[msd.t > 0]
        .merge(exact, on=point)
        .merge(judged.rename(columns={"msd": "predicted"}), on=point)
    )

    # The true MSD lies in the band, once that is stretched to allow for the step's bias.
    low = rows.band_low / np.maximum(1 + rows.bias, 1)
    high = rows.band_high / np.minimum(1 + rows.bias, 1)
    ends = rows.predicted / high - 1, rows.predicted / low - 1
    least, most = np.minimum(*ends), np.maximum(*ends)  # a theory's MSD can be negative
    rows = rows.assign(
        error=(rows.predicted / rows.msd - 1).abs(),
        # One trajectory has no band, and bounds nothing.
        error_low=np.maximum(least, -most).clip(lower=0).fillna(0),
        error_high=np.maximum(-least, most).fillna(np.inf),
        error_exact=(rows.predicted / rows.exact - 1).abs(),
    )
    cells = rows.groupby([*CELL, "theory"], sort=False)
    table = cells[["error", "error_low", "error_high", "error_exact"]].max().reset_index()
    table["t_worst"] = rows.t[cells.error.idxmax()].to_numpy()
    decided = [table.error_high <= tolerance, table.error_low > tolerance]
    table["verdict"] = np.select(decided, ["holds", "fails"], "undecided")
    fails_at = _first_failures(table, span_of(msd.t.to_numpy()), tolerance)
    is_before_failure = rows.t < fails_at[cells.ngroup()]
    holding = rows.t.where((cells.error_exact.cummax() <= tolerance) & is_before_failure, 0.0)
    table["holds_until"] = holding.groupby(cells.ngroup()).max().to_numpy()
    table["fails_at"] = fails_at
    return table


def _first_failures(table: pd.DataFrame, span: Span, tolerance: float) -> Floats:
    """For each row's cell and theory, also between the output times."""
    cells, theories = table[CELL].drop_duplicates(), table.theory.unique().tolist()
    particles = Particle(*(cells[[name]].to_numpy() for name in CELL))
    failures, (errors, ceilings) = first_failures(theories, particles, span, tolerance)
    doubtful = (ceilings > np.maximum(errors, tolerance)) & (failures > 0)
    warn_of_swings("fails_at and holds_until", theories, particles, doubtful)
    theory, cell = (table.groupby(key, sort=False).ngroup() for key in ("theory", CELL))
    return failures[theory, cell, 0]
