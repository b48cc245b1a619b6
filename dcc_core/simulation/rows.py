"""An experiment's results: rates with their intervals, and the table of them."""

import csv
import io
from collections.abc import Iterable, Sequence
from math import sqrt
from numbers import Real
from typing import Any, NamedTuple

from dcc_core.errors import InvalidInput, require_choice
from dcc_core.simulation.experiment import OUTCOMES, Experiment, require_experiment

_Z_95 = 1.959963984540054


class Row(NamedTuple):
    """One decoder's results at one point of an experiment."""

    channel: str
    degree: int
    count: int  # type: ignore[assignment]  # shadows tuple.count
    algorithm: str
    trials: int
    corrected: int
    refused: int
    miscorrected: int

    def rate(self, outcome: str) -> float:
        return self._tally(outcome) / self.trials

    def interval(self, outcome: str) -> tuple[float, float]:
        return wilson_interval(self._tally(outcome), self.trials)

    def as_dict(self) -> dict[str, str | int | float]:
        """The fields, then each outcome's rate and interval to six significant digits."""
        values: dict[str, str | int | float] = self._asdict()
        for outcome in OUTCOMES:
            numbers = (self.rate(outcome), *self.interval(outcome))
            for suffix, number in zip(("rate", "low", "high"), numbers, strict=True):
                values[f"{outcome}_{suffix}"] = float(f"{number:.6g}")
        return values

    def _tally(self, outcome: str) -> int:
        require_choice("outcome", outcome, OUTCOMES)
        tally: int = getattr(self, outcome)
        return tally


def wilson_interval(successes: float, trials: float) -> tuple[float, float]:
    """Wilson's 95% score interval, which stays honest at rates of 0 and 1."""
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


def to_csv(experiment: Experiment, rows: Sequence[Row]) -> str:
    """One line for each row, with every setting needed to repeat it.

    No cell can act as a formula: the code's parameters are written in their canonical form, which
    starts with a digit, a letter or a bracket.
    """
    settings = require_experiment(experiment).code.parameters | {
        "erasures": experiment.erasures,
        "seed": experiment.seed,
    }
    rates = [f"{outcome}_{suffix}" for outcome in OUTCOMES for suffix in ("rate", "low", "high")]
    table = io.StringIO()
    writer = csv.DictWriter(table, [*Row._fields, *rates, *settings], lineterminator="\n")
    writer.writeheader()
    writer.writerows(row.as_dict() | settings for row in require_rows(rows))
    return table.getvalue()


def require_rows(rows: object) -> list[Row]:
    """Return `rows` as a list, if they are the rows of an experiment."""
    listed: list[Any] = list(rows) if isinstance(rows, Iterable) else [None]
    if not all(isinstance(row, Row) for row in listed):
        raise InvalidInput(
            f"rows must be a list such as simulate returns, not {rows!r:.40}", parameter="rows"
        )
    return listed
