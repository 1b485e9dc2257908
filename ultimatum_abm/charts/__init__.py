"""Charts of runs and sweeps. The dashboard, the reports and the notebooks all use them.

Each function returns an Altair chart. A notebook shows it, and `chart.save("name.png")` writes it
as PNG, SVG, PDF or HTML. The charts take any number of rows, and do not change Altair's settings.

A chart of results names its conditions and number of replicates, as far as its data tell them. A
data frame that was read from a file, or joined to another, no longer records its seed or that its
sweep is unfinished. Read a sweep with `load_results` to keep both.
"""

from .fronts import pareto
from .maps import heat_maps
from .players import lattices
from .runs import time_series

__all__ = ["heat_maps", "lattices", "pareto", "time_series"]
