"""The settings of an experiment: which words or frames are sent, and to which decoders."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any, NamedTuple

from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.encoding_time import encoding_note
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import require_twist
from dcc_core.convolutional.distances.budget import checked_budget
from dcc_core.decoding.registry import ALGORITHMS, DECODERS, chosen_decoder
from dcc_core.errors import DecodingFailure, InvalidInput, require_integer
from dcc_core.simulation.arguments import (
    MAX_VALUES,
    require_choices,
    require_code,
    require_numbers,
    require_probabilities,
)
from dcc_core.simulation.channels import CHANNELS, corrupt, random_message
from dcc_core.simulation.frames import DEFAULT_TICKS, FrameOutcome, send_frame, stream_encoder
from dcc_core.simulation.stream_channel import StreamChannel

OUTCOMES = ("corrected", "refused", "miscorrected")
"""What can become of a word or a frame: the names that a row's `rate` and `interval` take."""

WORD_SETTINGS = ("channels", "counts", "degrees", "erasures")
FRAME_SETTINGS = ("probabilities", "losses", "ticks", "dead", "lying")
SHARED_SETTINGS = ("algorithms", "trials", "seed", "budget")

MAX_TRIALS = 1_000_000
MAX_WORDS = 10_000_000
MAX_ERROR_DEGREE = 1000
MAX_TICKS = 100_000
MAX_SEED = 2**53 - 1  # the greatest that JSON and a spreadsheet hold exactly
MAX_CELLS = MAX_VALUES

_DEFAULT_CHANNELS = ("random",)
_DEFAULT_DEGREES = (2,)
_DEFAULT_ALGORITHMS = ("pgz", "pgz-full", "rank")


class Cell(NamedTuple):
    """One point of an experiment on words."""

    channel: str
    degree: int
    errors: int


class FrameCell(NamedTuple):
    """One point of an experiment on frames."""

    probability: float
    loss: float


# A count for each point, decoder and column of the rows.
Tallies = Counter[tuple[Cell | FrameCell, str, str]]


