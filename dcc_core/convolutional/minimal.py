"""Minimal basic generator matrices, which are never catastrophic: of a code, and of its dual."""

from collections.abc import Sequence

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial, interleave
from dcc_core.algebra.rational import RationalFunction
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_ENCODER_SIZE


def minimal_matrix(matrix: Matrix, most_bytes: int = MAX_ENCODER_SIZE) -> Matrix:
    """Return a minimal basic matrix with the same row space over GF(q)(z).

    No two of its rows have their last term at the same node, which the distance searches need.

    Raises:
        InvalidInput: If the coefficients of the matrix take more than `most_bytes`.
    """
    if not isinstance(matrix, Matrix):
        raise InvalidInput(
            f"matrix must be a Matrix, not {type(matrix).__name__}", parameter="matrix"
        )
    if not any(map(any, matrix)):
        return Matrix(matrix.field, [], matrix.shape[1])
    try:
        rows = popov.reduced_basis(polynomial_rows(matrix, most_bytes)[0])
    except InvalidInput as error:
        error.parameter = "matrix"
        raise
    columns = list(zip(*rows, strict=True))
    # A basis of the columns' module is a greatest left divisor, and the quotient by it is basic.
    divisor = popov.reduced_basis(columns)
    if any(f.degree > 0 for f in divisor[-1]):
        basis = [interleave(column) for column in divisor]
        quotient = [popov.coordinates(interleave(column), basis, len(rows)) for column in columns]
        rows = popov.reduced_basis(zip(*quotient, strict=True))
    return Matrix(matrix.field, rows)


def minimal_dual(matrix: Matrix) -> Matrix:
    """Return a minimal basic generator matrix of the words orthogonal to these independent rows."""
    return Matrix(matrix.field, orthogonal_rows(matrix), matrix.shape[1])


def orthogonal_rows(matrix: Matrix) -> list[list[Polynomial]]:
    """Return the rows of `minimal_dual` as polynomials. The size of the work is not limited."""
    field, (height, width) = matrix.field, matrix.shape
    if height == width:
        return []
    rows = [field.over_common_denominator(row)[0] for row in matrix]
    rows = rows or [[field.zero.numerator] * width]
    columns = [interleave(column) for column in zip(*rows, strict=True)]
    return popov.minimal_relations(columns, len(rows), width - height)


def polynomial_rows(
    matrix: Matrix, most_bytes: int = MAX_ENCODER_SIZE
) -> tuple[list[list[Polynomial]], list[Polynomial]]:
    """Return the rows with their denominators cleared, and the denominator of each row.

    Raises:
        InvalidInput: If the coefficients take more than `most_bytes`.
    """
    limit = most_bytes // matrix.field.base.packing.size
    _check_size(matrix.rows, limit)  # first as it is, since even clearing denominators can be slow
    cleared = [matrix.field.over_common_denominator(row) for row in matrix]
    rows = [row for row, _ in cleared]
    _check_size(rows, limit)
    return rows, [denominator for _, denominator in cleared]


def _check_size(rows: Sequence[Sequence[Polynomial | RationalFunction]], limit: int) -> None:
    size = sum(len(row) * (1 + max([f.degree for f in row])) for row in rows)
    if size > limit:
        raise InvalidInput(
            f"the matrix has {size:,} coefficients or more as a polynomial encoder, "
            f"past the limit of {limit:,} for this field"
        )
