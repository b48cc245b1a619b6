"""Multiplying and dividing by the generator g of a differential code, with no long gcd.

Row i of the generator matrix is x^i * g, and each row follows from the one above by a derivative.
A derivative deepens the poles and adds no new ones, so a denominator is kept as its exponents.
"""

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache, partial
from operator import sub
from typing import NamedTuple

from dcc_core.algebra.linear.back_substitution import BackSubstitution
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.poles import Orders, Poles, without_common_factors

# A table of k rows costs about as much as k/16 uses of Horner's rule, which it then replaces.
_ROWS_PER_USE = 16


class _Entry(NamedTuple):
    """A numerator, and the exponents of its denominator. The two may still share a factor."""

    top: Polynomial
    orders: Orders


class _Column:
    """One column of the generator matrix, and the common denominator of its entries.

    The last row alone has the deepest poles. So a sum of multiples of the entries can cancel only
    at a factor of the last multiplier, or at one of the rare factors of `exceptions`.
    """

    def __init__(self, poles: Poles, entries: Sequence[_Entry]) -> None:
        self._poles, self._entries = poles, entries
        by_pole = list(zip(*(entry.orders for entry in entries), strict=True))
        self._orders = orders = [max(each) for each in by_pole]
        shared = [int(0 < max(each) in each[:-1]) for each in by_pole]
        own = [int(order > 0) - tie for order, tie in zip(orders, shared, strict=True)]
        self.denominator = poles.product(orders)
        self.exceptions = poles.product(shared) * entries[-1].top.gcd(poles.product(own))

    @cached_property
    def numerators(self) -> list[Polynomial]:
        """The entries times the common denominator. For a long code these are long products."""
        product, orders = self._poles.product, self._orders
        return [f * product(map(sub, orders, each)) if f else f for f, each in self._entries]

    def total(self, factors: Sequence[Polynomial], start: int = 0) -> Polynomial:
        """Return the sum of factors[i] * numerators[start + i], without forming the numerators.

        This is Horner's rule: the sum so far is multiplied by the little that its denominator
        lacks of the next one.
        """
        product, total = self._poles.product, self.denominator.scale(0)
        reached = (0,) * len(self._orders)
        for factor, (top, orders) in zip(factors, self._entries[start:], strict=False):
            if factor and top:
                both = tuple(map(max, reached, orders))
                factor *= product(map(sub, both, orders))
                total, reached = total * product(map(sub, both, reached)) + top * factor, both
        return total * product(map(sub, self._orders, reached))


class _Columns:
    """The columns of the first rows. They are put in a table once they are used often enough."""

    def __init__(self, columns: list[_Column], degree: int, count: int) -> None:
        self.columns, self._last = columns, columns[degree : degree + count]
        self._uses_left = count // _ROWS_PER_USE

    def _is_tabulated(self) -> bool:
        """Count one use, and return whether it is to go through the table."""
        self._uses_left -= 1
        return self._uses_left < 0

    def totals(self, message: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the numerator of each symbol of the codeword, over its column's denominator."""
        if self._is_tabulated():
            return self._table(message)
        return [column.total(message) for column in self.columns]

    def solver(self) -> BackSubstitution:
        """Return what reads a message from the last symbols of its codeword."""
        if self._is_tabulated():
            return self._tabulated_solver
        columns = enumerate(self._last, 1)
        return BackSubstitution((partial(c.total, start=i), c.denominator) for i, c in columns)

    @cached_property
    def _table(self) -> LinearMap:
        return LinearMap(self.columns[0].denominator.base, [c.numerators for c in self.columns])

    @cached_property
    def _tabulated_solver(self) -> BackSubstitution:
        columns = enumerate(self._last, 1)
        return BackSubstitution((c.numerators[i:], c.denominator) for i, c in columns)


class ShiftBasis:
    """The rows g, x*g, x^2*g, and so on. They have no poles but those of g and δ(z)."""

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
        self._rule, self._columns = cache(self._make_rule), lru_cache(4)(self._make_columns)

    def _first_rows(self, count: int) -> list[list[_Entry]]:
        rows = list(self._rows)  # a copy, since threads may share a code
        while len(rows) < count:
            rows.append([*map(self._next_entry, rows[-1], [self._zero, *rows[-1]]), rows[-1][-1]])
        self._rows = rows
        return [row + [self._zero] * (self._length - len(row)) for row in rows[:count]]

    def _next_entry(self, above: _Entry, before: _Entry) -> _Entry:
        """Return δ(above) + before, which is the entry below `above` in the next row."""
        if above.top.degree < 1 and not any(above.orders):
            return before
        orders, factors = self._rule(above.orders, before.orders)
        top = dot((above.top.derivative(), above.top, before.top), factors)
        return _Entry(top, orders) if top else self._zero

    def _make_rule(self, above: Orders, before: Orders) -> tuple[Orders, list[Polynomial]]:
        """Return the exponents of δ(f/D) + h/E, and what multiplies f', f and h in its numerator.

        `above` and `before` are the exponents of D and E.
        """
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

    def _make_columns(self, count: int) -> _Columns:
        """Return the columns for messages that are zero after their first `count` symbols."""
        by_column = zip(*self._first_rows(count), strict=True)
        return _Columns([_Column(self._poles, each) for each in by_column], self._degree, count)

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
        """Return top/bottom, given that every prime that the two share divides `suspects`."""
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
        columns, last = self._columns(count), numerators[count - 1].gcd(self._all_poles)
        symbols = [
            self._lowest(total, column.denominator, column.exceptions * last)
            for total, column in zip(
                columns.totals(numerators[:count]), columns.columns, strict=True
            )
        ]
        if denominator.degree:
            inverse = field.coprime_fraction(field.one.numerator, denominator)
            symbols = [f * inverse for f in symbols]
        return Word(field, symbols)

    def message_of(self, codeword: Word) -> Word:
        """Return the message m for which m * g is the codeword. The last k symbols fix it."""
        top = list(codeword[self._degree :])
        field, count = self._field, _used(top)
        columns = self._columns(count).columns[self._degree :] if count else []
        solved = self._columns(count).solver().tail(top[:count]) if count else []
        start, common = count - len(solved), field.one.numerator
        message, known = [*top[:start], *map(field, solved), *top[count:]], solved
        for i in reversed(range(start)):
            if known:
                later = columns[i].total(known, i + 1)
                message[i] = _minus(message[i], later, columns[i].denominator * common)
            numerator, denominator = message[i].numerator, message[i].denominator
            if denominator != common:
                growth = denominator // denominator.gcd(common)
                common, known = common * growth, [f * growth for f in known]
                numerator *= common // denominator
            known.insert(0, numerator)
        return Word(field, message)


def _used(symbols: Sequence[RationalFunction]) -> int:
    """Return the number of symbols, not counting the zeros at the end."""
    return next((i + 1 for i in reversed(range(len(symbols))) if symbols[i]), 0)


def _minus(f: RationalFunction, top: Polynomial, bottom: Polynomial) -> RationalFunction:
    """Return f - top/bottom."""
    shared = f.denominator.gcd(bottom)
    extra = f.denominator // shared
    return f.field.fraction(dot((f.numerator, top), (bottom // shared, -extra)), bottom * extra)
