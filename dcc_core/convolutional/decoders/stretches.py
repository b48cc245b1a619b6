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
    packing, is_open = base.packing, False
    pivots: dict[int, tuple[bytes, bytes, int]] = {}
    for syndrome, share in unknowns:
        syndrome, share = _reduced(base, pivots, syndrome, share)
        if syndrome:
            offset = packing.low_zeros(syndrome)
            term = packing.leading(syndrome[offset : offset + packing.size])
            pivots[offset] = syndrome, share, base.negate(base.inverse(term))
        elif share:
            is_open = True
    syndrome, value = _reduced(base, pivots, *known)
    if syndrome:
        return None
    return Solution(None if is_open else value, (checks - len(pivots)) * log2(base.q))


def unknown_cells(
    losses: Sequence[frozenset[int]], suspects: Iterable[int]
) -> list[tuple[int, int]]:
    """Return the tick and node of each scalar that is lost, or that a suspected node sent."""
    return [(t, j) for t, lost in enumerate(losses) for j in sorted(lost.union(suspects))]


def _reduced(
    base: FiniteField, pivots: dict[int, tuple[bytes, bytes, int]], syndrome: bytes, share: bytes
) -> tuple[bytes, bytes]:
    """Cancel the syndrome's lowest term for as long as a pivot begins there."""
    packing = base.packing
    syndrome, share = packing.trim(syndrome), packing.trim(share)
    while syndrome and (pivot := pivots.get(offset := packing.low_zeros(syndrome))):
        term = packing.leading(syndrome[offset : offset + packing.size])
        scalar = base.multiply(term, pivot[2])
        syndrome = packing.add_scaled(syndrome, pivot[0], scalar, 0)
        share = packing.add_scaled(share, pivot[1], scalar, 0)
    return syndrome, share
