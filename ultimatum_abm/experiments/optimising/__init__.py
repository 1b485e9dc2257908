"""The paper's question for any parameters: the cheapest investor that reaches a floor."""

from .answers import CloseCall, Estimate, Optimum, Trial
from .search import optimise
from .space import THETAS, THRESHOLDS

__all__ = ["THETAS", "THRESHOLDS", "CloseCall", "Estimate", "Optimum", "Trial", "optimise"]
