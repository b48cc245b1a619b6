import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InvalidInput, Word
from tests.support import ORDERS, elements, examples, field_of, random_polynomial


@pytest.mark.parametrize("q", ORDERS)
@given(data=st.data())
def test_field_laws(q, data):
    field = field_of(q)
    f, g, h = (data.draw(elements(field)) for _ in range(3))
    assert f * (g + h) == f * g + h * f
    assert (f + g) + h == f + (g + h)
    assert (f - g) + g == f
    assert not g or f / g * g == f == f * g**-2 * g * g
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    for value in (f + g, f * g, f.derivative()):
        assert value.denominator.leading_coefficient == 1
        assert value.numerator.gcd(value.denominator).degree == 0
        assert field(str(value)) == value
        assert hash(field(str(value))) == hash(value)


@pytest.mark.parametrize("q", [2, 5, 9, 257])
@given(data=st.data())
def test_common_denominator_is_the_least(q, data):
    field = field_of(q)
    values = data.draw(st.lists(elements(field, 2), max_size=5))
    numerators, common = field.over_common_denominator(values)
    assert [field.fraction(f, common) for f in numerators] == values
    for numerator in numerators:
        common = common.gcd(numerator)
    assert common.degree == 0


def test_integers_mix_with_elements():
    field = field_of(11)
    assert 1 / field(2) == 6
    assert 3 - field.z == field("10*z + 3")
    assert {field(14): "found"}[3] == "found"


def test_elements_are_immutable_and_can_be_pickled():
    f = field_of(9)("a/(z + 1)")
    with pytest.raises(AttributeError):
        f.numerator = f.denominator
    assert pickle.loads(pickle.dumps(f)) * f == f**2


def test_refusals():
    field = field_of(11)
    with pytest.raises(InvalidInput, match="zero"):
        field.z / 11
    with pytest.raises(InvalidInput, match="limit"):
        field.z ** (10**12)
    with pytest.raises(InvalidInput, match="float"):
        field(0.5)
    with pytest.raises(InvalidInput, match=r"GF\(7\)"):
        field.z + field_of(7).z


def test_words_are_vectors_that_remember_erasures():
    field = field_of(5)
    word = Word(field, ["z", 0, 2], erasures=[1])
    assert (word + word).erasures == (1,)
    assert word[1:].erasures == (0,)
    assert word != list(word)
    assert field.z * Word(field, word) - [0, 1, 0] == Word(field, ["z^2", 4, "2*z"])
    with pytest.raises(InvalidInput, match="length"):
        word - [1]


@pytest.mark.parametrize("q", [2, 4, 3, 9, 7, 31])
@examples(20)
@given(st.randoms(use_true_random=True))
def test_the_quotient_rule_at_poles_of_high_order(q, random):
    """Only a pole whose order is a multiple of p can cancel, and it does so by chance."""
    field = field_of(q)
    bottom, p = random_polynomial(field, random, 1) ** 100, field.p
    for order in random.choices([1, p - 1, p, p + 1, 2 * p], k=3):
        bottom *= random_polynomial(field, random, 2) ** order
    top = random_polynomial(field, random, 2) ** random.choice([1, p]) + bottom.shift(1)
    slope = top.derivative() * bottom - top * bottom.derivative()
    assert field.fraction(top, bottom).derivative() == field.fraction(slope, bottom * bottom)
