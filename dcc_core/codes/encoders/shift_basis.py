"""Multiplying and dividing by a differential code's generator g, with no long gcd."""

from collections.abc import Sequence
from functools import cache, lru_cache
from operator import sub
from typing import NamedTuple

from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.poles import Orders, Poles, without_common_factors
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.back_substitution import BackSubstitution
from dcc_core.codes.encoders.graded_basis import GradedBasis, is_graded


def shifts_of(generator: OrePolynomial, length: int) -> "GradedBasis | ShiftBasis":
    return (GradedBasis if is_graded(generator) else ShiftBasis)(generator, length)


class _Entry(NamedTuple):
    """A numerator, and its denominator's exponents. A little may still cancel."""

    top: Polynomial
    orders: Orders


class _ShiftColumn(NamedTuple):
    """Numerators over one denominator.

    Each derivative deepens the poles, so the last row alone has the deepest. A sum of the rows can
    then cancel only at a factor of the last row's multiplier, or at one of the rare `exceptions`.
    """

    numerators: list[Polynomial]
    denominator: Polynomial
    exceptions: Polynomial


class ShiftBasis:
    """The rows g, x*g, x^2*g, ... They have no poles but those of g and δ(z)."""

    def __init__(self, generator: OrePolynomial, length: int) -> None:
        self._field = field = generator.ring.field
        self._length, self._degree = length, generator.degree
        self._image = image = generator.ring.twist.image
        denominators = [f.denominator for f in generator.coefficients]
        self._poles = poles = Poles(field.base, [*denominators, image.denominator])
        self._all_poles = poles.product([1] * len(poles.factors))
        self._image_orders = poles.orders(image.denominator)
        self._zero = _Entry(field.zero.numerator, (0,) * len(poles.factors))
        self._rows = [
            [_Entry(f.numerator, poles.orders(f.denominator)) for f in generator.coefficients]
        ]
        self._rule, self._table = cache(self._make_rule), lru_cache(4)(self._make_table)
        self._solver = lru_cache(4)(self._make_solver)

    def _first_rows(self, count: int) -> list[list[_Entry]]:
        rows = list(self._rows)  # a copy, since threads may share a code
        while len(rows) < count:
            rows.append([*map(self._next_entry, rows[-1], [self._zero, *rows[-1]]), rows[-1][-1]])
        self._rows = rows
        return [row + [self._zero] * (self._length - len(row)) for row in rows[:count]]

    def _next_entry(self, above: _Entry, before: _Entry) -> _Entry:
        """δ(above) + before."""
        if above.top.degree < 1 and not any(above.orders):
            return before
        orders, factors = self._rule(above.orders, before.orders)
        top = dot((above.top.derivative(), above.top, before.top), factors)
        return _Entry(top, orders) if top else self._zero

    def _make_rule(self, above: Orders, before: Orders) -> tuple[Orders, list[Polynomial]]:
        """The orders of δ(f/D) + h/E, and what multiplies f', f and h in its numerator."""
        poles, p, scale = self._poles, self._field.p, self._image.numerator
        growth = [1 if order % p else 0 for order in above]
        radical, slope = poles.product(growth), self._zero.top
        for i, order in enumerate(above):
            if growth[i]:
                others = poles.product([*growth[:i], 0, *growth[i + 1 :]])
                slope += (others * poles.factors[i].derivative()).scale(-order % p)
        for i, factor in enumerate(poles.factors):
            if growth[i] and not scale % factor:  # a zero of δ(z) undoes the growth
                growth[i], scale = 0, scale // factor
        derived = [*map(sum, zip(above, growth, self._image_orders, strict=True))]
        orders = tuple(map(max, derived, before))
        scale *= poles.product(map(sub, orders, derived))
        return orders, [scale * radical, scale * slope, poles.product(map(sub, orders, before))]

    def _make_table(self, count: int) -> tuple[list[_ShiftColumn], LinearMap]:
        """For messages whose last non-zero symbol is number `count`."""
        columns = [self._column(entries) for entries in zip(*self._first_rows(count), strict=True)]
        return columns, LinearMap(self._field.base, [column.numerators for column in columns])

    def _column(self, entries: Sequence[_Entry]) -> _ShiftColumn:
        product, last = self._poles.product, entries[-1]
        by_pole = list(zip(*(entry.orders for entry in entries), strict=True))
        orders = [max(each) for each in by_pole]
        shared = [int(0 < max(each) in each[:-1]) for each in by_pole]
        own = product([int(order > 0) - tie for order, tie in zip(orders, shared, strict=True)])
        numerators = [f * product(map(sub, orders, each)) if f else f for f, each in entries]
        return _ShiftColumn(numerators, product(orders), product(shared) * last.top.gcd(own))

    @property
    def matrix(self) -> Matrix:
        """The generator matrix, with the rows g, x*g, x^2*g, and so on."""
        field, product = self._field, self._poles.product
        rows = (
            [self._lowest(f, product(orders), self._all_poles) for f, orders in row]
            for row in self._first_rows(self._length - self._degree)
        )
        return Matrix(field, rows, self._length)

    def _lowest(
        self, top: Polynomial, bottom: Polynomial, suspects: Polynomial
    ) -> RationalFunction:
        field = self._field
        return (
            field.coprime_fraction(*without_common_factors(top, bottom, suspects))
            if top
            else field.zero
        )

    def encode(self, message: Sequence[RationalFunction]) -> Word:
        """Return message * g, where the message is read as an operator."""
        field, count = self._field, _used(message)
        if not count:
            return Word(field, [field.zero] * self._length)
        numerators, denominator = field.over_common_denominator(message)
        (columns, product), last = self._table(count), numerators[count - 1].gcd(self._all_poles)
        symbols = [
            self._lowest(total, column.denominator, column.exceptions * last)
            for total, column in zip(product(numerators[:count]), columns, strict=True)
        ]
        if denominator.degree:
            inverse = field.coprime_fraction(field.one.numerator, denominator)
            symbols = [f * inverse for f in symbols]
        return Word(field, symbols)

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        top = list(codeword[self._degree :])
        field, count = self._field, _used(top)
        columns = self._table(count)[0][self._degree :] if count else []
        solved = self._solver(count).tail(top[:count]) if count else []
        start, common = count - len(solved), field.one.numerator
        message, known = [*top[:start], *map(field, solved), *top[count:]], solved
        for i in reversed(range(start)):
            if known:
                others, bottom = columns[i].numerators[i + 1 :], columns[i].denominator
                message[i] = _minus(message[i], dot(known, others), bottom * common)
            numerator, denominator = message[i].numerator, message[i].denominator
            if denominator != common:
                growth = denominator // denominator.gcd(common)
                common, known = common * growth, [f * growth for f in known]
                numerator *= common // denominator
            known.insert(0, numerator)
        return Word(field, message)

    def _make_solver(self, count: int) -> BackSubstitution:
        columns = enumerate(self._table(count)[0][self._degree :][:count], 1)
        return BackSubstitution((each.numerators[i:], each.denominator) for i, each in columns)


def _used(symbols: Sequence[RationalFunction]) -> int:
    """How many there are without the zeros at the end."""
    return next((i + 1 for i in reversed(range(len(symbols))) if symbols[i]), 0)


def _minus(f: RationalFunction, top: Polynomial, bottom: Polynomial) -> RationalFunction:
    """f - top/bottom."""
    shared = f.denominator.gcd(bottom)
    extra = f.denominator // shared
    return f.field.fraction(dot((f.numerator, top), (bottom // shared, -extra)), bottom * extra)
