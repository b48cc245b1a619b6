"""Vectors and matrices of scalars, which are the elements of GF(q).

They keep their entries packed, as polynomials do, so that an operation on a whole vector runs
inside `int` or `bytes`. Code outside the kernel uses these types and never sees the bytes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import overload

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.packed.gauss import eliminate, triangulate
from dcc_core.algebra.polynomial import Polynomial, interleave, packed


class ScalarVector:
    """An immutable vector over GF(q). Its entries are ints below q, which are not checked.

    >>> gf5 = FiniteField(5)
    >>> u, v = ScalarVector(gf5, [1, 2, 0]), ScalarVector(gf5, [4, 4, 0])
    >>> u + v, u.scale(3), u.dot(v), len(u), u.support
    ((0, 1, 0), (3, 1, 0), 2, 3, (0, 1))
    """

    __slots__ = ("_data", "_length", "base")
    base: FiniteField
    _data: bytes  # without the zeros at the end
    _length: int

    def __init__(self, base: FiniteField, scalars: Sequence[int]) -> None:
        self.base, self._data, self._length = base, base.packing.pack(scalars), len(scalars)

    @staticmethod
    def of_coefficients(polynomial: Polynomial, length: int) -> ScalarVector:
        """Return the coefficients of z^0, ..., z^(length - 1) in a polynomial."""
        packing = polynomial.base.packing
        data = packing.trim(polynomial.data[: length * packing.size])
        return packed_vector(polynomial.base, data, length)

    def polynomial(self) -> Polynomial:
        """Return the polynomial that has entry i as its coefficient of z^i."""
        return packed(self.base, self._data)

    @property
    def support(self) -> tuple[int, ...]:
        """The indices of the non-zero entries."""
        return tuple([i for i, c in enumerate(self.base.packing.unpack(self._data)) if c])

    def scale(self, scalar: int) -> ScalarVector:
        """Return the vector times a scalar."""
        return packed_vector(self.base, self.base.packing.scale(self._data, scalar), self._length)

    def add_scaled(self, other: ScalarVector, scalar: int) -> ScalarVector:
        """Return self + scalar * other in one step."""
        data = self.base.packing.add_scaled(self._data, self._operand(other), scalar, 0)
        return packed_vector(self.base, data, self._length)

    def dot(self, other: ScalarVector) -> int:
        """Return the sum of the products of corresponding entries."""
        return self.base.packing.inner(self._data, self._operand(other))

    def _operand(self, other: ScalarVector) -> bytes:
        if other._length != self._length:
            raise ValueError(f"the vectors have lengths {self._length} and {other._length}")
        return other._data

    def __add__(self, other: ScalarVector) -> ScalarVector:
        data = self.base.packing.add(self._data, self._operand(other))
        return packed_vector(self.base, data, self._length)

    def __sub__(self, other: ScalarVector) -> ScalarVector:
        data = self.base.packing.subtract(self._data, self._operand(other))
        return packed_vector(self.base, data, self._length)

    def __neg__(self) -> ScalarVector:
        return self.scale(self.base.p - 1)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> ScalarVector: ...

    def __getitem__(self, index: int | slice) -> int | ScalarVector:
        packing = self.base.packing
        if not isinstance(index, slice):
            return packing.coefficient(self._data, range(self._length)[index])
        kept = range(self._length)[index]
        if kept.step != 1:
            return ScalarVector(self.base, list(self)[index])
        data = self._data[kept.start * packing.size : kept.stop * packing.size]
        return packed_vector(self.base, packing.trim(data), len(kept))

    def __iter__(self) -> Iterator[int]:
        packing = self.base.packing
        return iter(packing.unpack(self._data.ljust(self._length * packing.size, b"\0")))

    def __len__(self) -> int:
        return self._length

    def __bool__(self) -> bool:
        """Return whether some entry is not zero."""
        return bool(self._data)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ScalarVector):
            return NotImplemented
        return (self._data, self._length, self.base) == (other._data, other._length, other.base)

    def __hash__(self) -> int:
        return hash(self._data)

    def __repr__(self) -> str:
        return repr(tuple(self))


def packed_vector(base: FiniteField, data: bytes, length: int) -> ScalarVector:
    """Wrap packed bytes that end in no zero coefficient. This is for the kernel's own use."""
    vector = object.__new__(ScalarVector)
    vector.base, vector._data, vector._length = base, data, length
    return vector


