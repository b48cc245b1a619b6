"""The fast decoder for codes whose points are monomials c_j * z^(a_j), such as α = 1/z, δ(z) = 1.

The code is the same for every derivation, so take z * d/dz, which multiplies z^a by a. Syndrome i
is then the sum of a_j^i * (y_j * h_j). So the y_j * h_j form a classical Reed-Solomon word with the
locators a_j mod p, whose symbols happen to be polynomials.
"""

from collections.abc import Sequence

from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.reed_solomon.interleaved import InterleavedWords
from dcc_core.algebra.reed_solomon.polynomial_words import PolynomialWordDecoder
from dcc_core.algebra.word import Word
from dcc_core.decoding.failures import beyond_capacity


class MonomialDecoder:
    """Decodes the code with these monomial points and so many checks, in odd characteristic."""

    def __init__(
        self, field: RationalFunctionField, points: Sequence[Polynomial], checks: int
    ) -> None:
        self._field, self._points, self._checks = field, points, checks
        locators = [point.degree % field.p for point in points]
        self._classical = PolynomialWordDecoder(field.base, locators, checks)

    def find_error(self, received: Word) -> Word:
        """Return the error within half the distance, or raise DecodingFailure."""
        field, erased = self._field, len(received.erasures)
        symbols, denominator = self._classical_word(received)
        if (values := self._classical.find_error(symbols, received.erasures)) is None:
            radius = (self._checks - erased) // 2
            raise beyond_capacity("its syndromes fit no error that small", radius, erased)
        error = [field.zero] * len(received)
        for j, value in values.items():
            error[j] = field.fraction(value, denominator * self._points[j])
        return Word(field, error)

    def interleaved(self, received: Word) -> InterleavedWords:
        """Return the word as Reed-Solomon words over GF(p) that share their wrong positions."""
        return self._classical.interleaved(self._classical_word(received)[0], received.erasures)

    def _classical_word(self, received: Word) -> tuple[list[Polynomial], Polynomial]:
        """Return the y_j * h_j with the word's denominator cleared, and that denominator."""
        numerators, denominator = self._field.over_common_denominator(received)
        return [f * point for f, point in zip(numerators, self._points, strict=True)], denominator
