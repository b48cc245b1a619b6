"""Multiplying and dividing by a generator g whose shifts x^i * g each have few terms."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.packed.euclid import fold
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.back_substitution import BackSubstitution

_SMALL_PRIME = 64


class BandBasis:
    """The rows of an automorphism's code: row i is σ^i of g's coefficients, i places along."""

    def __init__(self, generator: OrePolynomial, length: int) -> None:
        self._field, self._degree = generator.ring.field, generator.degree
        self._rows = [list(generator.coefficients)]
        count = length - self._degree
        while len(self._rows) < count:
            self._rows.append([generator.ring.twist.apply_sigma(f) for f in self._rows[-1]])
        self._columns = []
        for j in range(length):
            rows = range(max(0, j - self._degree), min(j + 1, count))
            entries = [self._rows[i][j - i] for i in rows]
            self._columns.append(_BandColumn(self._field, rows.start, entries))

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        zeros = [self._field.zero] * (len(self._rows) - 1)
        rows = (zeros[:i] + row + zeros[i:] for i, row in enumerate(self._rows))
        return Matrix(self._field, rows)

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
        return BackSubstitution(
            (c.numerators[1:], c.denominator) for c in self._columns[self._degree :]
        )

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        top = list(codeword[self._degree :])
        field, symbols = self._field, top
        solved = self._solver.tail(symbols)
        start = len(symbols) - len(solved)
        message = [*[field.zero] * start, *map(field, solved)]
        for i in reversed(range(start)):
            message[i] = symbols[i] - self._columns[self._degree + i].times(message)
        return Word(field, message)


class _BandColumn:
    """The entries in the rows from `start` to `stop`, as polynomials over one denominator."""

    def __init__(
        self, field: RationalFunctionField, start: int, entries: Sequence[RationalFunction]
    ) -> None:
        self._field, self.start, self.stop = field, start, start + len(entries)
        self.numerators, self.denominator = field.over_common_denominator(entries)
        self._poles: list[int] | None = None
        if field.q == field.p < _SMALL_PRIME:
            values = _evaluation(field.base)(self.denominator.data)
            if values.count(0) == self.denominator.degree:
                self._poles = [point for point, value in enumerate(values) if not value]

    def times(self, message: Sequence[RationalFunction]) -> RationalFunction:
        symbols, scale = self._field.over_common_denominator(message[self.start : self.stop])
        return self._field.fraction(dot(symbols, self.numerators), self.denominator * scale)

    def over_denominator(self, top: Polynomial) -> RationalFunction:
        """Over a small field the poles are usually simple scalars, and values replace a gcd."""
        field, bottom = self._field, self.denominator
        if self._poles is None or not top:
            return field.fraction(top, bottom)
        values = _evaluation(field.base)(top.data)
        for pole in self._poles:
            if not values[pole]:
                factor = Polynomial(field.base, [-pole % field.p, 1])
                top, bottom = top // factor, bottom // factor
        return field.coprime_fraction(top, bottom)


@cache
def _evaluation(base: FiniteField) -> Callable[[bytes], bytes]:
    """Takes a packed polynomial to its value at each scalar of a prime field."""
    p, packing = base.p, base.packing
    combine = packing.combiner([bytes(pow(c, i, p) for c in range(p)) for i in range(p)])
    return lambda data: combine(data[:1] + fold(packing, data[1:], p - 1, 1)).ljust(p, b"\0")
