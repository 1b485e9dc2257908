"""Holds each vector pass of both kernels to the agents. Run it on a processor that is in doubt."""

from ultimatum_abm import CompiledModel, Investor, UltimatumModel
from ultimatum_abm.compiled.torus.draw_cache import RUNS_BEFORE_RECORDING


class Graded(Investor):
    def payment(self, seen):
        return seen.neighbours["LL"] / 7


CASES = [
    {},
    {"size": 70, "generations": 3},
    {"theta": 0.37, "mutation_timing": "immediate"},
    {"update": "deterministic", "mutation_rate": 0, "generations": 40},
    {"game": "a: 1 0 2 / b: 2 1 0 / c: 0 2 1"},
    {"investor_class": Graded},
    {"network": "scale_free"},
    {"network": "scale_free", "update": "proportional"},
    {"schedule": "asynchronous"},
]

if __name__ == "__main__":
    for case in CASES:
        rules = {"size": 17, "generations": 12, "scheme": "neighbourhood", "mutation_rate": 0.1}
        rules |= case | {"rng": 1}
        agents = UltimatumModel(**rules)
        agents.run_model()
        for _ in range(RUNS_BEFORE_RECORDING + 1):  # the last has its draws from the cache
            compiled = CompiledModel(**rules)
            compiled.run_model()
            assert compiled.history().equals(agents.history()), case
            assert (compiled.lattice == agents.lattice).all(), case
    print("The engines agree.")
