"""A code's minimal basic polynomial generator matrix, in Forney's sense."""

from collections.abc import Sequence
from functools import cached_property

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial, interleave
from dcc_core.algebra.word import Word
from dcc_core.convolutional.minimal import orthogonal_rows
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_BASIS_SIZE

# From this degree, and up to this length, one product by an inverse beats division term by term.
_LONG_CODEWORD, _FEW_NODES = 300, 32


class PolynomialBasis:
    """A row-reduced basis of the module of all polynomial codewords.

    Args:
        check_matrix: The n by n - k matrix whose left kernel is the code.
        of_points: Whether the code is Reed-Solomon, so that row j of the check matrix holds the
            point h_j and its images. That allows two shortcuts.
    """

    def __init__(self, check_matrix: Matrix, of_points: bool = False) -> None:
        self._check_matrix, self._field = check_matrix, check_matrix.field
        self._length, self._checks = check_matrix.shape
        self._of_points = of_points and self._checks > 0

    @cached_property
    def _full_points(self) -> list[Polynomial] | None:
        """The points with their common factor removed, if those have degree below n, or else None.

        They are then a basis of the polynomials of degree below n. So a codeword is a polynomial in
        a second variable with d - 1 given roots that move with z, and every Forney index is d - 1.
        """
        if not self._of_points:
            return None
        points = self._field.coprime_multiple([row[0] for row in self._check_matrix])
        return points if max(f.degree for f in points) < self._length else None

    @cached_property
    def row_degrees(self) -> tuple[int, ...]:
        """The degrees of the rows, which are the Forney indices, in rising order."""
        if self._full_points:
            return (self._checks,) * (self._length - self._checks)
        return tuple(max(f.degree for f in row) for row in self._rows)

    @cached_property
    def matrix(self) -> Matrix:
        """The basis as a k by n matrix."""
        return Matrix(self._field, self._rows, self._length)

    @cached_property
    def _is_monomial(self) -> bool:
        entries = (f for row in self._check_matrix for f in row if f)
        return all(f.numerator.is_monomial and f.denominator.is_monomial for f in entries)

    @cached_property
    def elimination_size(self) -> int:
        """About how many coefficients the elimination for `matrix` handles; 0 if none is needed."""
        if not self._checks or (self._full_points and self._is_monomial):
            return 0
        first = self._field.over_common_denominator([row[0] for row in self._check_matrix])[0]
        return self._length * self._checks * max(f.degree for f in first)

    @cached_property
    def _rows(self) -> list[list[Polynomial]]:
        if self._full_points and self._is_monomial:
            return self._windows([f.degree for f in self._full_points])
        if (size := self.elimination_size) > MAX_BASIS_SIZE:
            raise InvalidInput(
                f"the polynomial generator matrix of this code has about {size:,} coefficients, "
                f"past the limit of {MAX_BASIS_SIZE:,}"
            )
        return orthogonal_rows(self._check_matrix.transpose())

    def _windows(self, exponents: Sequence[int]) -> list[list[Polynomial]]:
        """Return the rows for points that are monomials with these exponents.

        Each row is a codeword of scalars on the d nodes of successive exponents, with the scalar
        of each node delayed by the amount that its exponent falls short of the greatest.
        """
        base, order = self._field.base, sorted(range(self._length), key=exponents.__getitem__)
        at_one = ([f.numerator.leading_coefficient for f in self._check_matrix[j]] for j in order)
        rows = {}
        for scalars in popov.shortest_relations([Polynomial(base, row) for row in at_one]):
            support = [e for e, c in enumerate(scalars) if c]
            row = rows[order[support[0]]] = [self._field.zero.numerator] * self._length
            for e in support:
                row[order[e]] = Polynomial(base, [scalars[e]]).shift(support[-1] - e)
        return [rows[j] for j in sorted(rows)]

    @cached_property
    def _interleaved(self) -> list[Polynomial]:
        return [interleave(row) for row in self._rows]

    @cached_property
    def _right_inverse(self) -> Matrix:
        return Matrix(self._field, popov.right_inverse(self._rows)).transpose()

    def encode(self, message: Word) -> Word:
        """Return the message times the matrix."""
        return message @ self.matrix

    def message_of(self, codeword: Word) -> Word:
        """Return the message that the matrix sends to this codeword."""
        numerators, denominator = self._field.over_common_denominator(codeword)
        is_long = max([f.degree for f in numerators]) >= _LONG_CODEWORD
        if is_long and denominator.is_monomial and self._rows and self._length <= _FEW_NODES:
            return codeword @ self._right_inverse
        parts = popov.coordinates(interleave(numerators), self._interleaved, self._length)
        return Word(self._field, self._field.fractions(parts, denominator))
