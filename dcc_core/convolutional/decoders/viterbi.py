"""Viterbi's algorithm, which finds a nearest codeword exactly.

For each state of the trellis, it keeps the *survivor*: the path to that state that differs from
the received scalars in the fewest places. That number is the state's *metric*. A tick is known as
soon as all survivors agree on it. The metrics of all states lie side by side in the lanes of one
integer, so that a stage adds, compares and selects them together in a few operations.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import cycle

from dcc_core.convolutional.decoders.trellis import Stage, Trellis
from dcc_core.convolutional.streams.blocks import Block, Decision, Lost, Received
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.limits import MAX_TRELLIS_STATES, MAX_TRELLIS_WORK

_from_bytes = int.from_bytes
_CACHED_BYTES = 1 << 23  # of branch metrics, for each stage
_HISTORY_BYTES = 1 << 23  # gathered, at most, between two looks at the survivors
_LOOK_EVERY = 16  # ticks, at least


def has_few_states(q: int, degree: int) -> bool:
    """Return whether the q^degree states of a trellis are within the limit."""
    return degree < MAX_TRELLIS_STATES.bit_length() and pow(q, degree) <= MAX_TRELLIS_STATES


def refusal(code: StreamCode) -> str | None:
    """Return a sentence that says why the code's trellis is too large, or None if it is not."""
    q, advice = code.base.q, "Use the sequential decoder, whose work does not grow with the states."
    if not has_few_states(q, code.degree):
        return (
            f"The trellis of this code has {q}^{code.degree} states, past the limit of "
            f"{MAX_TRELLIS_STATES:,} for Viterbi's algorithm. {advice}"
        )
    if (work := code.prepared(Trellis).work) > MAX_TRELLIS_WORK:
        return (
            f"The trellis of this code has about 2^{work.bit_length() - 1} branches in each tick, "
            f"past the limit of {MAX_TRELLIS_WORK:,} for Viterbi's algorithm. {advice}"
        )
    return None


class _Lanes:
    """The sizes that let every metric of a code fit in its lane, with the top bit to spare."""

    def __init__(self, code: StreamCode) -> None:
        trellis, n = code.prepared(Trellis), code.n
        # Any state can be reached from any other in `memory` ticks, so metrics differ by less.
        self.spread = n * (trellis.memory + 1) + 1
        largest = max(2 * self.spread + 5 * n, code.base.q)
        self.size = next(size for size in (1, 2, 4) if largest <= 1 << 8 * size - 1)
        self.ticks_to_overflow = ((1 << 8 * self.size - 1) - 2 * self.spread) // n - 1
        self.steps = [_Step(stage, code.base.q, self.size) for stage in trellis.stages]


