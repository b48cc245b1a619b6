"""Multiplying and dividing by the generator g of a large skew code, without a table.

A symbol of the codeword is a sum of up to d fractions, one from each row x^i * g that reaches it.
Their common denominator is about d times as long as one of theirs. A table of the numerators over
it, and a gcd with it for every symbol, would take most of a minute at n = 257, d = 65.

Instead, one short polynomial S takes every factor that the denominators of two rows in a column
have in common. What is left of the denominator of row i is its own part P_i. Fractions over the
coprime P_i are added pairwise, in a tree. Their sum can cancel only at the factors of S, or where
P_i shares a factor with the term of row i, so no long gcd is needed.
"""

from collections.abc import Sequence
from functools import cached_property, partial, reduce

from dcc_core.algebra.automorphism import Automorphism
from dcc_core.algebra.linear.back_substitution import BackSubstitution
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.band_basis import band_matrix, band_rows
from dcc_core.codes.encoders.poles import without_common_factors

# Below this many coefficients, a table is quick to build and the quicker to use.
_SMALL_TABLE = 4_000_000


def tree_pays(generator: OrePolynomial, sigma: Automorphism, length: int) -> bool:
    """Return whether the table would be large, and much of each denominator is its row's own."""
    rows, degree = length - generator.degree, max(f.degree for f in generator.coefficients)
    if rows * generator.degree * min(rows, generator.degree) * degree < _SMALL_TABLE:
        return False
    bottom = sigma.field.over_common_denominator(generator.coefficients)[1]
    degree = max(degree, bottom.degree)
    near = _images(sigma, min(rows, generator.degree), bottom, degree)
    return 4 * _shared_form(near, degree)[1] <= 3 * degree


