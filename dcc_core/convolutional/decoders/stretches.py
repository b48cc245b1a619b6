"""Linear algebra on a stretch of ticks in which some scalars are unknown."""

from collections.abc import Iterable, Sequence
from math import log2
from typing import NamedTuple

from dcc_core.algebra.finite_field import FiniteField


class Solution(NamedTuple):
    """What the checks of a stretch say about a wanted vector, such as a block or a state.

    `value` is None if they leave it open. `evidence` counts, in bits, the checks that were not
    needed for the unknown scalars: random blocks pass them all with probability 2^-evidence.
    """

    value: bytes | None
    evidence: float


class Pivots:
    """Packed syndromes that all begin at different places, each with a vector that follows it."""

    def __init__(self, base: FiniteField) -> None:
        self._base, self._packing = base, base.packing
        self._by_offset: dict[int, tuple[bytes, bytes, int]] = {}

    def __len__(self) -> int:
        return len(self._by_offset)

    def reduce(self, syndrome: bytes, share: bytes = b"") -> tuple[bytes, bytes]:
        """Cancel the syndrome's lowest term for as long as a pivot begins there."""
        packing = self._packing
        syndrome, share = packing.trim(syndrome), packing.trim(share)
        while syndrome and (pivot := self._by_offset.get(offset := packing.low_zeros(syndrome))):
            term = packing.coefficient(syndrome, offset // packing.size)
            scalar = self._base.multiply(term, pivot[2])
            syndrome = packing.add_scaled(syndrome, pivot[0], scalar, 0)
            share = packing.add_scaled(share, pivot[1], scalar, 0) if pivot[1] else share
        return syndrome, share

    def add(self, syndrome: bytes, share: bytes = b"") -> tuple[bytes, bytes]:
        """Reduce a syndrome, keep it as a pivot unless it has become zero, and return it."""
        syndrome, share = self.reduce(syndrome, share)
        if syndrome:
            offset = self._packing.low_zeros(syndrome)
            term = self._packing.coefficient(syndrome, offset // self._packing.size)
            self._by_offset[offset] = syndrome, share, self._base.negate(self._base.inverse(term))
        return syndrome, share


def solve_stretch(
    base: FiniteField,
    checks: int,
    known: tuple[bytes, bytes],
    unknowns: Iterable[tuple[bytes, bytes]],
) -> Solution | None:
    """Choose the unknown scalars so that `checks` checks are zero, or return None if none do.

    Each pair holds a packed syndrome and a packed share of the wanted vector. `known` is the pair
    of the known scalars together, and each of the `unknowns` is the pair of a 1 in one place.
    """
    pivots, is_open = Pivots(base), False
    for unknown in unknowns:
        syndrome, share = pivots.add(*unknown)
        is_open |= bool(share and not syndrome)
    syndrome, value = pivots.reduce(*known)
    if syndrome:
        return None
    return Solution(None if is_open else value, (checks - len(pivots)) * log2(base.q))


def unknown_cells(
    losses: Sequence[frozenset[int]], suspects: Iterable[int]
) -> list[tuple[int, int]]:
    """Return the tick and node of each scalar that is lost, or that a suspected node sent."""
    return [(t, j) for t, lost in enumerate(losses) for j in sorted(lost.union(suspects))]
