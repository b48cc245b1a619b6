"""Möbius maps of GF(q) as 2 by 2 matrices of scalars, and the orders that they can have."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.limits import MAX_LENGTH


class Mobius(NamedTuple):
    """The map z ↦ (a*z + b)/(c*z + d), whose entries are scalars of `base`."""

    base: FiniteField
    a: int
    b: int
    c: int
    d: int

    @property
    def forms(self) -> tuple[Polynomial, Polynomial]:
        """The numerator a*z + b and the denominator c*z + d."""
        return Polynomial(self.base, [self.b, self.a]), Polynomial(self.base, [self.d, self.c])

    def after(self, other: Mobius) -> Mobius:
        """Return the map that applies `other` first and then this map."""
        add, times = self.base.add, self.base.multiply
        rows, columns = (self[1:3], self[3:5]), (other[1::2], other[2::2])
        entries = (add(times(w, y), times(x, z)) for w, x in rows for y, z in columns)
        return Mobius(self.base, *entries)

    def power(self, exponent: int) -> Mobius:
        """Return the map composed with itself so many times."""
        result = Mobius(self.base, 1, 0, 0, 1)
        for bit in bin(exponent)[2:]:
            result = result.after(result)
            if bit == "1":
                result = result.after(self)
        return result

    @property
    def order(self) -> int:
        """The least positive power of the map that is the identity."""
        powers = ((n, self.power(n)) for n in [1, *_orders(self.base)])
        return next(n for n, (_, a, b, c, d) in powers if a == d and not b and not c)


@lru_cache(maxsize=16)
def _orders(base: FiniteField) -> list[int]:
    q = base.q
    return [n for n in range(2, q + 2) if n == base.p or not (q - 1) % n or not (q + 1) % n]


def allowed_orders(base: FiniteField) -> list[int]:
    """Return the orders above 1 that a map can have, up to the limit on a code's length.

    They are p and the divisors of q - 1 and q + 1.
    """
    return [n for n in _orders(base) if n <= MAX_LENGTH]


def map_of_order(base: FiniteField, order: int) -> Mobius:
    """Return a simple map of an allowed order. Stored codes may omit σ, so the choice is fixed."""
    return next(candidate for candidate in _candidates(base, order) if candidate.order == order)


def _candidates(base: FiniteField, order: int) -> Iterator[Mobius]:
    q = base.q
    if order == base.p:
        yield Mobius(base, 1, 1, 0, 1)
    # In a non-prime field the search starts at a: the prime field's scalars have few orders.
    for scalar in [*range(base.p, q), *range(1, base.p)]:
        if not (q - 1) % order:
            yield Mobius(base, base.power(scalar, (q - 1) // order), 0, 0, 1)
            continue
        _, a, b, c, d = Mobius(base, 1, scalar, 1, 0).power((q + 1) // order)
        if trace := base.add(a, d):
            # (z + u)/z is conjugate to every map with -determinant/trace² = u.
            negated = base.subtract(base.multiply(b, c), base.multiply(a, d))
            yield Mobius(base, 1, base.multiply(negated, base.power(trace, -2)), 1, 0)
