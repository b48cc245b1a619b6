"""The Wronskian under d/dz of polynomial points, as the fast decoder multiplies by it."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.scalars import ScalarMatrix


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
        self._by_point = ScalarMatrix.of_coefficients(points)
        self._by_power = self._by_point.transposed()
        falling = [Polynomial(base, [1] * terms)]  # entry e of row i is e(e-1)...(e-i+1)
        while len(falling) < count:
            i = len(falling)
            falling.append(falling[-1].shift(1 - i).derivative().shift(i))
        self._falling = ScalarMatrix.of_coefficients(falling)
        self._falling_by_power = self._falling.transposed()

    def syndromes(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        sums = [f.shift(e) for e, f in enumerate(self._by_power.times(word))]
        return [f.shift(-i) for i, f in enumerate(self._falling.times(sums))]

    def images(self, operator: Sequence[Polynomial]) -> list[Polynomial]:
        top = len(operator)
        raised = [f.shift(top - i) for i, f in enumerate(operator)]
        on_powers = enumerate(self._falling_by_power.times(raised))
        return self._by_point.times([f.shift(e - top) for e, f in on_powers])
