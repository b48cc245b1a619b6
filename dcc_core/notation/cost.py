"""Estimates of the core's running time, in microseconds on CPython, from degrees alone.

They depend on no clock, so a text is accepted or refused alike on every machine.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dcc_core.algebra.finite_field import FiniteField

BUDGET = 10e6
AT_ONCE = 100e3
STEP = 40.0
SPARSE_TERM = 10.0


def linear(base: FiniteField, degree: int) -> float:
    return 0.03 * degree


def product(base: FiniteField, left: int, right: int) -> float:
    return 0.01 * max(left, right) * float(min(left, right) ** 0.585)


def power(base: FiniteField, degree: int) -> float:
    return 1.5 * product(base, degree // 2, degree // 2)


def gcd(base: FiniteField, left: int, right: int) -> float:
    return 0.0005 * left * right


def ore_step(base: FiniteField, degree: int) -> float:
    return STEP + product(base, degree, degree) + gcd(base, degree, degree)
