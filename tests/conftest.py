import pytest
from hypothesis import settings

from ultimatum_abm import CompiledModel, UltimatumModel
from ultimatum_abm.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def compiled_once(worker_id):
    """Two workers begin with different kernels, and each finds the other's on the disk."""
    for network in ("lattice", "ring")[:: -1 if worker_id == "gw1" else 1]:
        CompiledModel(size=3, network=network, rng=0).step()


@pytest.fixture(params=[UltimatumModel, CompiledModel], ids=["agents", "compiled"])
def engine(request):
    return request.param


@pytest.fixture
def ultimatum(capsys):
    """Run the command in this process: (status, standard output, standard error)."""

    def command(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return command
