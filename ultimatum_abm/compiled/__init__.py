"""The same model on arrays, compiled by Numba."""
