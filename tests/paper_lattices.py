"""Lattices written the way they are worked out on paper."""

import numpy as np


def lattice(text):
    return [row.split() for row in text.strip().splitlines()]


def paid_cells(model):
    """The (x, y) of those paid in the next generation."""
    model.step()
    return {(x, y) for y, x in np.argwhere(model.last_round().paid).tolist()}
