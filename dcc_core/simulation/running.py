"""Running an experiment, in this process or on an executor.

The trials are numbered round after round, where a round has one trial for each point.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from numbers import Real
from time import perf_counter
from traceback import walk_tb
from typing import TYPE_CHECKING, Any

from dcc_core.codes.code import Code
from dcc_core.codes.families import FAMILIES
from dcc_core.errors import InvalidInput
from dcc_core.simulation.experiment import (
    OUTCOMES,
    Cell,
    Experiment,
    FrameCell,
    Tallies,
    require_experiment,
)
from dcc_core.simulation.rows import FrameRow, Row, require_rows

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_SCALAR_COLUMNS = ("wrong_scalars", "lost_scalars", "wrong_scalars_squared")

# Raise this when a worker with the last release would misread a `_Recipe` or tally it otherwise.
WORK_FORMAT = 2
# A batch is long enough to hide the cost of sending it, and short enough for progress to show.
_SECONDS_PER_BATCH = 0.25
# This bounds the memory of a run, and the number of workers that it keeps busy.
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
        experiment: The experiment that is being run.
        done: The number of words or frames that were sent so far.
        total: The number that the whole experiment sends.
    """

    def __init__(self, experiment: Experiment, rows: Iterable[Row | FrameRow] = ()) -> None:
        self.experiment = require_experiment(experiment)
        self.total = experiment.total
        self.done = 0
        self._tallies: Tallies = Counter()
        self._batches: deque[tuple[range, Future[tuple[Tallies, float]]]] = deque()
        if earlier := require_rows(experiment, rows):
            self._resume(earlier)

    def _resume(self, rows: list[Row | FrameRow]) -> None:
        """Take over the rows' tallies, if the first trials of this experiment could give them."""
        cells, algorithms = self.experiment.cells, self.experiment.algorithms
        places = product(cells, algorithms)
        for (cell, algorithm), row in zip(places, rows, strict=False):
            for column in self._columns:
                self._tallies[cell, algorithm, column] = getattr(row, column)
        self.done = sum(row.trials for row in rows) // len(algorithms)
        rounds, ahead = divmod(self.done, len(cells))
        trials = [rounds + (place < ahead) for place in range(len(cells)) for _ in algorithms]
        is_a_start = [row.trials for row in rows] == [count for count in trials if count]
        if not is_a_start or self.done > self.total or self.rows() != rows:
            raise InvalidInput("these rows are not from a run of this experiment", parameter="rows")

    def advance(self, words: int = 1) -> bool:
        """Run up to so many more trials, of words or frames, and return whether any remain."""
        if not isinstance(words, Real):
            raise InvalidInput(f"words must be a number, not {words!r:.40}", parameter="words")
        for _ in range(int(min(words, self.total - self.done))):
            self._tallies.update(_tally(self.experiment, range(self.done, self.done + 1)))
            self.done += 1
        return self.done < self.total

    def run(self, executor: Executor | None = None) -> Iterator[None]:
        """Run the remaining trials, here or on the executor, and yield whenever `done` grows."""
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
            try:
                tallies, spent = self._oldest_result()
            except ValueError as error:
                if not _was_mislaid(error):
                    raise
                self.cancel()
                sent = self.done
                continue
            words = batches.popleft()[0]
            self._tallies.update(tallies)
            self.done, seconds = words.stop, seconds + spent
            # The first trials may be the easy ones, so a batch has no more than were timed.
            size = max(1, int((self.done - first) * min(1, _SECONDS_PER_BATCH / seconds)))
            yield

    def _oldest_result(self) -> tuple[Tallies, float]:
        """Wait for the oldest batch, but raise the failure of any batch.

        When Dask loses its scheduler, it can leave the oldest batch unsettled for ever.
        """
        oldest = self._batches[0][1]
        while True:
            with suppress(TimeoutError):
                return oldest.result(_SECONDS_BETWEEN_LOOKS)
            for _, future in self._batches:
                if future.done():
                    future.result()

    def cancel(self) -> None:
        """Withdraw the trials that an unfinished `run` left with its executor."""
        while self._batches:
            self._batches.pop()[1].cancel()

    def rows(self) -> list[Row | FrameRow]:
        """Return the results so far: a row for each decoder at each point that has had a trial."""
        places = product(self.experiment.cells[: self.done], self.experiment.algorithms)
        return [self._row(cell, algorithm) for cell, algorithm in places]

    def _row(self, cell: Cell | FrameCell, algorithm: str) -> Row | FrameRow:
        tallies = {column: self._tallies[cell, algorithm, column] for column in self._columns}
        trials, experiment = sum(tallies[outcome] for outcome in OUTCOMES), self.experiment
        if isinstance(cell, Cell):
            return Row(*cell, algorithm, trials, *tallies.values())
        return FrameRow(
            *cell,
            experiment.ticks,
            algorithm,
            trials,
            scalars=trials * experiment.ticks * experiment.code.k,
            block_code_rate=experiment.channel(cell).block_code_rate(experiment.ticks),
            **tallies,
        )

    @property
    def _columns(self) -> tuple[str, ...]:
        """The fields of a row that each trial adds to."""
        return (*OUTCOMES, *_SCALAR_COLUMNS) if self.experiment.sends_frames else OUTCOMES


