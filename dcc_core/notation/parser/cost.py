"""Estimates of the core's running time, in microseconds on CPython, from degrees alone.

They depend on no clock, so a text is accepted or refused alike on every machine.
"""

from dcc_core.notation.protocols import Scalars

# The work that one text may ask for, and the part of it that is done before the text is all read.
BUDGET = 10e6
AT_ONCE = 50e3
# The charges for one operation and for one sparse term. Both are well above the true cost, so that
# they also bound the time that is spent on reading before a refusal.
STEP = 250.0
SPARSE_TERM = 20.0


def _lane_bytes(base: Scalars) -> int:
    return (2 * base.m - 1) * (3 if base.p < 64 else 4)


def build(base: Scalars, degree: int) -> float:
    """Estimate the time to pack a polynomial from its scalars."""
    return 0.09 * base.m * degree


def linear(base: Scalars, degree: int) -> float:
    """Estimate the time of one pass over a polynomial, such as a sum."""
    return 0.003 * _lane_bytes(base) * degree


def product(base: Scalars, left: int, right: int) -> float:
    """Estimate the time of a product, which is by Karatsuba's method on packed integers."""
    size = _lane_bytes(base)
    return size * max(left, right) * (0.003 + 0.001 * float((size * min(left, right)) ** 0.585))


def power(base: Scalars, degree: int, exponent: int) -> float:
    """Estimate the time of a power, which takes one round for each base-p digit of the exponent."""
    work = 0.0
    while degree and exponent:
        low = degree * (exponent % base.p)
        work += 2 * product(base, low // 2, low // 2) + product(base, degree * exponent, low)
        exponent //= base.p
        work += 10 * build(base, degree * exponent) if base.m > 1 else 0
    return work


def gcd(base: Scalars, left: int, right: int) -> float:
    """Estimate the time of a greatest common divisor."""
    short = min(left, right)
    if not short:
        return 0.0
    step = 6 if base.q == base.p < 128 else 25 * base.m * base.q.bit_length() // 8
    division = 3 * product(base, max(left, right), max(short, 128))
    return step * short + division + 10 * product(base, short, short)


def ore_step(base: Scalars, degree: int, has_poles: bool) -> float:
    """Estimate the time of one product or derivative of an operator's coefficients."""
    return 20 + product(base, degree, degree) + (gcd(base, degree, degree) if has_poles else 0)
