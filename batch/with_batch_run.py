"""A sweep with nothing but `mesa.batch_run`: which threshold and θ buy fairness cheaply?"""

import mesa
import pandas as pd

from ultimatum_abm import WholeRun

if __name__ == "__main__":  # needed as soon as number_processes is not 1
    runs = mesa.batch_run(
        WholeRun,  # one step is a whole run; it takes the same arguments as UltimatumModel
        parameters={
            "scheme": "neighbourhood",
            "threshold": [0.25, 0.5],
            "theta": [0.1, 0.2, 0.4],
            "seed": range(30),  # every scenario meets the same 30 starting lattices
        },
        number_processes=1,
    )
    table = pd.DataFrame(runs).groupby(["threshold", "theta"])[["fairness", "cost"]]
    print(table.agg(["mean", "sem"]).round(3))
