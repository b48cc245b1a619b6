"""Packed vectors and matrices, against the field's arithmetic on one scalar at a time."""

from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import Polynomial
from dcc_core.algebra.scalars import ScalarMatrix, ScalarVector
from tests.support import ORDERS, examples, field_of

randoms = st.randoms(use_true_random=True)


def scalars(base, random, count):
    return [random.choice([0, 0, 1, random.randrange(base.q)]) for _ in range(count)]


def dot(base, left, right):
    return reduce(base.add, map(base.multiply, left, right), 0)


@pytest.mark.parametrize("q", ORDERS)
@examples(30)
@given(randoms)
def test_vectors_act_entry_by_entry(q, random):
    base, length = field_of(q).base, random.randrange(9)
    left, right, (c,) = (scalars(base, random, count) for count in (length, length, 1))
    u, v = ScalarVector(base, left), ScalarVector(base, right)
    assert list(u) == [u[i] for i in range(-length, 0)] == left
    assert u + v == ScalarVector(base, [*map(base.add, left, right)])
    assert u - v == u + -v == ScalarVector(base, [*map(base.subtract, left, right)])
    assert v.scale(c) == ScalarVector(base, [base.multiply(c, x) for x in right])
    assert u.add_scaled(v, c) == u + v.scale(c)
    assert u.dot(v) == dot(base, left, right)
    assert bool(u) == any(left)
    assert u.support == tuple(i for i, x in enumerate(left) if x)
    cut = slice(random.randint(-9, 9), random.randint(-9, 9), random.choice([1, 1, 2, -1]))
    assert u[cut] == ScalarVector(base, left[cut])
    assert u.polynomial() == Polynomial(base, left)
    assert ScalarVector.of_coefficients(u.polynomial(), 4) == ScalarVector(
        base, (left + [0] * 4)[:4]
    )


def test_lengths_are_checked():
    base = field_of(5).base
    with pytest.raises(ValueError, match="lengths 1 and 2"):
        ScalarVector(base, [1]) + ScalarVector(base, [1, 0])
    with pytest.raises(IndexError):
        ScalarVector(base, [1, 0])[2]


@pytest.mark.parametrize("q", ORDERS)
@examples(30)
@given(randoms)
def test_matrices_obey_linear_algebra(q, random):
    base, height = field_of(q).base, random.randint(1, 9)
    width = random.choice([height, random.randint(1, 9)])
    rows = [scalars(base, random, width) for _ in range(height)]
    matrix, weights = ScalarMatrix.of(base, rows), scalars(base, random, height)
    columns = list(zip(*rows, strict=True))
    assert [tuple(row) for row in matrix.transposed().rows] == columns
    combined = matrix.combine(ScalarVector(base, weights))
    assert combined == ScalarVector(base, [dot(base, weights, column) for column in columns])
    polynomials = [row.polynomial() for row in matrix.rows]
    assert ScalarMatrix.of(base, [weights]).times(polynomials) == [combined.polynomial()]

    relations = matrix.relations()
    assert not any(map(matrix.combine, relations.rows))
    assert relations.rank == len(relations.rows) == height - matrix.rank
    involved = sorted({i for row in relations.rows for i in row.support})
    assert matrix.dependent_rows() == (len(relations.rows), involved)

    pivots, echelon = matrix.reduced(random.sample(range(width), width))
    for row in matrix.rows:
        assert echelon.combine(ScalarVector(base, [row[j] for j in pivots])) == row
    if width == height:
        inverse = matrix.inverse()
        assert (inverse is None) == (matrix.rank < height)
        assert inverse is None or list(inverse.combine(combined)) == weights
