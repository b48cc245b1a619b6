"""The Wronskian under d/dz of polynomial points, as the fast decoder multiplies by it."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.linear.gauss import transposed
from dcc_core.algebra.polynomial import Polynomial, packed


def derivatives(points: Sequence[Polynomial], count: int) -> "Derivatives":
    short = count > 8 and max(f.degree for f in points) < 2 * len(points)
    return (ShortDerivatives if short else Derivatives)(points, count)


class Derivatives:
    def __init__(self, points: Sequence[Polynomial], count: int) -> None:
        self.count, self._base, self._points = count, points[0].base, points
        self._columns = [[point] for point in points]

    def column(self, position: int) -> list[Polynomial]:
        """The point and its derivatives, `count` in all."""
        column = list(self._columns[position])  # a copy, since threads may share a code
        while len(column) < self.count:
            column.append(column[-1].derivative())
        self._columns[position] = column
        return column

    @cached_property
    def _maps(self) -> tuple[LinearMap, LinearMap]:
        columns = [self.column(j) for j in range(len(self._points))]
        return LinearMap(self._base, list(zip(*columns, strict=True))), LinearMap(
            self._base, columns
        )

    def syndromes(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        return self._maps[0](word)

    def images(self, operator: Sequence[Polynomial]) -> list[Polynomial]:
        """Its value at each point."""
        return self._maps[1](operator)


class ShortDerivatives(Derivatives):
    """Points of low degree are scalar sums of a few z^e, whose derivatives are monomials.

    So each product is two matrices of scalars, with a shift between them.
    """

    def __init__(self, points: Sequence[Polynomial], count: int) -> None:
        super().__init__(points, count)
        base, terms = self._base, max(f.degree for f in points) + 1
        self._by_power = transposed(points, terms)
        falling = [Polynomial(base, [1] * terms)]  # entry e of row i is e(e-1)...(e-i+1)
        while len(falling) < count:
            i = len(falling)
            falling.append(falling[-1].shift(1 - i).derivative().shift(i))
        self._falling, self._falling_by_power = falling, transposed(falling, terms)

    def syndromes(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        sums = [f.shift(e) for e, f in enumerate(self._times(self._by_power, word))]
        return [f.shift(-i) for i, f in enumerate(self._times(self._falling, sums))]

    def images(self, operator: Sequence[Polynomial]) -> list[Polynomial]:
        top = len(operator)
        raised = [f.shift(top - i) for i, f in enumerate(operator)]
        on_powers = enumerate(self._times(self._falling_by_power, raised))
        return self._times(self._points, [f.shift(e - top) for e, f in on_powers])

    def _times(self, rows: Sequence[Polynomial], vector: Sequence[Polynomial]) -> list[Polynomial]:
        """By a matrix of scalars, each of whose rows is held as a polynomial."""
        combine = self._base.packing.combiner([f.data for f in vector])
        return [packed(self._base, combine(row.data)) for row in rows]
