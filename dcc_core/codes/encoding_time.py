"""A quick forecast of how long a code's first encoding takes, so that the user can be told.

The first use of an encoder prepares its matrix. The formulas here count the polynomial products
in that. Their constants were fitted to timings on CPython, and are good to a factor of about 3.
"""

from collections.abc import Callable
from functools import cached_property
from math import log2

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.codes.code import Code
from dcc_core.codes.encoders.graded_basis import is_graded
from dcc_core.codes.encoders.poles import Poles
from dcc_core.codes.encoders.registry import chosen_encoder
from dcc_core.codes.twisted import TwistedCode
from dcc_core.limits import MAX_BASIS_SIZE

_WORTH_A_NOTE = 3.0  # seconds
_PILOT_CHECKS = 6


def encoding_note(
    code: Code, encoder: str = "generator", slowdown: float = 1.0, *, has_choice: bool = True
) -> str | None:
    """Return a warning if the next use of an encoder will take more than a few seconds.

    Reading a message back from a codeword needs the same preparation as encoding it.

    Args:
        code: Any code.
        encoder: The name of the encoder.
        slowdown: How many times slower than CPython this Python is. Pyodide's is about 2.
        has_choice: Whether another encoder may be suggested.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> encoding_note(DifferentialRSCode(11, 7)) is None
        True
        >>> "systematic" in encoding_note(DifferentialRSCode(257, 11, "z^3 + z + 1"))
        True
    """
    chosen_encoder(encoder)
    if not isinstance(code, TwistedCode) or code.has_used(encoder) or code.k in (0, code.n):
        return None
    forecast = Forecast(code)
    if (seconds := forecast.seconds(encoder) * slowdown) <= _WORTH_A_NOTE:
        return None
    note = f"The first use of the {encoder} encoder on this code may take {_roughly(seconds)}."
    if has_choice and 2 * forecast.seconds("systematic") * slowdown < seconds:
        note += " The systematic encoder is quicker."
    return note


def _roughly(seconds: float) -> str:
    spans = (10, "several seconds"), (60, "tens of seconds"), (1200, "minutes")
    return next((words for most, words in spans if seconds < most), "very long")


class Forecast:
    """Extrapolates from the generators of two small codes, made from the first few elements."""

    def __init__(self, code: TwistedCode) -> None:
        self._code, self._checks = code, code.n - code.k
        self._is_skew = not isinstance(code.twist, Derivation)
        self._price = _price(code.field.base)
        count = min(self._checks, _PILOT_CHECKS)
        self._pilot = code.ring.annihilator(code.elements[:count])
        self._is_graded = not self._is_skew and is_graded(self._pilot)

    def seconds(self, encoder: str) -> float:
        """Return about how long the first use of this encoder takes on CPython."""
        if self._is_graded:  # only scalars are multiplied
            return 0.0
        by_encoder = {
            "generator": self._generator_encoder,
            "systematic": self._systematic_encoder,
            "polynomial": self._polynomial_encoder,
        }
        return by_encoder[encoder]() * self._price

    def _extrapolated(self, measure: Callable[[OrePolynomial], int]) -> float:
        """Return a measure of the real generator, which grows at most as its order squared."""
        size = max(measure(self._pilot), 1)
        if self._pilot.degree == self._checks:
            return size
        growth = min(max(log2(size / max(measure(self._half_pilot), 1)), 0), 2)
        return float(size * (self._checks / _PILOT_CHECKS) ** growth)

    @cached_property
    def _half_pilot(self) -> OrePolynomial:
        return self._code.ring.annihilator(self._code.elements[: _PILOT_CHECKS // 2])

    @cached_property
    def _degree(self) -> float:
        """The degree in z of the generator's coefficients."""
        return self._extrapolated(lambda g: max(f.degree for f in g.coefficients))

    @cached_property
    def _check_degree(self) -> int:
        """The degree of a column of the check matrix, once its denominators are cleared."""
        element = self._code.elements[0]
        if self._is_skew:
            return self._code.n * element.degree
        growth = self._code.twist.iterates(element, 5)[-1].degree - element.degree
        return element.degree + self._code.n * max(growth, 4) // 4

    def _finding_the_generator(self) -> float:
        checks, degree = self._checks, self._degree
        if self._is_skew:
            return float(9e-8 * checks**2 * degree * min(degree, 200) ** 0.5)
        return 2e-8 * checks * degree * (2 * checks**2 * min(1, checks / degree) + degree)

    def _generator_encoder(self) -> float:
        k, checks = self._code.k, self._checks
        if self._is_skew:
            own_poles = max(self._degree - checks, 1)
            size = self._degree + min(k, checks) * own_poles
            return self._finding_the_generator() + k * checks * (8e-5 + 1.2e-7 * size)
        poles = self._extrapolated(_number_of_poles)
        size = self._degree + k * poles / 3
        per_entry = 4e-5 + size * (1e-7 + 9e-9 * float(poles**0.585))
        return self._finding_the_generator() + k * (k / 2 + checks) * per_entry

    def _systematic_encoder(self) -> float:
        coefficients = self._code.n * self._checks * self._check_degree
        return 1.5 * self._finding_the_generator() + 3e-7 * coefficients

    def _polynomial_encoder(self) -> float:
        n, length = self._code.n, self._checks * self._check_degree
        if n * length > MAX_BASIS_SIZE:  # refused at once
            return 0.0
        return length * n / self._code.k * n * (2.5e-6 + 1.5e-9 * length)


def _number_of_poles(generator: OrePolynomial) -> int:
    """Return the number of distinct poles of g and δ(z). Each row of the matrix deepens them."""
    functions = [*generator.coefficients, generator.ring.twist.image]
    poles = Poles(generator.ring.field.base, [f.denominator for f in functions])
    return sum(f.degree for f in poles.factors)


def _price(base: FiniteField) -> float:
    """Return what arithmetic costs in this field, relative to a small prime field."""
    if base.p == 2:
        return 1 if base.q <= 256 else 8
    return float((2 * base.m - 1) ** 1.2) * (2 if base.p > 256 else 1)
