"""Evaluation at a point is a ring homomorphism, which tests the tables and the embedding."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.algebra.evaluation.log_field import log_field_over
from tests.support import field_of, polynomials

FIELDS = [*map(field_of, [2, 3, 4, 8, 17, 25, 256, 257, 289, 343]), field_of(9, "a^2 + 1")]


@pytest.mark.parametrize("ring", FIELDS, ids=repr)
@given(data=st.data())
def test_values_add_and_multiply_as_the_polynomials_do(ring, data):
    field = log_field_over(ring.base)
    f, g = data.draw(polynomials(ring)), data.draw(polynomials(ring))
    point = data.draw(st.integers(1, field.period))
    x, y = field.value(f, point), field.value(g, point)

    def equal(one, other):
        return bool(one) == bool(other) and (one - other) % field.period == 0

    assert equal(field.value(f * g, point), x and y and x + y)
    assert equal(field.value(f + g, point), field.add_scaled([x], [y], 0)[0])


@pytest.mark.parametrize("ring", FIELDS, ids=repr)
def test_the_generator_reaches_every_element(ring):
    field = log_field_over(ring.base)
    powers = range(1, field.period + 1)
    successors = field.add_scaled([field.period] * field.period, powers, 0)
    assert len({x and x % field.period + 1 for x in successors}) == field.period
    assert len(set(field.scalars)) == ring.q
