"""A run as a course file of one lesson, for a teacher to start from."""

import json

from ..network import Network
from ..parameters import Parameters
from ..simulation.describing import population_in_words
from ..web.labels import goal_label
from ..web.vocabulary import with_stock_rules
from .reading import FORMAT


def lesson_file(given: Parameters, seed: int) -> str:
    """TOML that can be used as it is, with a poll where the teacher's question goes.

    Args:
        given: The run's parameters. Those of the user's own classes are left out.
        seed: Its seed.
    """
    stock = with_stock_rules(given)
    values = stock.without_unused().departures() | {"seed": seed}
    if isinstance(given.network, Network):
        values["network"] = given.network.name
    run = "\n".join(f"{name} = {_toml(value)}" for name, value in values.items())
    if isinstance(given.network, Network):
        run += "\n# The network's file must be in the same folder as this one."
    setting = f"The players: {population_in_words(stock)}. Describe their game here."
    question = f"“{goal_label(stock)}”: what will this number do?"
    return f"""\
# Try it:    ultimatum app --course lesson.toml
# Share it:  ultimatum export --course lesson.toml --out site
format = {FORMAT}
title = "My course"

# Copy this part, with its run, for each further lesson.
[[lesson]]
title = "My lesson"
setting = {_toml(setting)}
question = {_toml(question)}
options = ["It rises", "It falls", "It stays about the same"]
# answer = "It rises"    # without an answer, the question is a poll
explanation = "Say here what happens, and why."
# notes = "For the teacher only."
# sources = ["Author, year, title."]
# sliders = ["mutation_rate"]    # offered once the answer is known

# Add a second [[lesson.run]] to show two runs side by side.
[[lesson.run]]
{run}
"""


def _toml(value: object) -> str:
    """JSON's numbers and strings are TOML's too."""
    return json.dumps(value, ensure_ascii=False)