class ProductTreeBasis:
    """The rows x^i * g of a skew code, each over its own denominator."""

    def __init__(self, generator: OrePolynomial, sigma: Automorphism, length: int) -> None:
        self._generator, self._field, self._length = generator, sigma.field, length
        self._degree, self._count = generator.degree, length - generator.degree
        self._one = self._field.one.numerator
        # The last coefficient of g is 1. The others are numerators over the row's denominator.
        row, bottom = self._field.over_common_denominator(generator.coefficients[:-1])
        degree, moved = max(f.degree for f in [*row, bottom]), partial(_images, sigma, self._count)
        self._numerators = [_images(sigma, self._count, f, degree) for f in row]
        denominators = moved(bottom, degree)
        near = _shared_form(denominators[: self._degree], degree)
        self._shared = reduce(_lcm, moved(*near), self._one)
        parts = [whole.gcd(self._shared) for whole in denominators]
        self._own = [_monic(whole // part) for whole, part in zip(denominators, parts, strict=True)]
        # Row i over S * P_i has these multiples of its numerators.
        self._scales = [
            self._shared * own // whole for own, whole in zip(self._own, denominators, strict=True)
        ]
        # An entry cancels against its row's denominator only at roots of `spare` or at infinity.
        spare = reduce(_lcm, [bottom // f.denominator for f in generator.coefficients[:-1]])
        rare = map(Polynomial.gcd, self._own, moved(spare, spare.degree + 1))
        self._suspects = reduce(_lcm, rare, self._shared)
        self._products: dict[tuple[int, int], Polynomial] = {}

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        return band_matrix(self._field, band_rows(self._generator, self._length))

    def encode(self, message: Sequence[RationalFunction]) -> Word:
        """Return message * g, where the message is read as an operator."""
        field, symbols = self._field, list(message)
        if any(f.denominator.degree for f in symbols):
            sums = [self._sum_of_fractions(j, symbols) for j in range(self._length)]
        else:
            tops = [f.numerator for f in symbols]
            cancelling = [own.gcd(f) for own, f in zip(self._own, tops, strict=True)]
            sums = [self._sum_of_polynomials(j, tops, cancelling) for j in range(self._length)]
        leading = [*[field.zero] * self._degree, *symbols]
        return Word(field, map(RationalFunction.__add__, sums, leading))

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        field, degree = self._field, self._degree
        symbols = list(codeword)[degree:]
        message = self._solver.solve(symbols, lambda i, m: self._sum_of_fractions(degree + i, m))
        return Word(field, message)

    @cached_property
    def _solver(self) -> BackSubstitution:
        columns = range(self._degree, self._length)
        return BackSubstitution(
            (partial(self._numerator, j), self._denominator(j)) for j in columns
        )

    def _rows(self, j: int) -> range:
        """Return the rows that reach column j, apart from the one that ends there in 1."""
        return range(max(0, j - self._degree + 1), min(j + 1, self._count))

    def _sum_of_polynomials(
        self, j: int, message: list[Polynomial], cancelling: list[Polynomial]
    ) -> RationalFunction:
        """Return what `_rows(j)` add to symbol j. `cancelling[i]` is gcd(P_i, message[i])."""
        rows = self._rows(j)
        if not (top := self._numerator(j, message[rows.start : rows.stop])):
            return self._field.zero
        common = reduce(Polynomial.__mul__, cancelling[rows.start : rows.stop], self._one)
        top, bottom = top // common, self._denominator(j) // common
        return self._field.coprime_fraction(*without_common_factors(top, bottom, self._suspects))

    def _sum_of_fractions(self, j: int, message: list[RationalFunction]) -> RationalFunction:
        """Return what `_rows(j)` add to symbol j, for any message."""
        rows = self._rows(j)
        tops, scale = self._field.over_common_denominator(message[rows.start : rows.stop])
        return self._field.fraction(self._numerator(j, tops), self._denominator(j) * scale)

    def _denominator(self, j: int) -> Polynomial:
        rows = self._rows(j)
        return self._product(rows.start, rows.stop) * self._shared

    def _numerator(self, j: int, factors: Sequence[Polynomial]) -> Polynomial:
        """Return the sum over `_rows(j)` of each factor times its entry, over `_denominator(j)`.

        Factors past the last of those rows are ignored.
        """
        rows = self._rows(j)

        def total(start: int, stop: int) -> Polynomial:
            if stop - start == 1:
                factor = factors[start - rows.start] * self._scales[start]
                return factor * self._numerators[j - start][start]
            middle = _middle(start, stop)
            halves = total(start, middle), total(middle, stop)
            return dot(halves, (self._product(middle, stop), self._product(start, middle)))

        return (
            total(rows.start, rows.stop)
            if any(factors[: len(rows)])
            else self._field.zero.numerator
        )

    def _product(self, start: int, stop: int) -> Polynomial:
        """Return the product of the P_i of these rows."""
        if stop - start < 2:
            return self._own[start] if start < stop else self._one
        if (start, stop) not in self._products:
            middle = _middle(start, stop)
            self._products[start, stop] = self._product(start, middle) * self._product(middle, stop)
        return self._products[start, stop]


def _middle(start: int, stop: int) -> int:
    """Split a range at a multiple of a high power of two, so that ranges share their halves."""
    bit = (start ^ stop - 1).bit_length() - 1
    return stop - 1 >> bit << bit


def _images(sigma: Automorphism, count: int, form: Polynomial, degree: int) -> list[Polynomial]:
    """Return the first `count` images under σ of a form of this degree, beginning with itself.

    A form is a polynomial with a root at infinity for each degree that it lacks.
    """
    images, move = [form], sigma.substitution(1)
    while len(images) < count:
        images.append(move(images[-1], degree))
    return images


def _shared_form(forms: Sequence[Polynomial], degree: int) -> tuple[Polynomial, int]:
    """Return the lcm of what the first form shares with each of the others, and its degree."""
    first, *others = forms
    finite = reduce(_lcm, map(first.gcd, others), first**0)
    at_infinity = max((degree - max(first.degree, f.degree) for f in others), default=0)
    return finite, finite.degree + at_infinity


def _lcm(left: Polynomial, right: Polynomial) -> Polynomial:
    return _monic(left * (right // left.gcd(right)))


def _monic(f: Polynomial) -> Polynomial:
    return f.scale(f.base.inverse(f.leading_coefficient))
