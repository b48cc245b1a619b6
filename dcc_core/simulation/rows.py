"""The results of an experiment: rates with their intervals, and the table of them."""

import csv
import io
from collections.abc import Iterable, Sequence
from math import sqrt
from numbers import Real
from typing import Any, NamedTuple

from dcc_core.errors import InvalidInput, require_choice
from dcc_core.simulation.experiment import OUTCOMES, Experiment, require_experiment

# What a row of frames has a rate and an interval for.
FRAME_MEASURES = (*OUTCOMES, "wrong_scalars")

_Z_95 = 1.959963984540054
_SUFFIXES = ("rate", "low", "high")

Columns = dict[str, str | int | float]


class Row(NamedTuple):
    """One decoder's results at one point of an experiment on words.

    Attributes:
        channel: The kind of damage.
        degree: The highest degree of an error value.
        count: The amount of damage.
        algorithm: The decoder.
        trials: The number of words that were sent.
        corrected: For how many of them the decoder returned the codeword that was sent.
        refused: For how many it reported a failure.
        miscorrected: For how many it returned another codeword.
    """

    channel: str
    degree: int
    count: int  # type: ignore[assignment]  # shadows tuple.count
    algorithm: str
    trials: int
    corrected: int
    refused: int
    miscorrected: int

    def rate(self, outcome: str) -> float:
        """Return the share of the words that were "corrected", "refused" or "miscorrected"."""
        return _tally(self, outcome, OUTCOMES) / self.trials

    def interval(self, outcome: str) -> tuple[float, float]:
        """Return Wilson's 95% interval for `rate(outcome)`."""
        return wilson_interval(_tally(self, outcome, OUTCOMES), self.trials)

    def as_dict(self) -> Columns:
        """Return the fields, then each outcome's rate and interval to six significant digits."""
        return _columns(self, OUTCOMES)


class FrameRow(NamedTuple):
    """One decoder's results at one point of an experiment on frames.

    Attributes:
        probability: The probability that a scalar which arrives is wrong.
        loss: The probability that a scalar is lost.
        ticks: The number of message ticks in a frame.
        algorithm: The decoder.
        trials: The number of frames that were sent.
        corrected: In how many of them every message scalar was recovered.
        refused: In how many the decoder gave up at least one message tick.
        miscorrected: In how many it gave up none, and still returned a wrong message scalar.
        scalars: The number of message scalars in all the frames.
        wrong_scalars: How many of them did not come out right, the lost ones included.
        lost_scalars: How many of them were in ticks that the decoder gave up.
        wrong_scalars_squared: The sum over the frames of the square of each one's wrong scalars.
            It measures how they cluster.
        block_code_rate: The exact probability that an MDS block code with the same q, n and k,
            applied to each tick, recovers a frame.
    """

    probability: float
    loss: float
    ticks: int
    algorithm: str
    trials: int
    corrected: int
    refused: int
    miscorrected: int
    scalars: int
    wrong_scalars: int
    lost_scalars: int
    wrong_scalars_squared: int
    block_code_rate: float

    def rate(self, outcome: str) -> float:
        """Return the share of the frames with an outcome, or the share of "wrong_scalars"."""
        whole = self.scalars if outcome == "wrong_scalars" else self.trials
        return _tally(self, outcome, FRAME_MEASURES) / whole

    def interval(self, outcome: str) -> tuple[float, float]:
        """Return Wilson's 95% interval for `rate(outcome)`.

        Wrong scalars come in clusters, so they are not independent trials. Their interval is
        that of the number of independent trials which would vary as much as the frames did.
        """
        if outcome != "wrong_scalars":
            return wilson_interval(_tally(self, outcome, FRAME_MEASURES), self.trials)
        wrong, right, frames = self.wrong_scalars, self.scalars - self.wrong_scalars, self.trials
        spread = frames * self.wrong_scalars_squared - wrong * wrong
        # Frames that are all alike show no variance, and then each counts as one trial.
        size = wrong * right * (frames - 1) / spread if spread else frames
        size = min(max(size, frames), self.scalars)
        return wilson_interval(self.rate(outcome) * size, size)

    def as_dict(self) -> Columns:
        """Return the fields, then each measured rate and its interval to six significant digits."""
        return _columns(self, FRAME_MEASURES)