class ScalarMatrix:
    """An immutable matrix over GF(q), made from rows that all have length `width`.

    >>> matrix = ScalarMatrix.of(FiniteField(5), [[1, 2], [2, 4], [0, 1]])
    >>> matrix.rank, matrix.relations().rows, matrix.combine(matrix.transposed().rows[0])
    (2, ((3, 1, 0),), (0, 0))
    """

    def __init__(self, base: FiniteField, rows: Iterable[ScalarVector], width: int) -> None:
        self.base, self.rows, self.width = base, tuple(rows), width

    @staticmethod
    def of(base: FiniteField, rows: Sequence[Sequence[int]]) -> ScalarMatrix:
        """Return the matrix with these rows of scalars. A short row is padded with zeros."""
        width, pack = max(map(len, rows), default=0), base.packing.pack
        return ScalarMatrix(base, [packed_vector(base, pack(row), width) for row in rows], width)

    @staticmethod
    def of_coefficients(polynomials: Sequence[Polynomial]) -> ScalarMatrix:
        """Return the matrix in which row i holds the coefficients of polynomial i."""
        base, width = polynomials[0].base, max([f.degree for f in polynomials]) + 1
        return ScalarMatrix(base, [packed_vector(base, f.data, width) for f in polynomials], width)

    def _with_rows(self, rows: Iterable[bytes], width: int) -> ScalarMatrix:
        base, trim = self.base, self.base.packing.trim
        return ScalarMatrix(base, [packed_vector(base, trim(row), width) for row in rows], width)

    def transposed(self) -> ScalarMatrix:
        """Return the transpose."""
        height = len(self.rows)
        whole = interleave([row.polynomial() for row in self.rows]).data if height else b""
        step = height * self.base.packing.size
        return self._with_rows(
            [whole[j * step : (j + 1) * step] for j in range(self.width)], height
        )

    @cached_property
    def _combiner(self) -> Callable[[bytes], bytes]:
        return self.base.packing.combiner([row._data for row in self.rows])

    def combine(self, weights: ScalarVector) -> ScalarVector:
        """Return the sum of weights[i] * rows[i]. The first call prepares the later ones."""
        return packed_vector(self.base, self._combiner(weights._data), self.width)

    def times(self, column: Sequence[Polynomial]) -> list[Polynomial]:
        """Return the product by a column of polynomials. A short column is padded with zeros."""
        combine = self.base.packing.combiner([f.data for f in column])
        return [packed(self.base, combine(row._data)) for row in self.rows]

    def reduced(self, columns: Sequence[int] | None = None) -> tuple[list[int], ScalarMatrix]:
        """Return the pivot columns and the reduced row echelon form, with its zero rows.

        Pivots are sought in `columns`, in that order; by default, in all from left to right.
        """
        places = range(self.width) if columns is None else columns
        rows = [row._data for row in self.rows]
        pivots = eliminate(self.base.packing, rows, places)
        return [places[i] for i in pivots], self._with_rows(rows, self.width)

    def spanning_columns(self) -> list[int]:
        """Return the columns that are no combination of later columns. They span all columns."""
        packing = self.base.packing
        rows = triangulate(packing, [row._data for row in self.rows])
        return sorted([len(row) // packing.size - 1 for row in rows if row])

    @property
    def rank(self) -> int:
        """The dimension of the span of the rows."""
        return len(self.spanning_columns())

    def inverse(self) -> ScalarMatrix | None:
        """Return the inverse of a square matrix, or None if it is singular."""
        packing, size = self.base.packing, self.width
        rows = [
            row._data.ljust((size + i) * packing.size, b"\0") + packing.one
            for i, row in enumerate(self.rows)
        ]
        if len(eliminate(packing, rows, range(size))) < size:
            return None
        return self._with_rows([row[size * packing.size :] for row in rows], size)

    def relations(self) -> ScalarMatrix:
        """Return, as rows, a basis of the weights with which the rows sum to zero.

        There is one for each row that depends on earlier rows, and it ends with a 1 at that row.
        """
        packing, height = self.base.packing, len(self.rows)
        # Each row starts with a unit vector, which records the rows that it is made of.
        zeros, labelled = bytes(height * packing.size), []
        for i, row in enumerate(self.rows):
            label = zeros[: i * packing.size] + packing.one
            labelled.append(label + zeros[len(label) :] + row._data if row else label)
        rows = triangulate(packing, labelled, lowest=height)
        return self._with_rows([row for row in rows if len(row) <= len(zeros)], height)

    def kernel(self) -> ScalarMatrix:
        """Return, as rows, a basis of the vectors whose dot product with every row is zero."""
        return self.transposed().relations()

    def dependent_rows(self) -> tuple[int, list[int]]:
        """Return the dimension of `relations()`, and the rows that occur in some relation."""
        pivots, echelon = self.transposed().reduced()
        pairs = zip(pivots, echelon.rows, strict=False)
        independent = {i for i, row in pairs if row.polynomial().degree == i}
        height = len(self.rows)
        return height - len(pivots), [i for i in range(height) if i not in independent]