class Experiment:
    """A seeded experiment that gives the same damaged words, or frames, to several decoders.

    By default it sends words with a given count of errors: `trials` words for each channel,
    degree and count. With `probabilities`, `losses`, `dead` or `lying`, it sends frames through
    a `StreamChannel` instead: `trials` frames for each error and loss probability. The settings
    of the two kinds cannot be mixed. `simulate` runs either kind.

    Args:
        code: A code of any family.
        channels: For words, names from `CHANNELS`, which `corrupt` explains.
        counts: For words, the amounts of damage. The default runs from 0 to one more than the
            strongest of the decoders corrects.
        degrees: For words, the highest degrees of the error values.
        algorithms: The names of the decoders. For the words of a code that is not Reed-Solomon,
            the default is "auto". For frames, it is "window" and "sequential" on a Reed-Solomon
            code, and otherwise the code's `stream_algorithm`.
        trials: The number of words or frames at each point.
        seed: Selects the messages and the damage.
        erasures: For words, how many symbols are erased on top of what the channel does.
        probabilities: For frames, the probabilities that a scalar which arrives is wrong.
        losses: For frames, the probabilities that a scalar is lost. The default is only 0.
        ticks: The number of message ticks in a frame. The default is 100.
        dead: For frames, the nodes that lose every scalar.
        lying: For frames, the nodes whose every scalar is wrong.
        budget: The most steps that a decoder which searches may take, in place of its default.

    Attributes:
        code: The code.
        algorithms: The names of the decoders, without repeats.
        trials: The number of words or frames at each point.
        seed: The seed.
        budget: The decoders' budget, or None for their defaults.
        channels: The names of the channels. It is empty for frames.
        counts: The counts that were given, or None.
        degrees: The degrees of the error values. It is empty for frames.
        erasures: The number of added erasures.
        probabilities: The error probabilities. It is empty for words.
        losses: The loss probabilities. It is empty for words.
        ticks: The number of message ticks in a frame. It is 0 for words.
        dead: The dead nodes, in rising order.
        lying: The lying nodes, in rising order.
        cells: The points of the experiment.
        total: The number of words or frames that it sends.

    Raises:
        InvalidInput: A setting is out of range, or a decoder or a channel does not suit the code.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> code = DifferentialRSCode(7, 5, "z")
        >>> Experiment(code, counts=[1, 2, 3], trials=50).total
        150
        >>> Experiment(code, probabilities=[0.02, 0.08], ticks=100).algorithms
        ('window', 'sequential')
    """

    # An experiment on words has these values, and its pickle may lack them.
    probabilities: tuple[float, ...] = ()
    losses: tuple[float, ...] = ()
    ticks: int = 0
    dead: tuple[int, ...] = ()
    lying: tuple[int, ...] = ()
    budget: int | None = None
    # An experiment on frames has these.
    channels: tuple[str, ...] = ()
    counts: tuple[int, ...] | None = None
    degrees: tuple[int, ...] = ()
    erasures: int = 0

    def __init__(
        self,
        code: Code,
        channels: Iterable[str] = _DEFAULT_CHANNELS,
        counts: Iterable[int] | None = None,
        degrees: Iterable[int] = _DEFAULT_DEGREES,
        algorithms: Iterable[str] = _DEFAULT_ALGORITHMS,
        trials: int = 100,
        seed: int = 0,
        erasures: int = 0,
        *,
        probabilities: Iterable[float] | None = None,
        losses: Iterable[float] | None = None,
        ticks: int | None = None,
        dead: Iterable[int] | None = None,
        lying: Iterable[int] | None = None,
        budget: int | None = None,
    ) -> None:
        self.code = require_code(code)
        self.trials = require_integer("trials", trials, 1, MAX_TRIALS, "the limit")
        self.seed = require_integer("seed", seed, 0, MAX_SEED)
        self.budget = None if budget is None else checked_budget(budget)
        sends_frames = any(each is not None for each in (probabilities, losses, dead, lying))
        if algorithms is _DEFAULT_ALGORITHMS:
            algorithms = default_algorithms(code, sends_frames)
        self.algorithms = _decoders(code, algorithms)
        self.cells: Sequence[Cell | FrameCell]
        if sends_frames:
            _refuse_word_settings(
                channels=channels is not _DEFAULT_CHANNELS,
                counts=counts is not None,
                degrees=degrees is not _DEFAULT_DEGREES,
                erasures=bool(erasures),
            )
            self.cells = self._plan_frames(probabilities, losses, ticks, dead, lying)
        elif ticks is None:
            self.cells = self._plan_words(channels, counts, degrees, erasures)
        else:
            raise InvalidInput(
                "ticks is the length of a frame, so give probabilities too, such as 0.02,0.08",
                parameter="probabilities",
            )
        self.total = len(self.cells) * self.trials
        if self.total > MAX_WORDS:
            raise InvalidInput(
                f"the experiment has {self.total:,} {self.unit}s, past the limit of {MAX_WORDS:,}",
                parameter="trials",
            )

    def _plan_words(
        self,
        channels: Iterable[str],
        counts: Iterable[int] | None,
        degrees: Iterable[int],
        erasures: int,
    ) -> list[Cell]:
        self.erasures = require_integer("erasures", erasures, 0, self.code.n, "the code's length")
        self.channels = require_choices("channels", channels, CHANNELS)
        if "rank" in self.channels:
            with _setting("channels"):
                require_twist(self.code, "the rank channel")
        self.degrees = require_numbers("degrees", degrees, MAX_ERROR_DEGREE, "the limit")
        room = self.code.n - self.erasures
        rule = "the symbols that are not erased" if self.erasures else "the code's length"
        self.counts = None if counts is None else require_numbers("counts", counts, room, rule)
        counts_of = {
            channel: self.counts or range(min(self._capacity(channel) + 1, room) + 1)
            for channel in self.channels
        }
        _require_few_points(len(self.degrees) * sum(map(len, counts_of.values())), "degrees")
        return [
            Cell(channel, degree, count)
            for channel, degree in product(self.channels, self.degrees)
            for count in counts_of[channel]
        ]

    def _capacity(self, channel: str) -> int:
        """Return the highest count that one of the decoders is sure to correct."""
        if isinstance(self.code, ReedSolomonCode):
            distance = self.code.d if self.code.corrects else 1
        else:
            try:
                distance = self.code.minimum_distance()
            except InvalidInput as refusal:
                raise InvalidInput(
                    f"give the counts, since their default needs the distance: {refusal}",
                    parameter="counts",
                ) from None
        spare = max(0, distance - 1 - self.erasures)
        if channel == "erasure":
            return spare
        return max(DECODERS[name].radius(spare) for name in self.algorithms)

    def _plan_frames(
        self,
        probabilities: Iterable[float] | None,
        losses: Iterable[float] | None,
        ticks: int | None,
        dead: Iterable[int] | None,
        lying: Iterable[int] | None,
    ) -> list[FrameCell]:
        self.probabilities = require_probabilities("probabilities", _or_zero(probabilities))
        self.losses = require_probabilities("losses", _or_zero(losses))
        ticks = DEFAULT_TICKS if ticks is None else ticks
        self.ticks = require_integer("ticks", ticks, 1, MAX_TICKS, "the limit")
        faulty = StreamChannel(
            self.code, dead=() if dead is None else dead, lying=() if lying is None else lying
        )
        self.dead, self.lying = faulty.dead, faulty.lying
        _require_few_points(len(self.probabilities) * len(self.losses), "losses")
        return [FrameCell(error, loss) for loss in self.losses for error in self.probabilities]

    @property
    def sends_frames(self) -> bool:
        """Whether it sends frames with random damage, rather than words with counted damage."""
        return bool(self.ticks)

    @property
    def unit(self) -> str:
        """Internal: what one trial sends: "word" or "frame"."""
        return "frame" if self.sends_frames else "word"

    @property
    def settings(self) -> dict[str, Any]:
        """The arguments, after the code, that build this experiment again."""
        names = (*(FRAME_SETTINGS if self.sends_frames else WORD_SETTINGS), *SHARED_SETTINGS)
        return {name: getattr(self, name) for name in names}

    def slow_start(self, slowdown: float = 1) -> str | None:
        """Internal: return a warning if the first trial must build the encoder's table for long."""
        encoder = stream_encoder(self.code) if self.sends_frames else "generator"
        return encoding_note(self.code, encoder, slowdown, has_choice=False)

    def channel(self, cell: FrameCell, seed: int = 0) -> StreamChannel:
        """Return the channel at one point of an experiment on frames."""
        return StreamChannel(self.code, *cell, dead=self.dead, lying=self.lying, seed=seed)

    def trial(self, cell: Cell | FrameCell, index: int) -> list[str]:
        """Return each decoder's outcome on one word or frame, which no other trial affects."""
        if isinstance(cell, FrameCell):
            return [frame.outcome for frame in self._frame_outcomes(cell, index)]
        seed = _hashed(f"{self.seed} {cell.channel} {cell.degree} {cell.errors} {index}")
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
        return [self._word_outcome(sent, received, algorithm) for algorithm in self.algorithms]

    def tally(self, cell: Cell | FrameCell, index: int) -> Tallies:
        """Internal: run one trial, and return what it adds to the columns of the rows."""
        if isinstance(cell, Cell):
            outcomes = zip(self.algorithms, self.trial(cell, index), strict=True)
            return Counter((cell, algorithm, outcome) for algorithm, outcome in outcomes)
        tallies: Tallies = Counter()
        frames = self._frame_outcomes(cell, index)
        for algorithm, frame in zip(self.algorithms, frames, strict=True):
            tallies[cell, algorithm, frame.outcome] = 1
            tallies[cell, algorithm, "wrong_scalars"] = frame.wrong_scalars
            tallies[cell, algorithm, "lost_scalars"] = frame.lost_scalars
            tallies[cell, algorithm, "wrong_scalars_squared"] = frame.wrong_scalars**2
        return tallies

    def _word_outcome(self, sent: Word, received: Word, algorithm: str) -> str:
        try:
            result = self.code.decode(received, algorithm, budget=self.budget)
        except DecodingFailure:
            return "refused"
        return "corrected" if result.codeword == sent else "miscorrected"

    def _frame_outcomes(self, cell: FrameCell, index: int) -> Iterable[FrameOutcome]:
        # The seed leaves the point out. Each frame's damage then only grows along a curve.
        channel = self.channel(cell, _hashed(f"{self.seed} frame {index}"))
        return send_frame(channel, self.ticks, self.algorithms, self.budget)


