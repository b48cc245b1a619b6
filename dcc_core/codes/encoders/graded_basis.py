"""Multiplying and dividing by a generator g whose coefficients are monomials, as for α = 1/z."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.scalars import ScalarMatrix
from dcc_core.algebra.word import Word


def is_graded(generator: OrePolynomial) -> bool:
    """Return whether δ(z) = c·z^(w+1), and coefficient i of g is a multiple of z^(w·(deg g - i)).

    Then δ multiplies every power of z by z^w and a scalar, and x counts as z^w in g.
    """
    if (exponent := _exponent(generator.ring.twist.image)) is None:
        return False
    terms = enumerate(reversed(generator.coefficients))
    return all(not f or _exponent(f) == (exponent - 1) * i for i, f in terms)


class GradedBasis:
    """The rows x^i * g of a graded generator, of which only the scalars need to be stored.

    Entry j of row i is a scalar times z^(w·(deg g + i - j)), for the w of `is_graded`.
    """

    def __init__(self, generator: OrePolynomial, length: int) -> None:
        self._field, self._degree, self._length = generator.ring.field, generator.degree, length
        base, image = self._field.base, generator.ring.twist.image
        self._weight = image.numerator.degree - image.denominator.degree - 1
        scale = image.numerator.leading_coefficient
        slopes = [base.multiply(scale, self._weight * e % base.p) for e in range(length + 1)]
        row = [f.numerator.leading_coefficient for f in generator.coefficients]
        self._rows: list[list[int]] = []
        while len(row) <= length:
            self._rows.append(row + [0] * (length - len(row)))
            derived = map(base.multiply, row, slopes[len(row) - 1 :: -1])
            row = [*map(base.add, derived, [0, *row]), 1]
        columns = [[row[j] for row in self._rows] for j in range(length)]
        self._columns = ScalarMatrix.of(base, columns)

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        field, one = self._field, self._field.one.numerator
        rows = (
            [
                field.shifted(one.scale(c), self._weight * (self._degree + i - j))
                for j, c in enumerate(row)
            ]
            for i, row in enumerate(self._rows)
        )
        return Matrix(field, rows, self._length)

    def encode(self, message: Sequence[RationalFunction]) -> Word:
        """Return message * g, where the message is read as an operator."""
        return self._apply(self._columns, message, self._degree)

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        return self._apply(self._inverse_of_last_columns, codeword[self._degree :], 0)

    @cached_property
    def _inverse_of_last_columns(self) -> ScalarMatrix:
        last = self._columns.rows[self._degree :]
        inverse = ScalarMatrix(self._field.base, last, len(last)).inverse()
        assert inverse is not None  # they are triangular, with ones on the diagonal
        return inverse

    def _apply(
        self, columns: ScalarMatrix, symbols: Sequence[RationalFunction], offset: int
    ) -> Word:
        """Return the sums over i of columns[j][i] * symbols[i] * z^(w·(offset + i - j))."""
        field, weight = self._field, self._weight
        numerators, denominator = field.over_common_denominator(symbols)
        lowest = min(0, weight * (len(symbols) - 1))
        totals = columns.times([f.shift(weight * i - lowest) for i, f in enumerate(numerators)])
        lowest -= denominator.valuation
        sums = [field.shifted(f, weight * (offset - j) + lowest) for j, f in enumerate(totals)]
        if not denominator.is_monomial:
            rest = field(denominator.shift(-denominator.valuation))
            sums = [f / rest for f in sums]
        return Word(field, sums)


def _exponent(f: RationalFunction) -> int | None:
    """Return e if f = c·z^e, and otherwise None."""
    top, bottom = f.numerator, f.denominator
    return top.degree - bottom.degree if top.is_monomial and bottom.is_monomial else None
