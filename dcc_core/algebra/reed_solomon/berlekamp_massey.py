"""The Berlekamp-Massey algorithm over GF(q)."""

from collections.abc import Sequence

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.reed_solomon.arithmetic import dot, subtract_scaled


def shortest_recurrence(base: FiniteField, sequence: Sequence[int]) -> list[int]:
    """Return the shortest (1, c_1, ..., c_L) with sum(c_k * sequence[i - k]) = 0 for all i >= L.

    Trailing zeros are kept: they stand for an error whose locator is 0.

    >>> shortest_recurrence(FiniteField(7), [1, 1, 2, 3, 5, 1])  # Fibonacci's numbers
    [1, 6, 6]
    """
    current, previous, previous_inverse, gap = [1], [1], 1, 1
    for i in range(len(sequence)):
        if discrepancy := dot(base, current, sequence[i::-1]):
            factor, end = base.multiply(discrepancy, previous_inverse), gap + len(previous)
            updated = current + [0] * (end - len(current))
            updated[gap:end] = subtract_scaled(base, updated[gap:end], previous, factor)
            if len(updated) > len(current):
                previous, previous_inverse, gap = current, base.inverse(discrepancy), 0
            current = updated
        gap += 1
    return current
