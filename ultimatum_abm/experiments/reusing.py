"""One compiled model plays run after run, since making a new one adds 14% to a run's time."""

from operator import attrgetter
from typing import Any

from ..engines import model_for
from ..parameters import NEED_A_RESTART
from ..user_classes.records import STOCK

_ARRAYS_DEPEND_ON = attrgetter(*NEED_A_RESTART, "schedule", "rules")


class Models:
    """The models for one chunk of jobs. Each is valid only until the next is asked for."""

    def __init__(self) -> None:
        self._model: Any = None
        self._made_for: tuple[Any, ...] = ()

    def for_job(self, job: Any) -> Any:
        """A model at generation 0 of a job's run."""
        needs = job.seed, job.engine, _ARRAYS_DEPEND_ON(job.scenario)
        if needs == self._made_for and job.scenario.rules == STOCK and job.engine != "agents":
            self._model._start_again(job.scenario)
        else:
            self.close()
            self._model, self._made_for = model_for(job.scenario, job.seed, job.engine), needs
        return self._model

    def close(self) -> None:
        """Free the lattice now; Mesa's reference cycles would keep it."""
        if self._model is not None:
            vars(self._model).clear()
        self._model, self._made_for = None, ()
