"""An experiment: which words are tried, and on which decoders."""

import hashlib
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from dcc_core.algebra.word import Word
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.registry import ALGORITHMS, DECODERS
from dcc_core.errors import DecodingFailure, InvalidInput, require_choice, require_integer
from dcc_core.simulation.arguments import require_code
from dcc_core.simulation.channels import CHANNELS, corrupt, random_message

OUTCOMES = ("corrected", "refused", "miscorrected")
SETTINGS = ("channels", "counts", "degrees", "algorithms", "trials", "seed", "erasures")

MAX_TRIALS = 1_000_000
MAX_WORDS = 10_000_000
MAX_ERROR_DEGREE = 1000
MAX_SEED = 2**53 - 1  # exact in JSON and in a spreadsheet's parser
MAX_CELLS = 10_000

T = TypeVar("T")


class Cell(NamedTuple):
    channel: str
    degree: int
    errors: int


class Experiment:
    """`trials` words for each channel, error degree and count, given to every decoder.

    `counts` defaults to everything up to one past the widest decoder's radius. `erasures` symbols
    are erased in each word, on top of what the channel does.
    """

    def __init__(
        self,
        code: ReedSolomonCode,
        channels: Iterable[str] = ("random",),
        counts: Iterable[int] | None = None,
        degrees: Iterable[int] = (2,),
        algorithms: Iterable[str] = ("pgz", "pgz-full", "rank"),
        trials: int = 100,
        seed: int = 0,
        erasures: int = 0,
    ) -> None:
        require_code(code)
        self.code = code
        self.trials = require_integer("trials", trials, 1, MAX_TRIALS, "the limit")
        self.seed = require_integer("seed", seed, 0, MAX_SEED)
        self.erasures = require_integer("erasures", erasures, 0, code.n, "the code's length")
        self.channels = _choices("channels", channels, CHANNELS)
        self.algorithms = _choices("algorithms", algorithms, ALGORITHMS)
        self.degrees = _numbers("degrees", degrees, MAX_ERROR_DEGREE, "the limit")
        room = code.n - self.erasures
        rule = "the symbols that are not erased" if self.erasures else "the code's length"
        self.counts = None if counts is None else _numbers("counts", counts, room, rule)
        self.cells = [
            Cell(channel, degree, count)
            for channel in self.channels
            for degree in self.degrees
            for count in self.counts or range(min(self._capacity(channel) + 1, room) + 1)
        ]
        if len(self.cells) > MAX_CELLS:
            raise InvalidInput(
                f"the experiment has {len(self.cells):,} points, past the limit of {MAX_CELLS:,}",
                parameter="degrees",
            )
        self.total = len(self.cells) * self.trials
        if self.total > MAX_WORDS:
            raise InvalidInput(
                f"the experiment has {self.total:,} words, past the limit of {MAX_WORDS:,}",
                parameter="trials",
            )

    def _capacity(self, channel: str) -> int:
        spare = max(0, self.code.d - 1 - self.erasures) if self.code.corrects else 0
        if channel == "erasure":
            return spare
        return max(DECODERS[name].radius(spare) for name in self.algorithms)

    @property
    def settings(self) -> dict[str, Any]:
        """The constructor's arguments after the code."""
        return {name: getattr(self, name) for name in SETTINGS}

    def trial(self, cell: Cell, index: int) -> list[str]:
        """Each decoder's outcome on one word, which depends on no other cell or trial."""
        name = f"{self.seed} {cell.channel} {cell.degree} {cell.errors} {index}"
        seed = int.from_bytes(hashlib.sha256(name.encode()).digest(), "big")
        sent = self.code.encode(random_message(self.code, seed=seed))
        received = corrupt(
            self.code,
            sent,
            cell.channel,
            cell.errors,
            degree=cell.degree,
            erasures=self.erasures,
            seed=seed,
        ).received
        return [self._outcome(sent, received, algorithm) for algorithm in self.algorithms]

    def _outcome(self, sent: Word, received: Word, algorithm: str) -> str:
        try:
            result = self.code.decode(received, algorithm)
        except DecodingFailure:
            return "refused"
        return "corrected" if result.codeword == sent else "miscorrected"


def _choices(name: str, values: Iterable[str], choices: tuple[str, ...]) -> tuple[str, ...]:
    def checked(value: str) -> str:
        require_choice(name, value, choices)
        return value

    return _distinct(name, [values] if isinstance(values, str) else values, checked)


def _numbers(name: str, values: Iterable[int], highest: int, rule: str) -> tuple[int, ...]:
    return _distinct(name, values, lambda value: require_integer(name, value, 0, highest, rule))


def _distinct(name: str, values: Iterable[T], checked: Callable[[T], T]) -> tuple[T, ...]:
    if not isinstance(values, Iterable):
        raise InvalidInput(f"{name} must be a list, not {values!r:.40}", parameter=name)
    listed = [checked(value) for value in islice(values, MAX_CELLS + 1)]
    if not 0 < len(listed) <= MAX_CELLS:
        raise InvalidInput(f"{name} must have from 1 to {MAX_CELLS:,} values", parameter=name)
    return tuple(dict.fromkeys(listed))


def require_experiment(experiment: object) -> Experiment:
    """Return `experiment` if it is an Experiment."""
    if not isinstance(experiment, Experiment):
        raise InvalidInput(
            f"experiment must be an Experiment, such as Experiment(code), not {experiment!r:.40}",
            parameter="experiment",
        )
    return experiment