def _tally(row: Row | FrameRow, outcome: str, choices: Sequence[str]) -> int:
    require_choice("outcome", outcome, choices)
    tally: int = getattr(row, outcome)
    return tally


def _columns(row: Row | FrameRow, measures: Sequence[str]) -> Columns:
    columns: Columns = row._asdict()
    for measure in measures:
        numbers = (row.rate(measure), *row.interval(measure))
        for suffix, number in zip(_SUFFIXES, numbers, strict=True):
            columns[f"{measure}_{suffix}"] = float(f"{number:.6g}")
    return columns


def wilson_interval(successes: float, trials: float) -> tuple[float, float]:
    """Return Wilson's 95% score interval for a rate. It has a width even at rates of 0 and 1.

    Examples:
        >>> [round(bound, 3) for bound in wilson_interval(0, 100)]
        [0.0, 0.037]
    """
    if not isinstance(trials, Real) or trials <= 0:
        raise InvalidInput(f"trials must be above 0, not {trials!r:.40}", parameter="trials")
    if not isinstance(successes, Real) or not 0 <= successes <= trials:
        raise InvalidInput(
            f"successes must be from 0 to {trials}, not {successes!r:.40}", parameter="successes"
        )
    # Only operations that IEEE 754 rounds exactly, so every platform gets the same digits.
    z_squared = _Z_95 * _Z_95
    centre = (successes + z_squared / 2) / (trials + z_squared)
    spread = sqrt(successes * (trials - successes) / trials + z_squared / 4)
    radius = _Z_95 * spread / (trials + z_squared)
    return (centre - radius if successes else 0.0, centre + radius if successes < trials else 1.0)


def shared_settings(experiment: Experiment) -> dict[str, Any]:
    """Return the settings that are the same in every row, and so are not among a row's fields."""
    names = ("dead", "lying") if experiment.sends_frames else ("erasures",)
    budget = {} if experiment.budget is None else {"budget": experiment.budget}
    return {name: getattr(experiment, name) for name in (*names, "seed")} | budget


def to_csv(experiment: Experiment, rows: Sequence[Row | FrameRow]) -> str:
    """Return the rows as CSV, with every setting that is needed to repeat each of them.

    No cell can act as a spreadsheet's formula: the code's parameters are written in their
    canonical form, which starts with a digit, a letter or a bracket.
    """
    settings = require_experiment(experiment).code.parameters | {
        name: " ".join(map(str, value)) if isinstance(value, tuple) else value
        for name, value in shared_settings(experiment).items()
    }
    fields = row_type(experiment)._fields
    measures = FRAME_MEASURES if experiment.sends_frames else OUTCOMES
    rates = [f"{measure}_{suffix}" for measure in measures for suffix in _SUFFIXES]
    table = io.StringIO()
    writer = csv.DictWriter(table, [*fields, *rates, *settings], lineterminator="\n")
    writer.writeheader()
    writer.writerows(row.as_dict() | settings for row in require_rows(experiment, rows))
    return table.getvalue()


def row_type(experiment: Experiment) -> type[Row | FrameRow]:
    """Return the class of the experiment's rows."""
    return FrameRow if experiment.sends_frames else Row


def require_rows(experiment: Experiment, rows: object) -> list[Row | FrameRow]:
    """Return `rows` as a list, if they are of the kind that the experiment gives."""
    listed: list[Any] = list(rows) if isinstance(rows, Iterable) else [None]
    if not all(isinstance(row, row_type(experiment)) for row in listed):
        raise InvalidInput(
            f"rows must be a list such as simulate returns for this experiment, not {rows!r:.40}",
            parameter="rows",
        )
    return listed
