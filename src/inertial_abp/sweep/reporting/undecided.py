"""Count the undecided verdicts, and say what would decide them."""

from typing import Any

import numpy as np
import pandas as pd

from ...base.grid import CELL
from ..analysis.pairs import particle_of
from ..config.model import SECTIONS, Config
from ..planning.deciding import BIAS_SHARE, NARROWEST_MARGIN, Remedy, remedy
from ..planning.forecast import duration
from ..planning.seeds import verdict_margins


def undecided_verdicts(
    settings: dict[str, Any], msd: pd.DataFrame, validity: pd.DataFrame
) -> list[str]:
    """Paragraphs of the findings. An indented one is to be pasted."""
    count = (validity.verdict == "undecided").sum()
    if not count:
        return [f"The simulation decides every verdict, {len(validity):,} in all."]
    of_the_sweep = {key: value for key, value in settings.items() if key not in SECTIONS}
    config = Config.model_validate(of_the_sweep | {"results": "."})  # No folder is used here.
    margins = verdict_margins(config)
    verdicts = _in_the_order_of_the_margins(config, msd, validity).assign(margin=margins.ravel())
    undecided = verdicts[verdicts.verdict == "undecided"]
    too_close = undecided[undecided.margin < NARROWEST_MARGIN]
    others = undecided.drop(too_close.index)

    text = f"Undecided: {count:,} of {len(validity):,} verdicts."
    if len(too_close):
        text += _too_close(too_close)
    if others.empty:
        return [text]
    if biased := (others.bias > BIAS_SHARE * others.margin).sum():
        cure = "a lower max_bias" if config.dt == "auto" else "dt auto with a low max_bias"
        text += f" For {biased:,} of them the step's bias is in the way, which {cure} cures."
    flags = np.isin(verdicts.index, others.index).reshape(margins.shape)
    found = remedy(config, margins, flags, verdicts.bias.max())
    which = f"the other {len(others):,}" if len(too_close) else "them all"
    pasted = " ".join(f"{key}={value}" for key, value in found.changes.items())
    return [
        f"{text} The settings below should decide {which}. {_cost(found)}",
        f"  --config {pasted}",
    ]


def _in_the_order_of_the_margins(
    config: Config, msd: pd.DataFrame, validity: pd.DataFrame
) -> pd.DataFrame:
    """The rows of `validity`, each with the largest bias of its cell."""
    cells = pd.DataFrame(map(vars, config.sweep().grid))
    order = cells.merge(pd.DataFrame({"theory": config.theories}), how="cross")
    biases = msd.assign(bias=msd.bias.abs()).groupby(CELL).bias.max().reset_index()
    return order.merge(validity, how="left").merge(biases, how="left")


def _too_close(verdicts: pd.DataFrame) -> str:
    closest = verdicts.loc[verdicts.margin.idxmin()]
    return (
        f" For {len(verdicts):,} of them the true error is too close to the tolerance for any "
        f"affordable simulation, such as {100 * closest.error_exact:.5g} % for {closest.theory} at "
        f"{particle_of(closest)}. Use the column error_exact there, or change the tolerance."
    )


def _cost(found: Remedy) -> str:
    work = f"{found.simulations:,} simulations and about {duration(found.seconds)} of CPU time"
    if found.keeps_runs:
        return f"They use the stored runs, and add {work}:"
    return f"They simulate every cell anew, which takes {work}:"
