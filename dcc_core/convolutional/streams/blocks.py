"""What flows through a stream, and how a caller's blocks are checked on the way in.

A tick is one power of z. A scalar is an element of GF(q), written as an int below q. A block is
the n scalars of one tick, one for each node, and a scalar that was lost on the way is None.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple, Protocol

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.convolutional.streams.batches import PackedBlocks
from dcc_core.errors import FailureKind, InvalidInput
from dcc_core.notation.foreign import is_erased, is_list, read_list, read_scalars

Block = tuple[int, ...]
Received = tuple[int | None, ...]

_BATCH = 2048  # blocks


class Tick(NamedTuple):
    """One tick of a decoded stream.

    Attributes:
        time: The number of the tick, counted from 0.
        block: The n scalars that were sent, or None if the tick could not be recovered.
        message: The k scalars that entered the encoder, or None if the tick could not be recovered.
        reason: A sentence that says why the tick could not be recovered, or else None.
        confirmed: False for the last ticks of a stream that was cut off. They are decided without
            the later blocks that would check them, so an error in them may have gone unnoticed.
    """

    time: int
    block: Block | None
    message: Block | None
    reason: str | None = None
    confirmed: bool = True


@dataclass(frozen=True, slots=True)
class Lost:
    """A decoder's verdict on a tick that it could not recover."""

    reason: str
    kind: FailureKind = "too-many-errors"


Decision = Block | Lost


class Corrector(Protocol):
    """A decoder in time. It gives one decision for each block, in order, after some delay."""

    def extend(self, blocks: Sequence[Received]) -> Sequence[Decision]:
        """Take more blocks, and return the decisions that they allow."""

    def finish(self, terminated: bool) -> list[Decision]:
        """Return the remaining decisions. A terminated stream is zero after its last block."""


def unterminated() -> Lost:
    """Return the verdict on the last ticks of a stream whose end does not empty the registers."""
    return Lost(
        "The stream does not end as a terminated stream does. Its last ticks are damaged past "
        "repair, or it was cut off and must be decoded as one that is not terminated."
    )


def lost_nodes(block: Received) -> frozenset[int]:
    """Return the nodes whose scalar in this block is lost."""
    return frozenset([j for j, c in enumerate(block) if c is None] if None in block else ())


def zero_filled(block: Received) -> Block:
    """Return the block with zero in place of each lost scalar."""
    return tuple([c or 0 for c in block]) if None in block else block  # type: ignore[return-value]


class BlockReader:
    """Turns a caller's blocks or messages into tuples, and names the tick of a faulty one."""

    def __init__(
        self, base: FiniteField, width: int, noun: str, allows_losses: bool, time: int = 0
    ) -> None:
        self._base, self._width, self._noun, self.time = base, width, noun, time
        self._scalars = _plain_scalars(base.q, allows_losses)

    def read(self, value: Any) -> Received:
        """Return the next block as a tuple of ints below q and None."""
        try:
            plain = type(value) is tuple or type(value) is list
            block = tuple(map(self._scalars.__getitem__, value)) if plain else self._convert(value)
        except (KeyError, TypeError):
            block = self._convert(value)
        if len(block) != self._width:
            raise self._refusal(f"must have {self._width} scalars, not {len(block)}")
        self.time += 1
        return block

    def batches(self, values: Iterable[object]) -> Iterator[Sequence[Received]]:
        """Yield the blocks in batches. Those before a faulty one come before it is refused.

        A list or tuple is read in long batches, which is faster. Anything else may be a live
        source, so each of its blocks is passed on before the next is asked for.
        """
        if not isinstance(values, list | tuple):
            yield from zip(map(self.read, values))
            return
        base = self._base
        for start in range(0, len(values), _BATCH):
            part = values[start : start + _BATCH]
            if base.packing.size == 1 and (packed := PackedBlocks.of(part, self._width, base.q)):
                self.time += len(packed)
                yield packed
                continue
            batch: list[Received] = []
            try:
                batch += map(self.read, part)
            except InvalidInput:
                yield batch
                raise
            yield batch

    def _convert(self, value: object) -> Received:
        """Read a block that is not a plain list of ints, such as bytes or a NumPy row."""
        if not is_list(value):
            raise self._refusal(f"must be a list of {self._width} scalars, not {value!r:.40}")
        try:
            entries = read_list(value, f"a {self._noun}")
            return tuple([self._scalar(j, entry) for j, entry in enumerate(entries)])
        except InvalidInput as error:
            raise self._refusal(f"cannot be read: {error}") from None

    def _scalar(self, position: int, entry: Any) -> int | None:
        if is_erased(entry):
            if None not in self._scalars:
                raise InvalidInput(f"scalar {position} is missing, and a message has no losses")
            return None
        # `read_scalars` would reduce a number modulo p, which hides a wrong choice of q.
        if not isinstance(entry, str) and hasattr(entry, "__int__") and entry == entry:
            number, last = entry if isinstance(entry, float) else int(entry), self._base.q - 1
            if not 0 <= number <= last:
                raise InvalidInput(f"scalar {position} must be from 0 to {last}, not {entry!r:.40}")
        return read_scalars(self._base, [entry])[0]

    def _refusal(self, fault: str) -> InvalidInput:
        name = f"{self._noun}s"
        return InvalidInput(f"the {self._noun} at tick {self.time} {fault}", parameter=name)


@lru_cache(8)
def _plain_scalars(q: int, allows_losses: bool) -> Mapping[object, int | None]:
    """Return a table whose keys are the entries of a block that need no reading."""
    return {c: c for c in chain(range(q), [None] * allows_losses)}


def require_stream(name: str, values: object) -> None:
    """Refuse a value that cannot be a stream of blocks, without taking anything from it."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InvalidInput(
            f"{name} must be an iterable with a list of scalars for each tick, "
            f"not {type(values).__name__}",
            parameter=name,
        )
