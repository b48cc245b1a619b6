"""Matrices over GF(q)(z)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from types import GeneratorType
from typing import Any, overload

from dcc_core.algebra.linear.bareiss import Echelon, LinearMap, row_reduce, triangulate
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.typeset import Typeset
from dcc_core.algebra.word import Word, read_symbol, require_field
from dcc_core.errors import InvalidInput
from dcc_core.notation.foreign.lists import shape_of
from dcc_core.notation.foreign.matrices import read_rows, require_one_delay
from dcc_core.notation.notes import notes_to
from dcc_core.notation.roles import MATRIX
from dcc_core.notation.style import Style


class Matrix(Typeset):
    """An immutable matrix. `@` multiplies it by a matrix, or by a vector on either side.

    Args:
        field: The field of the entries.
        rows: A list of rows, text, or a matrix of SymPy, SageMath, NumPy, galois or komm. The
            entries may be written in z, or all in D.
        columns: The number of columns, which is needed only when there are no rows.

    Attributes:
        field: The field of the entries.
        rows: The rows, each a `Word`.
        shape: The numbers of rows and of columns.
        is_typed: Internal: whether the entries were read from a user's notation, not computed.

    Raises:
        InvalidInput: If an entry cannot be read, or the rows differ in length.

    Examples:
        >>> matrix = Matrix(RationalFunctionField(5), [["z", 1], [1, 0]])
        >>> matrix.solve(["z^2 + 1", "z"]), [0, 1] @ matrix
        ((z, 1), (1, 0))
        >>> Matrix(RationalFunctionField(2), "[1 + D^2, 1 + D + D^2]")
        [[z^2 + 1, z^2 + z + 1]]
    """

    def __init__(
        self,
        field: RationalFunctionField,
        rows: Iterable[Iterable[object]] | str,
        columns: int | None = None,
    ) -> None:
        self.field = field
        self.rows, self.is_typed = _read_words(field, rows)
        if columns is None:
            columns = len(self.rows[0]) if self.rows else (*shape_of(rows), 0, 0)[1]
        if any(len(row) != columns for row in self.rows):
            raise InvalidInput(f"every row of the matrix must have {columns} entries")
        self.shape = len(self.rows), columns

    @overload
    def __getitem__(self, index: int) -> Word: ...
    @overload
    def __getitem__(self, index: tuple[int, int]) -> RationalFunction: ...
    def __getitem__(self, index: int | tuple[int, int]) -> Word | RationalFunction:
        return self.rows[index[0]][index[1]] if isinstance(index, tuple) else self.rows[index]

    def __iter__(self) -> Iterator[Word]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def transpose(self) -> Matrix:
        """Return the matrix whose rows are the columns of this one."""
        return self._transposed

    @cached_property
    def _transposed(self) -> Matrix:
        columns = zip(*self.rows, strict=True) if self.rows else [()] * self.shape[1]
        return Matrix(self.field, columns, len(self))

    def submatrix(self, rows: Iterable[int], columns: Iterable[int]) -> Matrix:
        """Return the entries in the given rows and columns, in the order given."""
        kept = list(columns)
        return Matrix(self.field, ([self.rows[i][j] for j in kept] for i in rows), len(kept))

    @cached_property
    def _cleared(self) -> list[tuple[list[Polynomial], Polynomial]]:
        """Each row as its numerators and their denominator.

        A matrix with few distinct entries, such as a Hankel matrix, has one for all its rows.
        """
        if len({id(f) for row in self.rows for f in row}) <= sum(self.shape):
            rows, denominator = self.over_common_denominator
            return [(row, denominator) for row in rows]
        return [self.field.over_common_denominator(row) for row in self.rows]

    @cached_property
    def over_common_denominator(self) -> tuple[list[list[Polynomial]], Polynomial]:
        """Internal: the numerators over the least common denominator, and that denominator."""
        distinct = {id(f): f for row in self.rows for f in row}
        numerators, denominator = self.field.over_common_denominator([*distinct.values()])
        by_entry = dict(zip(distinct, numerators, strict=True))
        return [[by_entry[id(f)] for f in row] for row in self.rows], denominator

    @cached_property
    def _action(self) -> LinearMap:
        return LinearMap(self.field.base, [row for row, _ in self._cleared])

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Sequence[object]) -> Word: ...
    def __matmul__(self, other: Matrix | Sequence[object]) -> Matrix | Word:
        if len(other) != self.shape[1]:
            raise InvalidInput(f"the product needs {self.shape[1]} entries, not {len(other)}")
        if isinstance(other, Matrix):
            return Matrix(self.field, (row @ other for row in self.rows), other.shape[1])
        numerators, denominator = self.field.over_common_denominator(Word(self.field, other))
        sums = zip(self._action(numerators), self._cleared, strict=True)
        return Word(self.field, [self.field.fraction(f, row[1] * denominator) for f, row in sums])

    def __rmatmul__(self, vector: Sequence[object]) -> Word:
        return self.transpose() @ vector

    def rank(self) -> int:
        """Return the number of independent rows."""
        return len(triangulate([row for row, _ in self._cleared])[0])

    def echelon(self) -> Echelon:
        """Internal: return the pivots and the reduced rows as polynomials over one denominator."""
        return row_reduce(self.field.base, [row for row, _ in self._cleared])

    def rref(self) -> Matrix:
        """Return the reduced row echelon form."""
        (_, rows, denominator), (height, width) = self.echelon(), self.shape
        entries = self.field.fractions([f for row in rows for f in row], denominator)
        entries += [self.field.zero] * (height * width - len(entries))
        rows_of = (entries[i * width : (i + 1) * width] for i in range(height))
        return Matrix(self.field, rows_of, width)

    def rcef(self) -> Matrix:
        """Return the reduced column echelon form."""
        return self.transpose().rref().transpose()

    def kernel(self) -> Matrix:
        """Return a basis of the u with `self @ u` zero, as rows in reduced row echelon form."""
        # Reducing from the right leaves the leftmost columns free, and those are the pivots.
        height, width = self.shape
        mirrored = self.submatrix(range(height), reversed(range(width))).rref()
        solved = {width - 1 - row.support[0]: row[::-1] for row in mirrored if any(row)}
        zero, one = self.field.zero, self.field.one
        basis = (
            [-solved[j][free] if j in solved else one if j == free else zero for j in range(width)]
            for free in range(width)
            if free not in solved
        )
        return Matrix(self.field, basis, width)

    def solve(self, right_side: Sequence[object]) -> Word:
        """Return the vector u with `self @ u == right_side`.

        Raises:
            InvalidInput: If there is no such vector, or more than one.
        """
        height, width = self.shape
        if len(right_side) != height:
            raise InvalidInput(f"the right side needs {height} entries, not {len(right_side)}")
        # The right side's denominator is kept out of the matrix, whose entries may be far shorter.
        values, scale = self.field.over_common_denominator(Word(self.field, right_side))
        augmented = [[*row, f * d] for (row, d), f in zip(self._cleared, values, strict=True)]
        pivots, rows, determinant = row_reduce(self.field.base, augmented)
        if pivots != list(range(width)):
            raise InvalidInput("the linear system does not have exactly one solution")
        return Word(
            self.field, self.field.fractions([row[-1] for row in rows], determinant * scale)
        )

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            return (self.shape, self.rows) == (other.shape, other.rows)
        return self.rows == tuple(other) if isinstance(other, list | tuple) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.rows)

    def __reduce__(self) -> tuple[object, ...]:
        return Matrix, (self.field, self.rows, self.shape[1])

    def written(self, style: Style) -> str:
        """Internal: return the matrix in text or in LaTeX."""
        return style.matrix([row.each_written(style) for row in self.rows])


def _read_words(field: RationalFunctionField, value: Any) -> tuple[tuple[Word, ...], bool]:
    """Return the rows of any matrix that the constructor takes, and whether they were typed."""
    if isinstance(value, list | tuple | GeneratorType | zip):
        value = list(value)
        if all(map(_holds_elements, value)):
            return tuple([Word(field, row) for row in value]), False
    require_field(field)
    with notes_to():
        rows = read_rows(field, value)
        require_one_delay(entries := [entry for row in rows for entry in row])
        for i, row in enumerate(rows):
            for j, entry in enumerate(row):
                try:
                    row[j] = read_symbol(field, entry, MATRIX)
                except InvalidInput as error:
                    error.args = (f"row {i}, column {j} of the matrix: {error}",)
                    raise
    is_typed = isinstance(value, str) or (isinstance(value, Matrix) and value.is_typed)
    is_typed |= not {int, RationalFunction, Polynomial}.issuperset(map(type, entries))
    return tuple([Word(field, row) for row in rows]), is_typed


def _holds_elements(row: object) -> bool:
    """Return whether the row is the library's own, and so needs no reading."""
    if isinstance(row, list | tuple):
        return {RationalFunction, Polynomial}.issuperset(map(type, row))
    return isinstance(row, Word)