def default_algorithms(code: Code, sends_frames: bool) -> tuple[str, ...]:
    """Return the decoders that an experiment compares unless it is given others."""
    if isinstance(code, ReedSolomonCode):
        return ("window", "sequential") if sends_frames else _DEFAULT_ALGORITHMS
    return (code.stream_algorithm if sends_frames else "auto",)


def require_experiment(experiment: object) -> Experiment:
    """Return `experiment` if it is an Experiment."""
    if not isinstance(experiment, Experiment):
        raise InvalidInput(
            f"experiment must be an Experiment, such as Experiment(code), not {experiment!r:.40}",
            parameter="experiment",
        )
    return experiment


def _or_zero(probabilities: Iterable[float] | None) -> Iterable[float]:
    return [0.0] if probabilities is None else probabilities


@contextmanager
def _setting(name: str) -> Iterator[None]:
    """Attribute any refusal inside the block to this setting, which is the one to change."""
    try:
        yield
    except InvalidInput as refusal:
        refusal.parameter = name
        raise


def _hashed(name: str) -> int:
    return int.from_bytes(hashlib.sha256(name.encode()).digest(), "big")


def _refuse_word_settings(**is_given: bool) -> None:
    for name in filter(is_given.get, is_given):
        raise InvalidInput(
            f"{name} describes words with counted damage, and cannot be combined with "
            "probabilities, losses, or dead or lying nodes, which describe frames",
            parameter=name,
        )


def _require_few_points(points: int, parameter: str) -> None:
    if points > MAX_CELLS:
        raise InvalidInput(
            f"the experiment has {points:,} points, past the limit of {MAX_CELLS:,}",
            parameter=parameter,
        )


def _decoders(code: Code, names: Iterable[str]) -> tuple[str, ...]:
    """Return the distinct names, or refuse a decoder that could only fail in every trial."""
    algorithms = require_choices("algorithms", names, ALGORITHMS)
    for name in algorithms:
        if not DECODERS[name].applies_to(code):
            with _setting("algorithms"):  # These two calls give the decoder's own reason.
                chosen_decoder(name, code=code)
                code.stream_decoder(name)
    return algorithms
