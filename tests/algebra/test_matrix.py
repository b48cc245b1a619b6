import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InvalidInput, Matrix
from tests.support import elements, field_of


def matrices(field, height, width):
    row = st.lists(elements(field, 1), min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height).map(lambda rows: Matrix(field, rows))


def textbook_rref(matrix):
    rows, rank = list(matrix), 0
    for j in range(matrix.shape[1]):
        pivot = next((i for i in range(rank, len(rows)) if rows[i][j]), None)
        if pivot is not None:
            top = rows.pop(pivot)
            top = top * top[j].inverse()
            rows = [row - top * row[j] for row in rows]
            rows.insert(rank, top)
            rank += 1
    return Matrix(matrix.field, rows), rank


@pytest.mark.parametrize("q", [2, 7, 9, 257])
@given(data=st.data())
def test_elimination(q, data):
    height, inner, width = (data.draw(st.integers(1, 4)) for _ in range(3))
    field = field_of(q)
    matrix = data.draw(matrices(field, height, inner)) @ data.draw(matrices(field, inner, width))
    assert (matrix.rref(), matrix.rank()) == textbook_rref(matrix)
    kernel = matrix.kernel()
    assert kernel.shape == (width - matrix.rank(), width)
    assert kernel.rref() == kernel
    assert all(any(row) and not any(matrix @ row) for row in kernel)
    vector = data.draw(matrices(field, 1, width))[0]
    sums = [sum(f * g for f, g in zip(row, vector, strict=True)) for row in matrix]
    assert matrix @ vector == sums
    if len(kernel):
        with pytest.raises(InvalidInput, match="exactly one"):
            matrix.solve(sums)
    else:
        assert matrix.solve(sums) == vector


def test_shapes_are_checked():
    with pytest.raises(InvalidInput, match="2 entries"):
        Matrix(field_of(5), [[1, 2], [3]])
    with pytest.raises(InvalidInput, match="2 entries"):
        Matrix(field_of(5), [[1, 2]]) @ [1]
