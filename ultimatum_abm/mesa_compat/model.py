"""What a model must do so that Mesa 3.3 and 3.5 both treat it as their users expect."""

import inspect
import sys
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


class MesaModel(mesa.Model, metaclass=ModelClass):
    generation: int
    datacollector: Any
    _running = True
    _stopped = False  # by the user, whose word stands
    _last_id = 0

    @property
    def running(self) -> bool:
        if not (self._running or HAS_CLOCK):
            self._show_last_row(sys._getframe(1).f_globals)
        return self._running

    @running.setter
    def running(self, running: bool) -> None:
        self._running, self._stopped = bool(running), not running

    def _show_last_row(self, asker: dict[str, Any]) -> None:
        """Mesa 3.3's batch_run reports rows below `steps`, expecting to have overshot by one.

        It would give the generation before the last as a run's outcome. Counting one more step
        for everyone would make `steps` wrong, and nothing but the caller tells the two apart.
        """
        if asker.get("__name__") == "mesa.batchrunner":
            self.datacollector.collect(self)
            rows = map(len, self.datacollector.model_vars.values())
            self.steps = min(rows, default=self.generation + 1)

    @property
    def steps_ahead(self) -> int:
        """1 from when Mesa has counted a step until its generation is played, and otherwise 0."""
        return int(self.steps == self.generation + 1)

    def register_agent(self, agent: Any) -> None:
        if not HAS_CLOCK:  # 3.3's counters of ids would keep every model alive, and do not copy
            mesa.Agent._ids.pop(self, None)
            agent.unique_id = self._last_id = self._last_id + 1
        super().register_agent(agent)

    def _has_events(self) -> bool:
        """Whether the user has put anything on Mesa 3.5's clock."""
        return HAS_CLOCK and not (
            len(self._event_list) == 1 and self._default_schedule.next_scheduled_time
        )

    def _count_steps(self, steps: int) -> None:
        """For generations that were played without Mesa's `step`."""
        self.steps += steps
        if HAS_CLOCK:
            self._default_schedule._current_event.time += steps
            self.time += steps


def scenario_values(scenario: Any) -> dict[str, Any]:
    """Those of a Mesa 3.5 `Scenario`, which SolaraViz sends to any model with **kwargs."""
    values = {} if scenario is None else dict(scenario)
    return {name: value for name, value in values.items() if value is not None}