def simulate(experiment: Experiment, executor: Executor | None = None) -> list[Row | FrameRow]:
    """Run an experiment, and return a row for each of its points and decoders.

    Args:
        experiment: The code, the damage, the decoders and the seed.
        executor: A `concurrent.futures` executor to share the work among, Dask's included. It is
            left running. The rows are the same with any executor, and without one.

    Returns:
        A list of `Row` for an experiment on words, and of `FrameRow` for one on frames.

    Examples:
        Two constant errors always defeat Algorithm 1, and never Algorithm 2:

        >>> from dcc_core import DifferentialRSCode
        >>> code = DifferentialRSCode(7, 5, "z")
        >>> words = Experiment(code, counts=[2], degrees=[0], algorithms=["pgz", "pgz-full"])
        >>> [(row.algorithm, row.rate("corrected")) for row in simulate(words)]
        [('pgz', 0.0), ('pgz-full', 1.0)]

        With 5% of the scalars wrong, a block code loses about a third of the frames:

        >>> frames = Experiment(code, probabilities=[0.05], algorithms=["sequential"], trials=5)
        >>> (row,) = simulate(frames)
        >>> row.corrected, round(row.block_code_rate, 2)
        (5, 0.69)
    """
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

    build: Callable[..., Code]
    parameters: tuple[tuple[str, Any], ...]
    settings: tuple[tuple[str, Any], ...]

    @staticmethod
    def of(experiment: Experiment) -> _Recipe:
        code, family = experiment.code, FAMILIES[experiment.code.FAMILY]
        build = family.build if type(code) is family.code_class else type(code)
        return _Recipe(build, (*code.parameters.items(),), (*experiment.settings.items(),))

    def timed_tally(self, trials: range) -> tuple[Tallies, float]:
        """Run these trials, and return their tallies with the seconds that they took."""
        experiment, start = _built(self), perf_counter()
        return _tally(experiment, trials), perf_counter() - start


@lru_cache(maxsize=2)
def _built(recipe: _Recipe) -> Experiment:
    return Experiment(recipe.build(**dict(recipe.parameters)), **dict(recipe.settings))


def _tally(experiment: Experiment, trials: range) -> Tallies:
    tallies: Tallies = Counter()
    for number in trials:
        index, place = divmod(number, len(experiment.cells))
        tallies.update(experiment.tally(experiment.cells[place], index))
    return tallies


def _was_mislaid(error: ValueError) -> bool:
    """Return whether Dask's executor took a result for a failure, because its worker just died."""
    frame = list(walk_tb(error.__traceback__))[-1][0]
    return frame.f_globals.get("__name__") == "distributed.cfexecutor"
