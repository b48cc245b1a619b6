"""Add, compare and select: the inner step of Viterbi's algorithm, on all states at once.

The metrics of all states lie side by side as bytes, in *lanes* of equal width. Read as one integer,
they are added and compared in a few operations, however many states there are.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from dcc_core.convolutional.decoders.trellis import Stage, Trellis
from dcc_core.convolutional.streams.blocks import Received
from dcc_core.convolutional.streams.stream_code import StreamCode

# Takes the metrics before a stage and the received block. Returns the metrics after the stage, and
# which of its merging branches each state chose.
Step = Callable[[bytes, Received], tuple[bytes, Sequence[int]]]

_from_bytes = int.from_bytes
_CACHED_BYTES = 1 << 23  # of branch metrics, for each stage


class Lanes:
    """A lane size at which every metric of a code leaves the top bit free, and the steps for it."""

    def __init__(self, code: StreamCode) -> None:
        trellis, n = code.prepared(Trellis), code.n
        # Any state can be reached from any other in `memory` ticks, so metrics differ by less.
        self.spread = n * (trellis.memory + 1) + 1
        largest = max(2 * self.spread + 5 * n, code.base.q)
        self.size = next(size for size in (1, 2, 4) if largest <= 1 << 8 * size - 1)
        self.ticks_to_overflow = ((1 << 8 * self.size - 1) - 2 * self.spread) // n - 1
        self.steps = [_step(stage, code.base.q, self.size) for stage in trellis.stages]


def lane_values(lanes: bytes, size: int) -> Sequence[int]:
    """Return the numbers in lanes of so many bytes."""
    return lanes if size == 1 else memoryview(lanes).cast("H" if size == 2 else "I")


def _step(stage: Stage, q: int, lane: int) -> Step:
    """Return the stage's step. It is a closure, whose variables are read faster than attributes."""
    size, nodes, top = stage.states * lane, slice(stage.nodes.start, stage.nodes.stop), 8 * lane - 1
    ones = _from_bytes((1).to_bytes(lane, "little") * stage.states, "little")
    top_bits, lower_bits = ones << top, (ones << top) - ones
    branch_out = _repeater(stage.branches * lane, stage.new_place * lane, q)
    entries = min(_CACHED_BYTES // (2 * stage.branches * lane + 200 * stage.merging), 4096)
    branch_metrics = lru_cache(entries)(partial(_branch_metrics, stage, lane, ones))

    def step(metrics: bytes, block: Received) -> tuple[bytes, Sequence[int]]:
        branches, (cost, rivals) = branch_out(metrics), branch_metrics(block[nodes])
        best, choices = _from_bytes(branches[:size], "little") + cost, 0
        for part, cost, choice in rivals:
            rival = _from_bytes(branches[part], "little") + cost
            # A lane's top bit is set where the rival is less, and is then spread over the lane.
            is_less = best + lower_bits - rival & top_bits
            is_less -= is_less >> top
            best ^= (best ^ rival) & is_less
            choices ^= (choices ^ choice) & is_less
        chosen = choices.to_bytes(size, "little")
        return best.to_bytes(size, "little"), chosen if lane == 1 else lane_values(chosen, lane)

    return step


def _repeater(length: int, run: int, q: int) -> Callable[[bytes], bytes]:
    """Return the function that repeats each `run` bytes of metrics, once for each of q branches."""
    if not run:
        return bytes
    if length <= (q * run) ** 2:
        starts = range(0, length // q, run)
        return lambda metrics: b"".join([metrics[i : i + run] * q for i in starts])
    copies = [(slice(i, None, q * run), slice(i % run, None, run)) for i in range(q * run)]

    def by_strides(metrics: bytes) -> bytes:
        branches = bytearray(length)
        for target, source in copies:
            branches[target] = metrics[source]
        return bytes(branches)

    return by_strides


def _branch_metrics(
    stage: Stage, lane: int, ones: int, received: Received
) -> tuple[int, list[tuple[slice, int, int]]]:
    """Count the scalars in which each branch differs from those received.

    Returns the counts of each state's first branch. For each further branch it returns where its
    lanes are, its counts, and its number in every lane.
    """
    total, size, differs = 0, stage.states * lane, bytearray(stage.branches * lane)
    for scalars, scalar in zip(stage.scalars, received, strict=True):
        if scalar is None:
            continue
        if isinstance(scalars, bytes):
            differs[::lane] = scalars.translate((b"\1" * scalar + b"\0").ljust(256, b"\1"))
        else:
            differs[::lane] = bytes(map(scalar.__ne__, scalars))
        total += _from_bytes(differs, "little")
    counts = total.to_bytes(len(differs), "little")
    parts = [slice(c * size, (c + 1) * size) for c in range(stage.merging)]
    costs = [(part, _from_bytes(counts[part], "little"), c * ones) for c, part in enumerate(parts)]
    return costs[0][1], costs[1:]
