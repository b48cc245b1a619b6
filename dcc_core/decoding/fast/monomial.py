"""The fast decoder for codes whose points are monomials c_j * z^(a_j), such as α = 1/z, δ(z) = 1.

With θ = z * d/dz in place of δ, syndrome i is the sum of a_j^i * (y_j * h_j). Its coefficients are
therefore those of interleaved classical Reed-Solomon words over GF(p), with the locators a_j mod p,
and all work on long symbols is sums with constant coefficients.
"""

from collections.abc import Sequence
from operator import mul

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.packed.prime_packing import packing_for
from dcc_core.algebra.polynomial import Polynomial, packed
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.reed_solomon.berlekamp_massey import shortest_recurrence
from dcc_core.algebra.reed_solomon.interleaved import InterleavedWords, polynomial_with_roots
from dcc_core.algebra.word import Word
from dcc_core.decoding.failures import beyond_capacity


class MonomialDecoder:
    def __init__(
        self, field: RationalFunctionField, points: Sequence[Polynomial], checks: int
    ) -> None:
        self._field, self._points, self._p = field, points, field.p
        # Only scalars of GF(p) multiply the symbols, so an extension field's digits go one by one.
        self._digits = packing_for(field.p)
        self._width = self._digits.width(len(points))
        self._locators = [point.degree % field.p for point in points]
        self._powers = [[pow(a, i, field.p) for a in self._locators] for i in range(checks)]
        self._columns = list(zip(*self._powers, strict=True))

    def find_error(self, received: Word) -> Word:
        field, erased = self._field, len(received.erasures)
        syndromes, denominator = self._syndromes(received)
        known, radius = list(received.erasures), (len(syndromes) - erased) // 2
        while True:
            values = self._combine(self._inverse_vandermonde(known), syndromes[: len(known)])
            explained = self._combine([[row[j] for j in known] for row in self._powers], values)
            if explained == syndromes:
                break
            found = self._locate(self._one_column(syndromes, explained), known)
            known += found
            if not found or len(known) - erased > radius:
                raise beyond_capacity("its syndromes fit no error that small", radius, erased)
        error, trim = [field.zero] * len(received), field.base.packing.trim
        for j, value in zip(known, values, strict=True):
            top = packed(field.base, trim(value))
            error[j] = field.fraction(top, denominator * self._points[j])
        return Word(field, error)

    def interleaved(self, received: Word) -> InterleavedWords:
        rows = [self._digits.digits(data) for data in self._syndromes(received)[0]]
        return InterleavedWords(self._p, self._locators, rows, received.erasures)

    def _syndromes(self, received: Word) -> tuple[list[bytes], Polynomial]:
        """Those of the word times its common denominator, and that."""
        numerators, denominator = self._field.over_common_denominator(received)
        terms = [(f * point).data for f, point in zip(numerators, self._points, strict=True)]
        return self._combine(self._powers, terms), denominator

    def _combine(self, rows: Sequence[Sequence[int]], vectors: Sequence[bytes]) -> list[bytes]:
        spread, gather, width = self._digits.spread, self._digits.gather, self._width
        values = [spread(vector, width) for vector in vectors]
        return [gather(sum(map(mul, row, values)), width) for row in rows]

    def _one_column(self, syndromes: Sequence[bytes], explained: Sequence[bytes]) -> list[int]:
        """Syndromes over GF(p), not all zero, of part of the error that is still unexplained."""
        packing, p = self._digits, self._p
        if any(explained):
            syndromes = list(map(packing.subtract, syndromes, explained))
        rows = [packing.digits(data) for data in syndromes]
        # The sum of the digits usually sees every error at once; the top digit sees at least one.
        column = [sum(row) % p for row in rows]
        if any(column):
            return column
        top = max(map(len, rows))
        return [row[-1] if len(row) == top else 0 for row in rows]

    def _locate(self, column: list[int], known: Sequence[int]) -> list[int]:
        """The error positions, outside `known`, of one classical word; none if it has too many."""
        p = self._p
        for j in known:  # Forney's syndromes
            a = self._locators[j]
            column = [(column[i + 1] - a * column[i]) % p for i in range(len(column) - 1)]
        locator = shortest_recurrence(FiniteField(p), column)[::-1]
        degree = len(locator) - 1
        if 2 * degree > len(column):
            return []
        powers = enumerate(self._columns)
        roots = [j for j, row in powers if not sum(map(mul, locator, row)) % p and j not in known]
        return roots if len(roots) == degree else []

    def _inverse_vandermonde(self, positions: Sequence[int]) -> list[list[int]]:
        """Its rows are the Lagrange polynomials of the positions' locators."""
        p, rows = self._p, []
        product = polynomial_with_roots(p, [self._locators[j] for j in positions])
        for j in positions:
            a, carry, quotient = self._locators[j], 0, []
            for coefficient in product[:0:-1]:
                carry = (carry * a + coefficient) % p
                quotient.append(carry)
            quotient.reverse()
            scale = pow(sum(map(mul, quotient, self._columns[j])), -1, p)
            rows.append([c * scale % p for c in quotient])
        return rows
