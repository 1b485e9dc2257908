import warnings

import pytest


@pytest.fixture(autouse=True)
def released_default_target():
    """Some recorded runs pay the first strategy against their goal, which now gets a note."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The investor pays R, the game's first strategy")
        yield
