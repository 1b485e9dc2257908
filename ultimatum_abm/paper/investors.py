"""What an investor spends in the prisoner's dilemma, here and in another group's simulator.

Their costs are data to compare with. Nothing in the model may depend on them.
"""

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..experiments.sweeping import sweep
from ..network import Network
from ..text.errors import Note

SOURCE = (
    "The costs are from the public data of github.com/nlqd/teesside-simulate: T = 1.8 and K = 0.3, "
    "on a 100 × 100 grid with fixed edges. Cooperators are paid, and a run stops at fixation. "
    "A published cost with no error is that of one run."
)
SIDE = 100
_SETTING = {"game": "dilemma", "temptation": 1.8, "noise": 0.3, "mutation_rate": 0}
_ROW = ["scheme", "threshold", "theta", "generations"]
PUBLISHED = pd.DataFrame(
    [
        ("population", 0.8999, 4.0, 250, 3_951_517, 5_796),  # they pay while C is under 90%
        ("population", 1.0, 5.0, 250, 418_389, 28_038),
        ("neighbourhood", 0.75, 5.5, 50, 80_795, math.nan),
        ("neighbourhood", 1.0, 5.5, 50, 383_581, math.nan),
    ],
    columns=[*_ROW, "published", "published_se"],
)


def compared_costs(folder: Path | None, **settings: Any) -> pd.DataFrame:
    """The published costs, each beside ours and the mean length of our runs.

    Args:
        folder: Where the runs are stored, if anywhere.
        **settings: Those of `sweep`, such as `replicates`.
    """
    plan = _SETTING | {"network": grid_with_edges(SIDE), "stop": "fixation"}
    with warnings.catch_warnings():  # the table shows that its first row has no fixation
        warnings.filterwarnings("ignore", ".*stop = fixation", Note)
        summary = sweep(plan | {"grid": PUBLISHED[_ROW].to_dict("records")}, folder, **settings)[1]
    ours = summary[[*_ROW, "cost", "cost_se", "generations_run", "replicates"]]
    return PUBLISHED.merge(ours).rename(columns={"cost": "ours", "cost_se": "ours_se"})


def grid_with_edges(side: int) -> Network:
    """A square lattice of `side`² players that does not wrap round."""
    cells = np.arange(side * side).reshape(side, side)
    pairs = (cells[:, :-1], cells[:, 1:]), (cells[:-1], cells[1:])
    ends = np.concatenate([np.stack(pair, axis=-1).reshape(-1, 2) for pair in pairs])
    return Network.from_links("grid", side * side, ends)


def as_text(table: pd.DataFrame) -> list[str]:
    """The lines in which a terminal shows the `table` of `compared_costs`."""
    lines = [
        f"An investor's cost: mean ± standard error; replicates: {table.replicates.min()}.",
        f"{'Scheme':15}{'Threshold':11}{'θ':5}{'Generations run':17}{'Published':19}Ours",
    ]
    for row in table.itertuples():
        lines.append(
            f"{row.scheme:15}{row.threshold:<11g}{row.theta:<5g}"
            f"{f'{row.generations_run:.0f} of {row.generations}':17}"
            f"{_with_error(row.published, row.published_se):19}{_with_error(row.ours, row.ours_se)}"
        )
    return lines


def _with_error(cost: float, error: float) -> str:
    return f"{cost:,.0f}" if math.isnan(error) else f"{cost:,.0f} ± {error:,.0f}"
