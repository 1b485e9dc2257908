"""What a model must do so that Mesa 3.3 and 3.5 both treat it as their users expect."""

import inspect
from typing import Any

import mesa

from ..user_classes.sending import Extensible

HAS_CLOCK = not mesa.__version__.startswith("3.3.")


class ModelClass(Extensible):
    """Mesa 3.5's batch_run overwrites a swept `seed` if the constructor names it.

    So the name is hidden from it, and the `rng` that it then sends stands in for an absent seed.
    """

    @property
    def __signature__(cls) -> inspect.Signature:
        signature = inspect.signature(cls.__init__)  # type: ignore[misc]
        named = list(signature.parameters.values())[1:]
        return signature.replace(parameters=[p for p in named if p.name != "seed" or not HAS_CLOCK])

    def __call__(cls, *arguments: Any, **keywords: Any) -> Any:
        if not (HAS_CLOCK and "rng" in keywords and _names_seed(cls)):
            return super().__call__(*arguments, **keywords)
        if "rng" not in cls.__signature__.parameters:
            rng = keywords.pop("rng")
            if rng is not None and keywords.setdefault("seed", rng) != rng:
                raise ValueError("Give seed or rng, not both.")
        model = super().__call__(*arguments, **keywords)
        collector = model.datacollector  # batch_run's rows still get their column `seed`
        collector.model_reporters.setdefault("seed", "seed")
        rows = len(getattr(collector, "_collection_steps", ()))
        collector.model_vars.setdefault("seed", [model.seed] * rows)
        return model


def _names_seed(cls: Any) -> bool:
    code = getattr(cls.__init__, "__code__", None)
    return bool(code and "seed" in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount])


def show_last_row(model: Any) -> None:
    """Mesa 3.3's batch_run reports rows below `steps`, expecting to have overshot by one.

    It would give the generation before the last as a run's outcome. Counting one more step for
    everyone would make `steps` wrong, so this is done only when batch_run asks `running`.
    """
    if not HAS_CLOCK:
        model.datacollector.collect(model)
        rows = map(len, model.datacollector.model_vars.values())
        model.steps = min(rows, default=model.generation + 1)


def give_id(model: Any, agent: Any) -> None:
    """Mesa 3.3's counters of ids would keep every model alive, and cannot be copied."""
    if not HAS_CLOCK:
        mesa.Agent._ids.pop(model, None)
        agent.unique_id = model._last_id = getattr(model, "_last_id", 0) + 1


def has_events(model: Any) -> bool:
    """Whether the user has put anything on Mesa 3.5's clock."""
    return HAS_CLOCK and not (
        len(model._event_list) == 1 and model._default_schedule.next_scheduled_time
    )


def count_steps(model: Any, steps: int) -> None:
    """For generations that were played without Mesa's `step`."""
    model.steps += steps
    if HAS_CLOCK:
        model._default_schedule._current_event.time += steps
        model.time += steps


def scenario_values(scenario: Any) -> dict[str, Any]:
    """Those of a Mesa 3.5 `Scenario`, which SolaraViz sends to any model with **kwargs."""
    values = {} if scenario is None else dict(scenario)
    return {name: value for name, value in values.items() if value is not None}
