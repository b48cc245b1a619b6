"""Arithmetic on short lists of scalars, for which packing would cost more than it saves."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import mul

from dcc_core.algebra.finite_field import FiniteField


def dot(base: FiniteField, left: Iterable[int], right: Iterable[int]) -> int:
    """Return the sum of the products of corresponding entries, as far as both lists go."""
    if base.m == 1:
        total: int = sum(map(mul, left, right))
        return total % base.p
    return reduce(base.add, map(base.multiply, left, right), 0)


def subtract_scaled(
    base: FiniteField, left: Iterable[int], right: Iterable[int], scalar: int
) -> list[int]:
    """Return left - scalar * right, as far as both lists go."""
    pairs = zip(left, right, strict=False)
    if base.m == 1:
        p = base.p
        return [(x - scalar * y) % p for x, y in pairs]
    negated = base.negate(scalar)
    return [base.add(x, base.multiply(negated, y)) for x, y in pairs]


def scaled(base: FiniteField, entries: Iterable[int], scalar: int) -> list[int]:
    """Return the entries times a scalar."""
    if base.m == 1:
        p = base.p
        return [scalar * x % p for x in entries]
    return [base.multiply(scalar, x) for x in entries]


def polynomial_with_roots(base: FiniteField, roots: Iterable[int]) -> list[int]:
    """Return the coefficients, lowest first, of the monic polynomial with these roots."""
    product = [1]
    for root in roots:
        product = subtract_scaled(base, [0, *product], [*product, 0], root)
    return product


def without_root(base: FiniteField, polynomial: Sequence[int], root: int) -> list[int]:
    """Return the quotient of a polynomial by x - root. Coefficients come lowest first."""
    carry, tops = 0, polynomial[:0:-1]
    if base.m == 1:
        p = base.p
        return [carry := (carry * root + c) % p for c in tops][::-1]
    return [carry := base.add(base.multiply(carry, root), c) for c in tops][::-1]
