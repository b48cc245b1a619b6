"""The encoder of a stream, and its inverse, which reads the messages out of corrected blocks."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, repeat
from typing import cast

from dcc_core.algebra.matrix import Matrix
from dcc_core.convolutional.streams.batches import PackedBlocks
from dcc_core.convolutional.streams.blocks import Block, BlockReader, Decision, Lost, Tick
from dcc_core.convolutional.streams.filters import Filter, Registers
from dcc_core.convolutional.streams.stream_code import StreamCode

_NEEDS_LOST_BLOCK = "Its message is computed from a block that could not be recovered."
_NEEDS_EVERY_BLOCK = (
    "The generator matrix is catastrophic, so a message depends on every earlier block, and one of "
    "those could not be recovered."
)
_NEEDS_LATER_BLOCK = "Its message shows only in later blocks, which were cut off."


class StreamEncoder:
    """Encodes streams with any generator matrix of a code.

    An encoder cannot answer before its input comes. So a matrix with a pole at z = 0 is first
    multiplied by the power of z that removes it, which delays the whole stream.
    """

    def __init__(self, code: StreamCode, matrix: Matrix) -> None:
        self.code, self.matrix = code, _without_poles(matrix)[0]

    @cached_property
    def filter(self) -> Filter:
        """The circuit that turns messages into blocks."""
        return Filter(self.matrix)

    @cached_property
    def inverse(self) -> tuple[Filter, int]:
        """The circuit that turns blocks into messages, and the ticks by which they come late."""
        code, inverse = self.code, self.code.right_inverse
        if self.matrix != code.generator_matrix:
            # The matrix is T @ minimal for a square T, whose inverse must follow the minimal one's.
            change = (self.matrix @ inverse).transpose()
            inverse = Matrix(code.field, [change.solve(row) for row in inverse], code.k)
        causal, delay = _without_poles(inverse)
        return Filter(causal), delay

    def encode(self, messages: Iterable[object]) -> Iterator[Block]:
        """Yield a block for each message, and then the blocks that empty the registers."""
        reader = BlockReader(self.code.base, self.code.k, "message", allows_losses=False)
        registers = Registers(self.filter)
        for batch in reader.batches(messages):
            yield from registers.run(cast(Sequence[Block], batch))
        if reader.time:
            yield from registers.flush()


class MessageReader:
    """Turns a decoder's decisions into ticks, by running the blocks through the inverse encoder."""

    def __init__(self, encoder: StreamEncoder) -> None:
        self._filter, self._delay = encoder.inverse
        self._registers, self._silence = Registers(self._filter), (0,) * encoder.code.n
        self._waiting: deque[Decision] = deque()
        self._time = 0
        self._spoiled = 0.0  # how many more outputs of the filter depend on a lost block

    def extend(self, decisions: Sequence[Decision]) -> list[Tick]:
        """Return the ticks whose messages these decisions complete."""
        has_lost = type(decisions) is not PackedBlocks and Lost in map(type, decisions)
        if self._delay or self._spoiled or has_lost:
            return [tick for decision in decisions if (tick := self._push(decision))]
        blocks, start = cast(Sequence[Block], decisions), self._time
        self._time += len(blocks)
        fields = zip(count(start), blocks, self._registers.run(blocks), repeat(None), repeat(True))
        return list(map(tuple.__new__, repeat(Tick), fields))  # several times as fast as Tick(...)

    def finish(self, terminated: bool) -> list[Tick]:
        """Return the ticks that still wait for later blocks."""
        waiting, start = len(self._waiting), self._time
        if terminated:
            return self.extend([self._silence] * self._delay)[:waiting]
        return [Tick(start + i, None, None, _NEEDS_LATER_BLOCK) for i in range(waiting)]

    def _push(self, decision: Decision) -> Tick | None:
        if isinstance(decision, Lost):
            self._spoiled = float("inf") if self._filter.is_recursive else self._filter.memory + 1
        (message,) = self._registers.run(
            [self._silence if isinstance(decision, Lost) else decision]
        )
        is_spoiled, self._spoiled = self._spoiled > 0, max(self._spoiled - 1, 0)
        self._waiting.append(decision)
        if len(self._waiting) <= self._delay:
            return None
        block, time = self._waiting.popleft(), self._time
        self._time += 1
        if isinstance(block, Lost):
            return Tick(time, None, None, block.reason)
        if is_spoiled:
            recursive = self._filter.is_recursive
            return Tick(time, None, None, _NEEDS_EVERY_BLOCK if recursive else _NEEDS_LOST_BLOCK)
        return Tick(time, block, message)


def _without_poles(matrix: Matrix) -> tuple[Matrix, int]:
    """Return the matrix times the least power z^e that leaves no pole at z = 0, and e."""
    order = max([0, *(f.denominator.valuation for row in matrix for f in row)])
    if not order:
        return matrix, 0
    factor = matrix.field.z**order
    return Matrix(matrix.field, [row * factor for row in matrix], matrix.shape[1]), order
