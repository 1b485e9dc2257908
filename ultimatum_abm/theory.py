"""The same game in an infinite, well-mixed population: what a network is compared with.

A score is one game against each of k neighbours and at most one payment, so fitness here is

    f = k × (payoff matrix · shares) + θ × (probability of being paid).

Comparing pairs by the Fermi rule moves shares at the rate tanh((f_i - f_j) / 2K) a generation.
Its first-order term gives the replicator–mutator equation for n strategies, in generations:

    dx_i/dt = (1 - μ) x_i (f_i - mean f) / 2K + μ (1/n - x_i)
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, count
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .game import TICKS
from .inputs.own_files import read_own_files
from .network import hub_ranks
from .parameters import MARGIN, RELEASED_NAMES, Parameters, of_game
from .simulation.describing import note_what_is_idle
from .simulation.networks import network_for
from .simulation.starts import starting_lattice
from .text.errors import InputError, quoted

__all__ = ["equilibria", "payoff_matrix", "well_mixed"]

LEAST_NOISE = 0.01  # the equation has no limit at K = 0; K sets its speed, not its direction
# The investor fades out over this much share past the threshold. A sharp switch would turn on and
# off without end where paying holds the share at the threshold.
_FADE = 1e-5
_MOST_EVALUATIONS = 50_000
_TIE = 1e-12

Floats = NDArray[np.float64]


def payoff_matrix(
    high: float | None = None, low: float | None = None, *, game: Any = None, **parameters: Any
) -> pd.DataFrame:
    """Make the table of a game's payoffs.

    Args:
        high: The fair offer and high demand of the Ultimatum Game. The default is 0.5.
        low: Its unfair offer and low demand. The default is 0.1.
        game: Any game that a model takes. The default is the Ultimatum Game.
        **parameters: `temptation` and `sucker`, if the game is "dilemma".

    Returns:
        A data frame of what the row's strategy earns in one game against the column's.

    Example:
        >>> from ultimatum_abm import theory
        >>> theory.payoff_matrix(high=0.5, low=0.1)
              HH   HL    LH    LL
        HH  0.50  0.5  0.25  0.25
        HL  0.50  0.5  0.30  0.30
        LH  0.25  0.7  0.00  0.45
        LL  0.25  0.7  0.05  0.50
    """
    values = {"high": high, "low": low, "game": game} | parameters
    values = {name: value for name, value in values.items() if value is not None}
    given = Parameters.read(read_own_files(values))
    if idle := values.keys() - {"game", *of_game(given.game)}:
        raise InputError(
            f"{min(idle)} has no effect on the payoffs of the {given.stage_game.name} game."
        )
    return pd.DataFrame(given.stage_game.matrix, list(given.strategies), list(given.strategies))


def equilibria(payoffs: ArrayLike | None = None) -> pd.DataFrame:
    """Find which pure strategies of a symmetric game are equilibria.

    Args:
        payoffs: A square array or data frame of what the row's strategy earns against the
            column's. The default is `payoff_matrix()`, the Ultimatum Game.

    Returns:
        A data frame with a row for each strategy. Its columns say whether the strategy is a Nash
        equilibrium against itself (`nash`), a strict one (`strict`), and evolutionarily stable
        (`stable`).

    Example:
        >>> from ultimatum_abm import theory
        >>> theory.equilibria(theory.payoff_matrix(high=0.5, low=0.1))
             nash  strict  stable
        HH   True   False   False
        HL  False   False   False
        LH  False   False   False
        LL   True    True    True
    """
    table = payoff_matrix() if payoffs is None else pd.DataFrame(payoffs)
    matrix = table.to_numpy(float)
    if matrix.shape[0] != matrix.shape[1] or not np.isfinite(matrix).all():
        raise InputError("payoffs must be a square matrix of numbers.")
    rows = []
    for resident in range(len(matrix)):
        gain = matrix - matrix[resident]  # of each strategy over the resident, by opponent
        nash = bool((gain[:, resident] <= _TIE).all())
        tied = [k for k, lead in enumerate(gain[:, resident]) if k != resident and lead >= -_TIE]
        stable = nash and _every_mix_loses(gain[np.ix_(tied, tied)])
        rows.append({"nash": nash, "strict": nash and not tied, "stable": stable})
    return pd.DataFrame(rows, table.index)


def _every_mix_loses(gain: Floats) -> bool:
    """Maynard Smith's second condition, y·gain·y < 0 for every mix y of the tied mutants.

    By Kaplan's test of copositivity, it fails exactly if some principal submatrix has a positive
    eigenvector whose eigenvalue is not negative.
    """
    for size in range(1, len(gain) + 1):
        for chosen in combinations(range(len(gain)), size):
            values, vectors = np.linalg.eigh((gain + gain.T)[np.ix_(chosen, chosen)])
            if (np.abs(np.sign(vectors).sum(axis=0)) == size)[values >= -_TIE].any():
                return False
    return True


def well_mixed(shares: Sequence[float] | None = None, **parameters: Any) -> pd.DataFrame:
    """Solve the replicator–mutator equation of an infinite population with no network.

    Args:
        shares: The first share of each strategy, in the game's order. They must add up to 1. The
            default is the shares that the parameter `start` gives.
        **parameters: Any of a model's parameters. Your own classes cannot be used.

    Returns:
        A data frame like a run's history, with the columns `generation`, each strategy's share,
        `fairness` and `cost`. Its `attrs["ignores"]` lists what the equation leaves out of the
        parameters that you gave.

    Example:
        In a snowdrift game, the share of cooperators tends to S / (S + T - 1).

        >>> from ultimatum_abm import theory
        >>> snowdrift = {"game": "dilemma", "temptation": 1.5, "sucker": 0.5}
        >>> history = theory.well_mixed([0.9, 0.1], mutation_rate=0, **snowdrift)
        >>> print(history["C"].iloc[-1].round(3))
        0.5
    """
    if own := parameters.keys() & {"investor_class", "player_class"}:
        raise InputError(
            f"The well-mixed theory has only the built-in rules. Leave out {min(own)}."
        )
    given = Parameters.read(read_own_files(parameters))
    note_what_is_idle(given, parameters.keys() - RELEASED_NAMES)
    history = trajectory(given, shares)
    history.attrs["ignores"] = ignored(given)
    return history


def ignored(given: Parameters) -> list[str]:
    """What the theory leaves out of a setting, besides who neighbours whom."""
    fermi = given.update != "proportional"
    cases = {
        "the deterministic rule (it uses Fermi's)": given.update == "deterministic",
        f"noise under {LEAST_NOISE}": fermi and given.noise < LEAST_NOISE,
        "when mutants can be copied": given.mutation_timing == "immediate",
        "the order of updates": given.schedule == "asynchronous",
        "that some players have more games than others": given.degree_of_all is None,
        "your own investor": given.rules.investor is not None,
        "your own players": given.rules.player is not None,
        "your edits to the model": bool(given.rules.edits),
    }
    return [phrase for phrase, applies in cases.items() if applies]


def trajectory(given: Parameters, shares: Sequence[float] | None = None) -> pd.DataFrame:
    from scipy.integrate import solve_ivp

    equation, first = _equation(given), _first_shares(given, shares)
    alive = (first > 0) | (given.mutation_rate > 0)  # or rounding could bring a strategy back
    evaluations, players, budget = count(), given.players, given.budget

    def derivative(_: float, state: Floats) -> list[float]:
        if next(evaluations) > _MOST_EVALUATIONS:
            raise InputError(
                "The well-mixed equation is too stiff to solve with these parameters. "
                "Choose a lower θ or a higher noise K."
            )
        x, spent = _as_shares(state[:-1] * alive), state[-1]  # spent is per player
        payment = equation.payment(x)
        if budget is not None:
            payment = payment * _fading(spent - budget / players + _FADE)
        return [*equation.change(x, payment), payment * (x @ equation.targeted)]

    times = np.arange(given.generations + 1)
    path = solve_ivp(derivative, (0, times[-1]), [*first, 0], "LSODA", times, rtol=1e-8, atol=1e-12)
    if not path.success:
        raise InputError(f"The well-mixed equation cannot be solved here: {path.message}")
    history = pd.DataFrame(_as_shares(path.y[:-1] * alive[:, None]).T, columns=given.strategies)
    history.insert(0, "generation", times)
    return history.assign(
        fairness=history[list(given.goals)].sum(axis=1), cost=path.y[-1] * players
    )


class Equation:
    """The equation in this module's docstring, for given parameters. `x` is the shares."""

    def __init__(self, given: Parameters) -> None:
        self.given, matrix = given, given.stage_game.matrix
        self.targeted = np.isin(given.strategies, given.targets).astype(float)
        if given.degree_of_all is None:
            everyone = network_for(given, 0).degrees
            self.degrees, holders = np.unique(everyone, return_counts=True)
            ranks = hub_ranks(everyone)[self.degrees] / given.players
            self.weights = holders / given.players
        else:
            self.degrees, self.weights = np.array([given.degree_of_all]), np.ones(1)
            ranks = self.weights
        self.hubs = self.weights @ (ranks <= given.threshold + MARGIN)
        self.most_allies = np.floor((given.threshold + MARGIN) * self.degrees)

        neighbours, own_games = float(self.weights @ self.degrees), int(given.self_play == "yes")
        games = max(1, neighbours + own_games)
        divisor = games if given.scores == "averaged" else 1
        self.payoffs = neighbours * matrix / divisor
        self.at_home = own_games * matrix.diagonal() / divisor
        self.sure_lead = max(given.stage_game.spread, 1) / TICKS * games / divisor

    def payment(self, x: Floats) -> float:
        """What a player in the target can expect."""
        from scipy.special import bdtr

        given, members = self.given, (x @ self.targeted).clip(0, 1)
        if given.scheme == "population":
            return given.theta * _fading(members - given.threshold)
        if given.scheme == "neighbourhood":  # partners are drawn at random
            lonely = bdtr(self.most_allies, self.degrees, members)
            return given.theta * float(lonely @ (self.weights * (self.degrees > 0)))
        return given.theta * float(self.hubs) if given.scheme == "hubs" else 0.0

    def change(self, x: Floats, payment: float) -> Floats:
        """How fast each share changes, if a player in the target can expect `payment`."""
        given = self.given
        fitness = x @ self.payoffs.T + self.at_home + payment * self.targeted
        leads = fitness[:, None] - fitness
        if given.update == "proportional":
            flows = (leads / self.sure_lead).clip(-1, 1)
        else:
            flows = leads / (2 * max(given.noise, LEAST_NOISE))
        selection = x * (flows * x).sum(axis=1)
        return (1 - given.mutation_rate) * selection + given.mutation_rate * (1 / len(x) - x)


_equation = lru_cache(maxsize=4)(Equation)


def _first_shares(given: Parameters, shares: Sequence[float] | None) -> Floats:
    kinds = len(given.strategies)
    if shares is None:
        if given.start == "random":
            return np.full(kinds, 1 / kinds)
        lattice = starting_lattice(given.start, given.strategies, network_for(given, 0), 0)
        return np.bincount(lattice.ravel(), minlength=kinds) / lattice.size
    try:
        first = np.asarray(shares, float)
    except (TypeError, ValueError):
        first = np.zeros(0)
    if first.shape != (kinds,) or not (first.min() >= 0 and abs(first.sum() - 1) < 1e-6):
        raise InputError(
            f"shares must be a number for each of {', '.join(given.strategies)}, and add up to 1, "
            f"not {quoted(shares)}."
        )
    return first


def _as_shares(values: Floats) -> Floats:
    values = values.clip(0)  # the solver may overshoot by its tolerance
    return values / values.sum(axis=0)


def _fading(excess: Any) -> Any:
    left = np.minimum(1.0, np.maximum(0.0, 1 - excess / _FADE))
    return left * left * (3 - 2 * left)  # without corners, at which a solver stalls
