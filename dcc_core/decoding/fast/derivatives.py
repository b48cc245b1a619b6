"""The check matrix of polynomial points under the derivation d/dz, for the folded decoder."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.linear.bareiss import LinearMap, row_reduce
from dcc_core.algebra.polynomial import Polynomial, dot
from dcc_core.algebra.scalars import ScalarMatrix

_FEW_SYMBOLS = 4


def derivatives(points: Sequence[Polynomial], count: int) -> "Derivatives":
    """Return the check matrix with `count` rows, in the form that suits the points' degrees."""
    short = count > 8 and max(f.degree for f in points) < 2 * len(points)
    return (ShortDerivatives if short else Derivatives)(points, count)


class Derivatives:
    """The matrix whose entry (i, j) is the i-th derivative of point j, for i < count."""

    def __init__(self, points: Sequence[Polynomial], count: int) -> None:
        self.count, self._base, self._points = count, points[0].base, points
        self.denominator = Polynomial(self._base, [1])
        self._columns = [[point] for point in points]

    def column(self, position: int) -> list[Polynomial]:
        """Return the point at this position and its derivatives, `count` in all."""
        column = list(self._columns[position])  # a copy, since threads may share a code
        while len(column) < self.count:
            column.append(column[-1].derivative())
        self._columns[position] = column
        return column

    @cached_property
    def _maps(self) -> tuple[LinearMap, LinearMap]:
        columns = [self.column(j) for j in range(len(self._points))]
        rows = list(zip(*columns, strict=True))
        return LinearMap(self._base, rows), LinearMap(self._base, columns)

    def check_values(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the matrix times a word of polynomials."""
        return self._maps[0](word)

    def images(self, operator: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the value at each point of the operator with these coefficients."""
        return self._maps[1](operator)

    def annihilator_shifts(self, positions: Sequence[int]) -> list[list[Polynomial]]:
        """Return the coefficients of Λ, x*Λ, ... below degree `count`, where Λ kills these points.

        Λ is not made monic, so its coefficients are polynomials and no step needs a gcd.
        """
        if not 0 < len(positions) < self.count:
            return []
        system = [self.column(j)[: len(positions) + 1] for j in positions]
        _, solved, determinant = row_reduce(self._base, system)
        shifts, zero = [[*(-row[-1] for row in solved), determinant]], Polynomial(self._base)
        while len(shifts[-1]) < self.count:
            pairs = zip([*shifts[-1], zero], [zero, *shifts[-1]], strict=True)
            shifts.append([f.derivative() + lower for f, lower in pairs])
        return shifts


class ShortDerivatives(Derivatives):
    """The same matrix, for many points of low degree.

    Such points are combinations of a few powers z^e, whose derivatives are monomials. So each
    product is two products with matrices of scalars, with a shift between them.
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

    def check_values(self, word: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the matrix times a word. For a sparse word, its few columns are quicker."""
        support = [j for j, f in enumerate(word) if f]
        if 0 < len(support) <= _FEW_SYMBOLS:
            rows = zip(*map(self.column, support), strict=True)
            return [dot(row, [word[j] for j in support]) for row in rows]
        sums = [f.shift(e) for e, f in enumerate(self._by_power.times(word))]
        return [f.shift(-i) for i, f in enumerate(self._falling.times(sums))]

    def images(self, operator: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the value at each point of the operator with these coefficients."""
        top = len(operator)
        raised = [f.shift(top - i) for i, f in enumerate(operator)]
        on_powers = enumerate(self._falling_by_power.times(raised))
        return self._by_point.times([f.shift(e - top) for e, f in on_powers])
