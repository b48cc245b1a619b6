"""The Berlekamp-Massey algorithm over GF(p)."""

from collections.abc import Sequence
from operator import mul


def shortest_recurrence(sequence: Sequence[int], p: int) -> list[int]:
    """The shortest (1, c_1, ..., c_L) with sum(c_k * sequence[i - k]) = 0 for all i >= L.

    Trailing zeros are kept: they stand for an error whose locator is 0.
    """
    current, previous, previous_inverse, gap = [1], [1], 1, 1
    for i in range(len(sequence)):
        if discrepancy := sum(map(mul, current, sequence[i::-1])) % p:
            factor = discrepancy * previous_inverse
            updated = current + [0] * (gap + len(previous) - len(current))
            for k, c in enumerate(previous, gap):
                updated[k] = (updated[k] - factor * c) % p
            if len(updated) > len(current):
                previous, previous_inverse, gap = current, pow(discrepancy, -1, p), 0
            current = updated
        gap += 1
    return current
