"""Running an experiment, here or on an executor. Its words are numbered, round after round."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from numbers import Real
from time import perf_counter
from typing import TYPE_CHECKING, Any

from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.errors import InvalidInput
from dcc_core.simulation.experiment import OUTCOMES, Cell, Experiment, require_experiment
from dcc_core.simulation.rows import Row, require_rows

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Tallies = Counter[tuple[Cell, str, str]]

# Raise this when a worker with the last release would misread a `_Recipe` or tally it otherwise.
WORK_FORMAT = 2
# Long enough to hide the cost of sending it, short enough for progress to show.
_SECONDS_PER_BATCH = 0.25
# Memory is bounded by this, and so is the number of workers that one run keeps busy.
MAX_BATCHES_IN_FLIGHT = 256
_SECONDS_BETWEEN_LOOKS = 1


class Simulation:
    """An experiment in progress, which can be run in steps and asked for its rows at any time.

    It gives each point one trial before it gives any a second, so early rows cover all the points.
    Its rows are always those of the first `done` trials, wherever these were run.

    Args:
        experiment: The experiment to run.
        rows: What `rows()` returned in an earlier run of the same experiment, to go on from there.

    Attributes:
        done: The number of words or frames that were sent so far.
        total: The number that the whole experiment sends.
    """

    def __init__(self, experiment: Experiment, rows: Iterable[Row] = ()) -> None:
        self.experiment = require_experiment(experiment)
        self.total = experiment.total
        self.done = 0
        self._tallies: Tallies = Counter()
        self._batches: deque[tuple[range, Future[tuple[Tallies, float]]]] = deque()
        if earlier := require_rows(rows):
            self._resume(earlier)

    def _resume(self, rows: list[Row]) -> None:
        """Take over the rows' tallies, if the first trials of this experiment could give them."""
        cells, algorithms = self.experiment.cells, self.experiment.algorithms
        places = product(cells, algorithms)
        for (cell, algorithm), row in zip(places, rows, strict=False):
            self._tallies.update({(cell, algorithm, key): getattr(row, key) for key in OUTCOMES})
        self.done = sum(row.trials for row in rows) // len(algorithms)
        rounds, ahead = divmod(self.done, len(cells))
        trials = [rounds + (place < ahead) for place in range(len(cells)) for _ in algorithms]
        is_a_start = [row.trials for row in rows] == [count for count in trials if count]
        if not is_a_start or self.done > self.total or self.rows() != rows:
            raise InvalidInput("these rows are not from a run of this experiment", parameter="rows")

    def advance(self, words: int = 1) -> bool:
        """Decode up to so many more words; true while some remain."""
        if not isinstance(words, Real):
            raise InvalidInput(f"words must be a number, not {words!r:.40}", parameter="words")
        for _ in range(int(min(words, self.total - self.done))):
            self._tallies.update(_tally(self.experiment, range(self.done, self.done + 1)))
            self.done += 1
        return self.done < self.total

    def run(self, executor: Executor | None = None) -> Iterator[None]:
        """Decode the remaining words, and yield whenever `done` has grown."""
        if executor is None:
            while self.done < self.total:
                self.advance(1)
                yield
            return
        if not callable(getattr(executor, "submit", None)):
            raise InvalidInput(
                f"executor must be a concurrent.futures.Executor, not {executor!r:.40}",
                parameter="executor",
            )
        self.cancel()
        work, batches, first = _Recipe.of(self.experiment).timed_tally, self._batches, self.done
        sent, size, seconds = first, 1, 1e-9
        while self.done < self.total:
            while sent < self.total and len(batches) < MAX_BATCHES_IN_FLIGHT:
                words = range(sent, sent := min(sent + size, self.total))
                batches.append((words, executor.submit(work, words)))
            tallies, spent = self._oldest_result()
            words = batches.popleft()[0]
            self._tallies.update(tallies)
            self.done, seconds = words.stop, seconds + spent
            # The first words may be the easy ones, so a batch is no longer than those timed.
            size = max(1, int((self.done - first) * min(1, _SECONDS_PER_BATCH / seconds)))
            yield

    def _oldest_result(self) -> tuple[Tallies, float]:
        """Or the failure of any batch: Dask, losing its scheduler, can leave one unsettled."""
        oldest = self._batches[0][1]
        while True:
            with suppress(TimeoutError):
                return oldest.result(_SECONDS_BETWEEN_LOOKS)
            for _, future in self._batches:
                if future.done():
                    future.result()

    def cancel(self) -> None:
        """Withdraw the words that an unfinished `run` left with its executor."""
        while self._batches:
            self._batches.pop()[1].cancel()

    def rows(self) -> list[Row]:
        """The results so far, for the cells that have any."""
        rows = []
        for cell in self.experiment.cells:
            for algorithm in self.experiment.algorithms:
                tallies = [self._tallies[cell, algorithm, outcome] for outcome in OUTCOMES]
                if trials := sum(tallies):
                    rows.append(Row(*cell, algorithm, trials, *tallies))
        return rows


def simulate(experiment: Experiment, executor: Executor | None = None) -> list[Row]:
    """The experiment's rows. They are the same on any executor, which is left running."""
    simulation = Simulation(experiment)
    try:
        for _ in simulation.run(executor):
            pass
    except BaseException as error:
        from concurrent.futures import BrokenExecutor

        # A broken pool fails its own futures, and in Python 3.11 hangs if one is cancelled first.
        if not isinstance(error, BrokenExecutor):
            simulation.cancel()
        raise
    return simulation.rows()


@dataclass(frozen=True)
class _Recipe:
    """An experiment in a few bytes, from which a worker builds the code's tables once."""

    family: type[ReedSolomonCode]
    parameters: tuple[tuple[str, Any], ...]
    settings: tuple[tuple[str, Any], ...]

    @staticmethod
    def of(experiment: Experiment) -> _Recipe:
        code = experiment.code
        return _Recipe(type(code), (*code.parameters.items(),), (*experiment.settings.items(),))

    def timed_tally(self, words: range) -> tuple[Tallies, float]:
        experiment, start = _built(self), perf_counter()
        return _tally(experiment, words), perf_counter() - start


@lru_cache(maxsize=2)
def _built(recipe: _Recipe) -> Experiment:
    return Experiment(recipe.family(**dict(recipe.parameters)), **dict(recipe.settings))


def _tally(experiment: Experiment, words: range) -> Tallies:
    tallies: Tallies = Counter()
    for word in words:
        index, place = divmod(word, len(experiment.cells))
        cell = experiment.cells[place]
        outcomes = zip(experiment.algorithms, experiment.trial(cell, index), strict=True)
        tallies.update((cell, algorithm, outcome) for algorithm, outcome in outcomes)
    return tallies
