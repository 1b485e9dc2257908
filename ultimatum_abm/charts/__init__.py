"""Altair charts: a data frame in, a chart out. The page, reports and notebooks share them."""

from .runs import lattices, time_series
from .sweeps import heat_maps, pareto

__all__ = ["heat_maps", "lattices", "pareto", "time_series"]
