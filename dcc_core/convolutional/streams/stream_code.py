"""What the decoders in time know of a code: its minimal generator and check matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from operator import mul
from typing import TypeVar, cast

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial, interleave
from dcc_core.convolutional.minimal import minimal_dual
from dcc_core.convolutional.streams.filters import Combinations

T = TypeVar("T")


class StreamCode:
    """A convolutional code, given by a minimal basic generator matrix.

    `find_distance` returns the least number of nodes on which a codeword is not zero. It may need
    a search, so it is called only for the decoder that uses it. A differential Reed-Solomon code
    also gives its `points`, multiplied by one function so that they are coprime polynomials.

    A syndrome is packed in order of time: its scalar t * checks + i is the coefficient of z^t in
    the product of the word by row i of `check_matrix`.
    """

    def __init__(
        self,
        generator_matrix: Matrix,
        find_distance: Callable[[], int],
        points: Sequence[Polynomial] = (),
    ) -> None:
        self.generator_matrix, self._find_distance = generator_matrix, find_distance
        self.points, self.point_valuations = points, tuple([f.valuation for f in points])
        self.field, self.base = generator_matrix.field, generator_matrix.field.base
        self.k, self.n = generator_matrix.shape
        self.checks = self.n - self.k
        self.punctured = lru_cache(8)(self._puncture)
        self._prepared: dict[object, object] = {}

    def prepared(self, build: Callable[[StreamCode], T]) -> T:
        """Return `build(self)`, which is computed once. A decoder keeps its tables this way."""
        if build not in self._prepared:
            self._prepared[build] = build(self)
        return cast(T, self._prepared[build])

    @cached_property
    def distance(self) -> int:
        """The minimum distance d, counted in nodes."""
        return self._find_distance() if self.k else self.n + 1

    @cached_property
    def has_monomial_points(self) -> bool:
        """Whether each point is c * z^a, which makes every diagonal a Reed-Solomon word."""
        return bool(self.points) and all(f.is_monomial for f in self.points)

    @cached_property
    def degree(self) -> int:
        """The number of scalars that the minimal encoder remembers."""
        return sum(map(_row_degree, _polynomial_rows(self.generator_matrix)))

    @cached_property
    def check_matrix(self) -> Matrix:
        """The minimal basic check matrix H, with a row for each check. H(0) has full rank."""
        return minimal_dual(self.generator_matrix)

    @cached_property
    def check_degrees(self) -> tuple[int, ...]:
        """For each check, the number of earlier ticks on which it depends."""
        return tuple(map(_row_degree, _polynomial_rows(self.check_matrix)))

    @cached_property
    def check_memory(self) -> int:
        """The greatest of the `check_degrees`."""
        return max(self.check_degrees, default=0)

    @cached_property
    def columns(self) -> list[bytes]:
        """For each node, the packed syndrome of a 1 on that node at time 0."""
        columns = _polynomial_rows(self.check_matrix.transpose())
        return [interleave(column).data if column else b"" for column in columns]

    @cached_property
    def syndrome_of(self) -> Callable[[Sequence[int]], bytes]:
        """The function that gives the packed syndrome of one block at time 0."""
        return Combinations(self.base, self.columns).of

    @cached_property
    def right_inverse(self) -> Matrix:
        """A polynomial matrix R of low degree for which `generator_matrix @ R` is the identity."""
        if not self.k:
            return Matrix(self.field, [[]] * self.n, 0)
        columns = popov.right_inverse(_polynomial_rows(self.generator_matrix))
        return Matrix(self.field, zip(*columns, strict=True), self.k)

    def delayed(self, delays: Sequence[int]) -> StreamCode:
        """Return the code in which each node comes so many ticks later."""
        factors = [self.field.z**delay for delay in delays]
        rows = [map(mul, row, factors) for row in self.generator_matrix]
        minimal = minimal_dual(minimal_dual(Matrix(self.field, rows, self.n)))
        return StreamCode(minimal, self._find_distance)

    def _puncture(self, nodes: tuple[int, ...]) -> StreamCode | None:
        """Return the code on these nodes alone, or None if they do not determine a codeword."""
        generator = self.generator_matrix.submatrix(range(self.k), nodes)
        if generator.rank() < self.k:
            return None
        missing = self.n - len(nodes)
        minimal = minimal_dual(minimal_dual(generator))
        code = StreamCode(minimal, lambda: max(1, self.distance - missing))
        if self.points:  # the points change, but they keep their delays against each other
            code.point_valuations = tuple([self.point_valuations[j] for j in nodes])
        return code


def _polynomial_rows(matrix: Matrix) -> list[list[Polynomial]]:
    return [[f.numerator for f in row] for row in matrix]


def _row_degree(row: Sequence[Polynomial]) -> int:
    return max(f.degree for f in row)
