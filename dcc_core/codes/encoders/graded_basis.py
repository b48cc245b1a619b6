"""Multiplying and dividing by a generator g whose coefficients are monomials, as for α = 1/z."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.packed.gauss import eliminate
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word


def is_graded(generator: OrePolynomial) -> bool:
    """Whether δ multiplies each power of z by z^w and a scalar, and x counts as z^w in g."""
    if (exponent := _exponent(generator.ring.twist.image)) is None:
        return False
    terms = enumerate(reversed(generator.coefficients))
    return all(not f or _exponent(f) == (exponent - 1) * i for i, f in terms)


class GradedBasis:
    """Entry j of x^i * g is a scalar times z^(w * (deg g + i - j)), so only scalars multiply."""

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
        self._columns = [base.packing.pack([row[j] for row in self._rows]) for j in range(length)]

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        pack, laurent = self._field.base.packing.pack, self._field.laurent
        rows = (
            [laurent(pack([c]), self._weight * (self._degree + i - j)) for j, c in enumerate(row)]
            for i, row in enumerate(self._rows)
        )
        return Matrix(self._field, rows, self._length)

    def encode(self, message: Sequence[RationalFunction]) -> Word:
        """Return message * g, where the message is read as an operator."""
        return self._apply(self._columns, message, self._degree)

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        top = list(codeword[self._degree :])
        return self._apply(self._inverse_of_top, top, 0)

    @cached_property
    def _inverse_of_top(self) -> list[bytes]:
        packing, count = self._field.base.packing, len(self._rows)
        rows = [
            column.ljust((count + i) * packing.size, b"\0") + packing.one
            for i, column in enumerate(self._columns[self._degree :])
        ]
        eliminate(packing, rows, range(count))
        return [row[count * packing.size :] for row in rows]

    def _apply(
        self, columns: Sequence[bytes], symbols: Sequence[RationalFunction], offset: int
    ) -> Word:
        """Symbol j is the sum of columns[j][i] * symbols[i] * z^(w * (offset + i - j))."""
        field, packing, weight = self._field, self._field.base.packing, self._weight
        numerators, denominator = field.over_common_denominator(symbols)
        lowest = min(0, weight * (len(symbols) - 1))
        combine = packing.combiner(
            [bytes((weight * i - lowest) * packing.size) + f.data for i, f in enumerate(numerators)]
        )
        lowest -= denominator.valuation
        sums = [
            field.laurent(combine(column), weight * (offset - j) + lowest)
            for j, column in enumerate(columns)
        ]
        if not denominator.is_monomial:
            rest = field(denominator.shift(-denominator.valuation))
            sums = [f / rest for f in sums]
        return Word(field, sums)


def _exponent(f: RationalFunction) -> int | None:
    """Of a monomial."""
    top, bottom = f.numerator, f.denominator
    return top.degree - bottom.degree if top.is_monomial and bottom.is_monomial else None
