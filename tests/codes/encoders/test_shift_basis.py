"""The encoders' tables against plain multiplication in the Ore ring."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import random_message
from dcc_core.codes.encoders.graded_basis import GradedBasis, is_graded
from dcc_core.codes.encoders.poles import Poles
from dcc_core.codes.encoders.shift_basis import ShiftBasis
from tests.support import code_of, elements, examples, field_of, polynomials

CODES = [
    (7, 3, "1"),
    (7, 4, "3/z^2", "z^4"),
    (25, 3, "a*z^2", "z"),
    (4, 2, "1"),
    (7, 4, "z"),
    (7, 3, "z^3+1"),
    (5, 3, "(z^2+2)/z^3"),
    (5, 3, "z^2/(z+1)^5"),
    (5, 3, "z+1", "1/(z+1)^6 + 1/z"),
    (5, 1, "1/(z+1)"),
]


@pytest.mark.parametrize("parameters", CODES, ids=str)
@examples(15)
@given(data=st.data())
def test_products_and_quotients(parameters, data):
    code = code_of(*parameters)
    field, generator = code.field, code.generator
    # A message that shares factors with g's denominators makes symbols cancel.
    factors = st.sampled_from([1, 0, *(field(f.denominator) for f in generator.coefficients)])
    symbols = polynomials(field, 3).map(field) | elements(field, 1)
    message = [data.draw(symbols) * data.draw(factors) for _ in range(code.k)]
    codeword = (code.ring(message) * generator).padded(code.n)
    for kind in [ShiftBasis, GradedBasis][: 1 + is_graded(generator)]:
        basis = kind(generator, code.n)
        assert basis.encode(message) == codeword
        assert basis.message_of(codeword) == message
        assert basis.matrix == generator.shift_matrix(code.n)


def test_monomial_points_take_the_graded_way():
    assert [is_graded(code_of(*each).generator) for each in CODES[:5]] == [True] * 4 + [False]


@pytest.mark.parametrize("q", [2, 3, 9])
@given(data=st.data())
def test_poles_are_coprime_and_squarefree(q, data):
    field = field_of(q)
    f, g, h = (data.draw(polynomials(field, 4).filter(bool)) for _ in range(3))
    given_ones = [f * g**2, g * h**field.p, h]
    poles = Poles(field.base, given_ones)
    radical = poles.product([1] * len(poles.factors))
    assert radical.gcd(radical.derivative()).degree == 0
    for each in given_ones:
        assert poles.product(poles.orders(each)).scale(each.leading_coefficient) == each


@pytest.mark.parametrize("parameters", [(19, 3, "z^2+1"), (17, 2, "1/z"), (19, 4, "z")], ids=str)
def test_horners_rule_and_the_table_agree_with_the_ring(parameters):
    code = code_of(*parameters)
    message = list(random_message(code))
    message[3], message[0] = code.field.zero, message[0] / code.field("z + 3")
    codeword = (code.ring(message) * code.generator).padded(code.n)
    encoding, undoing = (ShiftBasis(code.generator, code.n) for _ in range(2))
    for _ in range(2):  # with 16 rows or more, only the second use builds the table
        assert encoding.encode(message) == codeword
        assert undoing.message_of(codeword) == message
