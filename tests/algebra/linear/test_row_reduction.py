"""The three ways to reduce a matrix must agree with each other, and with its planted answer."""

from random import Random

import pytest

from dcc_core import Matrix, Polynomial
from dcc_core.algebra.linear import bareiss
from dcc_core.algebra.linear.dixon import Lifting
from tests.support import field_of, random_polynomial

FIELDS = [2, 3, 11, 131, 257, 8, 1024, 25, 169]


def random_matrix(field, generator, height, width, degree):
    entries = (
        [random_polynomial(field, generator, degree) for _ in range(width)] for _ in range(height)
    )
    return Matrix(field, entries)


@pytest.mark.parametrize("q", FIELDS)
@pytest.mark.parametrize(("height", "degree"), [(3, 2), (3, 90), (5, 4)])
def test_lifting_finds_a_planted_echelon_form(q, height, degree, monkeypatch):
    field, generator = field_of(q), Random(q)
    a, b, c, d, e = (field(random_polynomial(field, generator, 9)) for _ in range(5))
    reduced = [[1, a / b, 0, 0, c / b], [0, 0, 1, 0, d / field.z**3], [0, 0, 0, 1, e]]
    # Unit triangular factors keep the rank at every point, even over GF(2).
    u, v, w = random_matrix(field, generator, 1, 3, degree)[0]
    mixer = Matrix(field, [[1, 0, 0], [u, 1, 0], [v, w, 1], [w, 0, u], [1, 1, v]][:height])
    matrix = mixer @ Matrix(field, reduced)
    expected = Matrix(field, reduced + [[0] * 5] * (height - 3))
    assert matrix.rref() == expected
    monkeypatch.setattr(bareiss, "_cost_of_minors", lambda *_: 1e6)
    if q > 8:
        monkeypatch.setattr(bareiss, "_by_minors", None)
    assert matrix.rref() == expected


def test_lifting_gives_up_when_every_point_is_unlucky():
    field = field_of(3)
    nearly_one, one = field("z^3 - z + 1").numerator.data, field.one.numerator.data
    assert Lifting(field.base, [[nearly_one, one, one], [one, one, b""]], 20_000).solve() is None


@pytest.mark.parametrize("q", FIELDS)
def test_a_graded_system_is_solved_by_scalars(q, monkeypatch):
    field, generator = field_of(q), Random(q)
    scalars = [[1, q - 1, 1], [0, 1, 1], [0, 0, q - 1]]
    rows = [
        [field(Polynomial(field.base, [c])) * field.z ** (2 * i - 3 * j) for j, c in enumerate(row)]
        for i, row in enumerate(scalars)
    ]
    matrix, answer = Matrix(field, rows[::-1]), random_matrix(field, generator, 1, 3, 30)[0]
    monkeypatch.setattr(bareiss, "_by_minors", None)
    assert matrix.solve(matrix @ answer) == answer
    assert matrix.solve([0, 0, 0]) == [0, 0, 0]


@pytest.mark.parametrize("q", FIELDS)
def test_fractions_in_a_batch_are_in_lowest_terms(q):
    field, generator = field_of(q), Random(q)
    a, b, c, d = (random_polynomial(field, generator, 9) for _ in range(4))
    bottom, tops = a * a * b * c, [d, a * d, a * a * a * c, a * a * b * c * d, d - d, b.shift(2)]
    assert field.fractions(tops, bottom) == [field(f) / field(bottom) for f in tops]


@pytest.mark.parametrize("q", [11, 16])
def test_rows_and_columns_that_vanish_at_every_point(q, monkeypatch):
    field, generator = field_of(q), Random(q)
    matrix, everywhere = random_matrix(field, generator, 3, 4, 3), field.z**q - field.z
    rows = (
        [f * everywhere ** (i + j % 2) for j, f in enumerate(row)] for i, row in enumerate(matrix)
    )
    scaled = Matrix(field, rows)
    monkeypatch.setattr(bareiss, "_LIFT_FROM", 1e9)
    expected = scaled.rref()
    monkeypatch.undo()
    monkeypatch.setattr(bareiss, "_cost_of_minors", lambda *_: 1e6)
    monkeypatch.setattr(bareiss, "_by_minors", None)
    assert scaled.rref() == expected
