"""What the dashboard and an exported site call each parameter and value, and the sliders' stops."""

import re
from collections.abc import Sequence

from .. import parameters
from ..charts.style import capitalised
from ..inputs.starts import own_shape
from ..parameters import NAMES, Parameters
from ..simulation.run import Run
from ..text.parsing import written
from .limits import MAX_PLAYERS, MAX_SIZE

_LABELS = {
    "scheme": "Watches",
    "target": "Pays",
    "theta": "Payment θ",
    "mutation_rate": "Mutation μ",
    "noise": "Noise K",
    "high": "High offer",
    "low": "Low offer",
    "temptation": "Temptation T",
    "sucker": "Sucker's payoff S",
    "nodes": "Players",
    "degree": "Mean neighbours",
    "self_play": "Self-play",
}
PAINTED = "as painted"
OWN_GAME = "own"
SPEEDS = (1, 2, 5, 10, 20, 40, 80, 170)  # generations a second
OPTION_WORDS = {
    "none": "nothing: no investor",
    "population": "the whole population",
    "neighbourhood": "each neighbourhood",
    "hubs": "the hubs",
    "ultimatum": "Ultimatum Game",
    "dilemma": "dilemma: any T and S",
    "trust": "trust game",
    OWN_GAME: "your own matrix",
    "lattice": "lattice, 4 neighbours",
    "moore": "lattice, 8 neighbours",
    "small_world": "small world",
    "regular": "random regular",
    "scale_free": "scale-free: has hubs",
    "triangles": "scale-free triangles",
    "complete": "everyone meets",
    "fermi": "Fermi: with noise",
    "deterministic": "deterministic: the best",
    "auto": "auto: as in the paper",
    "fixation": "at fixation",
}
STOPS: dict[str, Sequence[float]] = {
    "theta": [n / 20 for n in range(41)],
    "threshold": [n / 20 for n in range(21)],
    "rewiring": [0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1],
    "mutation_rate": [0, *(m * 10**e for e in range(-4, 0) for m in (1, 2, 5)), 1],
    "noise": [0, *(m * 10**e for e in range(-2, 1) for m in (1, 2, 5))],
    "temptation": [n / 20 for n in range(41)],
    "sucker": [n / 20 for n in range(-20, 21)],
}
HELP = parameters.HELP | {
    "size": f"{parameters.HELP['size']} Up to {MAX_SIZE} here.",
    "nodes": f"The number of players. Up to {MAX_PLAYERS:,} here.",
    "goal": "The strategies whose share is the result.",
}


def label_of(name: str) -> str:
    return _LABELS.get(name) or capitalised(name.replace("_", " "))


def percent(share: float) -> str:
    return f"{share * 100:.6g}%"


def text_of(name: str, given: Parameters) -> str:
    """A parameter's value as its control shows it."""
    if name in ("threshold", "rewiring"):
        return percent(getattr(given, name))
    if name == "start" and own_shape(given.start):
        return PAINTED
    return written(given.players if name == "nodes" else getattr(given, name))


def goal_label(given: Parameters) -> str:
    return "Fair offers" if given.word == "fairness" else capitalised(given.word)


def settled_state(model: Run) -> str:
    """What everyone is or does, in a run that has settled."""
    given = model.parameters
    if given.stopping_rule == "fixation":
        return f"plays {max(model.shares, key=model.shares.get)}"
    return "is fair" if given.word == "fairness" else f"plays {' or '.join(given.goals)}"


def in_peoples_words(message: str) -> str:
    """A message about a parameter, with the name that its control has."""
    names = "|".join((*NAMES, "seed", "speed", "replicates"))
    named = rf"^({names})(?= must | \(|:|'s | ')|(?<=must be below )high(?= \()"
    return re.sub(named, lambda found: label_of(found[0]), message)
