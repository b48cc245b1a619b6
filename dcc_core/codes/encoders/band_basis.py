"""Multiplying and dividing by the generator g of a skew code, with a table.

Row i of the generator matrix is x^i * g, which holds σ^i of g's coefficients, i places along. So
the matrix is a band, and each column has at most d entries.
"""

from collections.abc import Sequence
from functools import cache, cached_property

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.linear.back_substitution import BackSubstitution
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial, dot, folded
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.scalars import ScalarMatrix, ScalarVector
from dcc_core.algebra.word import Word

_SMALL_PRIME = 64


def band_rows(generator: OrePolynomial, length: int) -> list[list[RationalFunction]]:
    """Return the rows of the generator matrix, without the zeros before and after the band."""
    rows = [list(generator.coefficients)]
    while len(rows) < length - generator.degree:
        rows.append([generator.ring.twist.apply_sigma(f) for f in rows[-1]])
    return rows


def band_matrix(field: RationalFunctionField, rows: Sequence[list[RationalFunction]]) -> Matrix:
    """Return the generator matrix, given its `band_rows`."""
    zeros = [field.zero] * (len(rows) - 1)
    return Matrix(field, (zeros[:i] + row + zeros[i:] for i, row in enumerate(rows)))


class BandBasis:
    """Keeps each column over one denominator, so that a symbol is one sum of products."""

    def __init__(self, generator: OrePolynomial, length: int) -> None:
        self._field, self._degree = generator.ring.field, generator.degree
        self._rows = band_rows(generator, length)
        self._columns = []
        for j in range(length):
            rows = range(max(0, j - self._degree), min(j + 1, len(self._rows)))
            entries = [self._rows[i][j - i] for i in rows]
            self._columns.append(_BandColumn(self._field, rows.start, entries))

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        return band_matrix(self._field, self._rows)

    @cached_property
    def _product(self) -> LinearMap:
        zeros = [self._field.zero.numerator] * len(self._rows)
        padded = [zeros[: c.start] + c.numerators + zeros[c.stop :] for c in self._columns]
        return LinearMap(self._field.base, padded)

    def encode(self, message: Sequence[RationalFunction]) -> Word:
        """Return message * g, where the message is read as an operator."""
        field, symbols = self._field, list(message)
        if any(f.denominator.degree for f in symbols):
            return Word(field, [column.times(symbols) for column in self._columns])
        sums = self._product([f.numerator for f in symbols])
        return Word(field, map(_BandColumn.over_denominator, self._columns, sums))

    @cached_property
    def _solver(self) -> BackSubstitution:
        columns = self._columns[self._degree :]
        return BackSubstitution((c.numerators[1:], c.denominator) for c in columns)

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        field, degree = self._field, self._degree
        symbols = list(codeword)[degree:]
        message = self._solver.solve(symbols, lambda i, m: self._columns[degree + i].times(m))
        return Word(field, message)


class _BandColumn:
    """The entries in the rows from `start` to `stop`, as polynomials over one denominator."""

    def __init__(
        self, field: RationalFunctionField, start: int, entries: Sequence[RationalFunction]
    ) -> None:
        self._field, self.start, self.stop = field, start, start + len(entries)
        self.numerators, self.denominator = field.over_common_denominator(entries)
        # The roots of the denominator, if it is a product of distinct linear factors.
        self._poles: list[int] | None = None
        if field.q == field.p < _SMALL_PRIME:
            values = _values(self.denominator)
            if values.count(0) == self.denominator.degree:
                self._poles = [point for point, value in enumerate(values) if not value]

    def times(self, message: Sequence[RationalFunction]) -> RationalFunction:
        """Return the column's symbol for any message."""
        symbols, scale = self._field.over_common_denominator(message[self.start : self.stop])
        return self._field.fraction(dot(symbols, self.numerators), self.denominator * scale)

    def over_denominator(self, top: Polynomial) -> RationalFunction:
        """Return top / denominator in lowest terms. With known poles, that takes no gcd."""
        field, bottom = self._field, self.denominator
        if self._poles is None or not top:
            return field.fraction(top, bottom)
        values = _values(top)
        for pole in self._poles:
            if not values[pole]:
                factor = Polynomial(field.base, [-pole % field.p, 1])
                top, bottom = top // factor, bottom // factor
        return field.coprime_fraction(top, bottom)


def _values(f: Polynomial) -> list[int]:
    """Return the value of a polynomial at each scalar of a prime field."""
    p = f.base.p
    # Away from zero, z^(p-1) is 1.
    short = ScalarVector.of_coefficients(folded(f, p - 1, 1), p - 1)
    values = list(_powers(f.base).combine(short))
    values[0] = 0 if f.valuation else f.coefficients[0]
    return values


@cache
def _powers(base: FiniteField) -> ScalarMatrix:
    """Return the matrix whose row i holds the i-th power of each scalar."""
    p = base.p
    return ScalarMatrix.of(base, [[pow(c, i, p) for c in range(p)] for i in range(p - 1)])