class _Step:
    """Add, compare and select for one stage."""

    def __init__(self, stage: Stage, q: int, lane: int) -> None:
        self._stage, self._q, self._lane, self._size = stage, q, lane, stage.states * lane
        self._nodes = slice(stage.nodes.start, stage.nodes.stop)
        self._ones = _from_bytes((1).to_bytes(lane, "little") * stage.states, "little")
        self._top = 8 * lane - 1
        self._guards, self._almost = self._ones << self._top, (self._ones << self._top) - self._ones
        self._costs: Callable[[Received], tuple[int, list[tuple[slice, int, int]]]] = lru_cache(
            min(_CACHED_BYTES // (2 * stage.branches * lane + 200 * stage.merging), 4096)
        )(self._branch_metrics)

    def advance(self, metrics: bytes, block: Received) -> tuple[bytes, Sequence[int]]:
        """Return the next states' metrics, and which of its merging branches each state chose."""
        if self._stage.new_place:
            metrics = self._branch_out(metrics)
        size, (cost, rivals) = self._size, self._costs(block[self._nodes])
        best, choices = _from_bytes(metrics[:size], "little") + cost, 0
        for lanes, cost, choice in rivals:
            rival = _from_bytes(metrics[lanes], "little") + cost
            # A lane's top bit is set where the rival is less, and then spreads to the whole lane.
            is_less = best + self._almost - rival & self._guards
            is_less -= is_less >> self._top
            best ^= (best ^ rival) & is_less
            choices ^= (choices ^ choice) & is_less
        chosen = choices.to_bytes(size, "little")
        return best.to_bytes(size, "little"), chosen if self._lane == 1 else _numbers(
            chosen, self._lane
        )

    def _branch_out(self, metrics: bytes) -> bytes:
        """Repeat each state's metric for the q branches that leave it."""
        q, run = self._q, self._stage.new_place * self._lane
        if len(metrics) <= q * run * run:
            return b"".join([metrics[i : i + run] * q for i in range(0, len(metrics), run)])
        wide, period = bytearray(len(metrics) * q), q * run
        for offset in range(period):
            wide[offset::period] = metrics[offset % run :: run]
        return wide  # type: ignore[return-value]

    def _branch_metrics(self, received: Received) -> tuple[int, list[tuple[slice, int, int]]]:
        """Count the scalars in which each branch differs, in one part for each merging branch."""
        total, size, lanes = 0, self._size, bytearray(self._stage.branches * self._lane)
        for scalars, scalar in zip(self._stage.scalars, received, strict=True):
            if scalar is None:
                continue
            if isinstance(scalars, bytes):
                lanes[:: self._lane] = scalars.translate(
                    b"\1" * scalar + b"\0" + b"\1" * (255 - scalar)
                )
            else:
                lanes[:: self._lane] = bytes(map(scalar.__ne__, scalars))
            total += _from_bytes(lanes, "little")
        counts = total.to_bytes(len(lanes), "little")
        parts = [slice(c * size, (c + 1) * size) for c in range(self._stage.merging)]
        costs = [(s, _from_bytes(counts[s], "little"), c * self._ones) for c, s in enumerate(parts)]
        return costs[0][1], costs[1:]


class ViterbiDecoder:
    """Decodes a stream that starts in state zero.

    Ticks on which the survivors still disagree `patience` ticks later are given up.
    """

    def __init__(self, code: StreamCode, time: int, patience: float) -> None:
        self._trellis, self._lanes = code.prepared(Trellis), code.prepared(_Lanes)
        self._time, self._patience, self._silence = time, patience, (0,) * code.n
        size, stages = self._lanes.size, self._trellis.stages
        unreached = self._lanes.spread.to_bytes(size, "little")
        self._metrics = bytes(size) + unreached * (self._trellis.states - 1)
        self._stages_backwards = [(stage.follow_back, stage.states) for stage in reversed(stages)]
        self._history: list[Sequence[int]] = []  # the choices of each stage of each undecided tick
        self._batch = max(_HISTORY_BYTES // (size * sum(stage.states for stage in stages)), 1)
        self._next_look, self._headroom = _LOOK_EVERY, self._lanes.ticks_to_overflow

    def extend(self, blocks: list[Received]) -> list[Decision]:
        """Take more blocks, and return the ticks on which all survivors have come to agree."""
        decisions: list[Decision] = []
        for start in range(0, len(blocks), self._batch):
            self._advance(blocks[start : start + self._batch])
            if self._undecided >= self._next_look:
                decisions += self._agreed()
                # A look costs more the further back it goes, so the next one waits that long.
                self._next_look = self._undecided + min(max(self._undecided, _LOOK_EVERY), 256)
        return decisions

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the rest of the survivor of state zero, or of the best one if it was cut off."""
        metrics = list(_numbers(self._metrics, self._lanes.size))
        return self._trace_back(0 if terminated else metrics.index(min(metrics)), self._undecided)

    @property
    def is_at_rest(self) -> bool:
        """Whether state zero has the least metric, so that more zero blocks would not change it."""
        metrics = _numbers(self._metrics, self._lanes.size)
        return metrics[0] == min(metrics)

    @property
    def _undecided(self) -> int:
        return len(self._history) // len(self._lanes.steps)

    def _advance(self, blocks: Sequence[Received]) -> None:
        metrics, record, headroom = self._metrics, self._history.append, self._headroom
        steps = [step.advance for step in self._lanes.steps]
        for block in blocks:
            for advance in steps:
                metrics, choices = advance(metrics, block)
                record(choices)
            if not (headroom := headroom - 1):
                metrics, headroom = self._lowered(metrics), self._lanes.ticks_to_overflow
        self._metrics, self._headroom = metrics, headroom

    def _lowered(self, metrics: bytes) -> bytes:
        """Subtract one number from all metrics, so that they stay inside their lanes."""
        size = self._lanes.size
        excess = max(_from_bytes(metrics[:size], "little") - self._lanes.spread, 0)
        each = _from_bytes(excess.to_bytes(size, "little") * self._trellis.states, "little")
        return (_from_bytes(metrics, "little") - each).to_bytes(len(metrics), "little")

    def _agreed(self) -> list[Decision]:
        """Follow all survivors back until they meet, and decide the ticks before that."""
        states, stages = set(range(self._trellis.states)), self._stages_backwards
        steps = zip(cycle(stages), reversed(self._history))
        for taken, ((back, count), choices) in enumerate(steps, 1):
            states = {back(choices[state] * count + state)[0] for state in states}
            if len(states) == 1 and taken % len(stages) == 0 and taken < len(self._history):
                return self._trace_back(states.pop(), self._undecided - taken // len(stages))
        if self._undecided < self._patience:
            return []
        ticks = self._undecided // 2
        verdict = Lost(f"From tick {self._time} on, two codewords stay equally near.", "ambiguous")
        self._forget(ticks)
        return [verdict] * ticks

    def _trace_back(self, state: int, ticks: int) -> list[Decision]:
        """Decide the first ticks: those of the survivor that is in this state after them."""
        stages = self._stages_backwards
        history = reversed(self._history[: ticks * len(stages)])
        blocks: list[Decision] = []
        for _ in range(ticks):
            block: Block = ()
            for back, count in stages:
                state, scalars = back(next(history)[state] * count + state)
                block = scalars + block
            blocks.append(block)
        self._forget(ticks)
        return blocks[::-1]

    def _forget(self, ticks: int) -> None:
        del self._history[: ticks * len(self._lanes.steps)]
        self._time += ticks


def run_up(code: StreamCode) -> int:
    """Return the number of zero blocks after which one more changes no state's metric.

    A nearest codeword may begin before the received word does, but never needs to begin earlier
    than this.
    """
    lanes, states, silence = code.prepared(_Lanes), code.prepared(Trellis).states, (0,) * code.n
    metrics = bytes(lanes.size) + lanes.spread.to_bytes(lanes.size, "little") * (states - 1)
    ticks, before = -1, b""
    while metrics != before:
        ticks, before = ticks + 1, metrics
        for step in lanes.steps:
            metrics = step.advance(metrics, silence)[0]
    return ticks


def _numbers(lanes: bytes, size: int) -> Sequence[int]:
    return lanes if size == 1 else memoryview(lanes).cast("H" if size == 2 else "I")
