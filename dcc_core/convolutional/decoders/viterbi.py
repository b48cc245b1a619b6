"""Viterbi's algorithm, which finds a nearest codeword exactly.

For each state of the trellis, it keeps the *survivor*: the path to that state that differs from
the received scalars in the fewest places. That number is the state's *metric*. A tick is known as
soon as all survivors agree on it. `trellis.py` gives the states, and `path_metrics.py` takes all
their metrics through one stage of it.
"""

from collections.abc import Sequence
from itertools import cycle

from dcc_core.convolutional.decoders.path_metrics import Lanes, lane_values
from dcc_core.convolutional.decoders.trellis import Trellis
from dcc_core.convolutional.streams.blocks import Block, Decision, Lost, Received
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.limits import MAX_TRELLIS_STATES, MAX_TRELLIS_WORK

_from_bytes = int.from_bytes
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


class ViterbiDecoder:
    """Decodes a stream that starts in state zero.

    Ticks on which the survivors still disagree `patience` ticks later are given up.
    """

    def __init__(self, code: StreamCode, time: int, patience: float) -> None:
        self._trellis, self._lanes = code.prepared(Trellis), code.prepared(Lanes)
        self._time, self._patience, self._silence = time, patience, (0,) * code.n
        size, stages = self._lanes.size, self._trellis.stages
        unreached = self._lanes.spread.to_bytes(size, "little")
        self._metrics = bytes(size) + unreached * (self._trellis.states - 1)
        self._stages_backwards = [(stage.follow_back, stage.states) for stage in reversed(stages)]
        self._history: list[Sequence[int]] = []  # the choices of each stage of each undecided tick
        self._batch = max(_HISTORY_BYTES // (size * sum(stage.states for stage in stages)), 1)
        self._next_look, self._headroom = _LOOK_EVERY, self._lanes.ticks_to_overflow
        # Nothing is decided before the next look, so blocks that come one by one wait for it.
        self._held: list[Received] = []
        self._worth_holding = _LOOK_EVERY

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return the ticks on which all survivors have come to agree."""
        self._held += blocks
        if len(self._held) < self._worth_holding:
            return []
        blocks, self._held = self._held, []
        decisions: list[Decision] = []
        for start in range(0, len(blocks), self._batch):
            self._advance(blocks[start : start + self._batch])
            if self._undecided >= self._next_look:
                decisions += self._agreed()
                # A look costs more the further back it goes, so the next one waits that long.
                self._next_look = self._undecided + min(max(self._undecided, _LOOK_EVERY), 256)
        self._worth_holding = self._next_look - self._undecided
        return decisions

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the rest of the survivor of state zero, or of the best one if it was cut off."""
        metrics = self._final_metrics()
        return self._trace_back(0 if terminated else metrics.index(min(metrics)), self._undecided)

    @property
    def is_at_rest(self) -> bool:
        """Whether state zero has the least metric, so that more zero blocks would not change it."""
        metrics = self._final_metrics()
        return metrics[0] == min(metrics)

    def _final_metrics(self) -> list[int]:
        self._advance(self._held)
        self._held = []
        return list(lane_values(self._metrics, self._lanes.size))

    @property
    def _undecided(self) -> int:
        return len(self._history) // len(self._lanes.steps)

    def _advance(self, blocks: Sequence[Received]) -> None:
        metrics, record, headroom = self._metrics, self._history.append, self._headroom
        steps = self._lanes.steps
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
    lanes, states, silence = code.prepared(Lanes), code.prepared(Trellis).states, (0,) * code.n
    metrics = bytes(lanes.size) + lanes.spread.to_bytes(lanes.size, "little") * (states - 1)
    ticks, before = -1, b""
    while metrics != before:
        ticks, before = ticks + 1, metrics
        for step in lanes.steps:
            metrics = step(metrics, silence)[0]
    return ticks
