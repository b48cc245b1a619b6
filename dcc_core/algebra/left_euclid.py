"""Euclid's algorithm on operators, with the divisor on the left and with no fractions.

A row of the algorithm may be multiplied on the right by any function of z. So an operator is held
with its coefficients on the right of the powers of x, where that product is cheap, and they are
kept as coprime polynomials. Otherwise the rows swell, and decoding seven errors takes seconds.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import zip_longest
from typing import NamedTuple

from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.polynomial import dot, without_content
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist

Coefficients = Sequence[RationalFunction]


class EuclidStep(NamedTuple):
    """A remainder and the second operator's cofactor in it, with coefficients on the right of x."""

    ring: OreRing
    right_remainder: Coefficients
    right_cofactor: Coefficients

    def remainder(self) -> OrePolynomial:
        """Return the remainder as an operator."""
        return self._operator(self.right_remainder)

    def cofactor(self) -> OrePolynomial:
        """Return the cofactor as an operator."""
        return self._operator(self.right_cofactor)

    def _operator(self, coefficients: Coefficients) -> OrePolynomial:
        return reduce(lambda high, f: high.times_x() + f, reversed(coefficients), self.ring.zero)

    def times_x(self) -> EuclidStep:
        """Return the row with both operators multiplied by x on the right."""
        return EuclidStep(self.ring, *(_times_x(self.ring.twist, part) for part in self[1:]))


def left_euclid(first: OrePolynomial, second: OrePolynomial, stop_below: int) -> list[EuclidStep]:
    """Return the rows of Euclid's algorithm, up to the first remainder of degree < `stop_below`.

    The first two rows are the two operators themselves.
    """
    ring = first.ring
    rows = [
        EuclidStep(ring, _on_the_right(first), []),
        EuclidStep(ring, _on_the_right(second), [ring.field.one]),
    ]
    while len(rows[-1].right_remainder) > stop_below:
        rest, shifts = rows[-2], [rows[-1]]
        while (gap := len(rest.right_remainder) - len(shifts[0].right_remainder)) >= 0:
            while len(shifts) <= gap:
                shifts.append(shifts[-1].times_x())
            rest = _without_leading_term(rest, shifts[gap])
        rows.append(rest)
    return rows


def _times_x(twist: Twist, coefficients: Coefficients) -> list[RationalFunction]:
    """Multiply right coefficients by x on the right, using f * x = x * σ^-1(f) - δ(f)."""
    zero = twist.field.zero
    pairs = zip([*coefficients, zero], [zero, *coefficients], strict=True) if coefficients else ()
    return [twist.apply_sigma(lower, -1) - twist.apply_delta(f) for f, lower in pairs]


def _on_the_right(operator: OrePolynomial) -> list[RationalFunction]:
    """Return the f_k for which the operator is the sum of x^k * f_k."""
    twist = operator.ring.twist
    total: list[RationalFunction] = []
    for f in reversed(operator.coefficients):
        lowest, *higher = _times_x(twist, total) or [twist.field.zero]
        total = [lowest + f, *higher]
    return total


def _without_leading_term(row: EuclidStep, other: EuclidStep) -> EuclidStep:
    """Combine two rows of equal degree so that the remainder's leading term cancels."""
    field, size = row.ring.field, len(row.right_remainder)
    ours, theirs = (field.over_common_denominator([*r, *v])[0] for _, r, v in (row, other))
    factors = theirs[size - 1], -ours[size - 1]
    pairs = zip_longest(ours, theirs, fillvalue=field.zero.numerator)
    mixed = list(map(field, without_content([dot(factors, pair) for pair in pairs])))
    remainder = mixed[:size]
    while remainder and not remainder[-1]:
        remainder.pop()
    return EuclidStep(row.ring, remainder, mixed[size:])


Row = EuclidStep  # Released pickles of a Sugiyama trace use this name.
