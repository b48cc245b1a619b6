import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import Automorphism, OreRing
from tests.support import elements, field_of, operators

# A scaling, an affine map, a shift, and maps that move infinity and fix two, one or no scalars.
TWISTS = [
    Automorphism(field_of(q), sigma)
    for q, sigma in [
        (16, "a^3*z"),
        (7, "2*z+1"),
        (5, "z+2"),
        (8, "(z+a)/z"),
        (3, "z/(z+1)"),
        (3, "(z+2)/(z+1)"),
        (257, "1/z"),
        (1024, "1/(z+1)"),
    ]
]
every_twist = pytest.mark.parametrize("sigma", TWISTS, ids=repr)


@every_twist
@given(data=st.data())
def test_sigma_is_substitution(sigma, data):
    field = sigma.field
    f = data.draw(elements(field, 3)) * field.z ** data.draw(st.sampled_from([0, 30, -70]))

    def at_sigma(polynomial):
        terms = enumerate(polynomial.coefficients)
        return sum((field.polynomial([c]) * sigma.image**i for i, c in terms if c), field.zero)

    assert sigma(f) == at_sigma(f.numerator) / at_sigma(f.denominator)
    assert sigma.apply_sigma(sigma(sigma(f)), -2) == f == sigma.iterates(f, sigma.order + 1)[-1]


@every_twist
def test_the_invariant_generates_the_fixed_field(sigma):
    assert sigma(sigma.invariant) == sigma.invariant
    assert sigma.invariant.degree == sigma.order


@every_twist
@given(data=st.data())
def test_rank_and_relations_agree_with_the_wronskian(sigma, data):
    t = sigma.invariant
    values = data.draw(st.lists(elements(sigma.field, 2), min_size=1, max_size=3))
    values.append(values[0] * (t**2 + 1) / t + values[-1] / (t + 1))
    rank, relations = sigma.wronskian(values).rank(), sigma.relations(values)
    assert sigma.rank(values) == rank
    assert len(relations) == relations.rank() == len(values) - rank
    assert not any(relations @ values)
    assert all(sigma(b) == b for row in relations for b in row)


@every_twist
@given(data=st.data())
def test_normality_agrees_with_the_wronskian(sigma, data):
    alpha = data.draw(elements(sigma.field, 1) | elements(sigma.field, 2))
    images = sigma.iterates(alpha, sigma.order)
    assert sigma.is_cyclic(alpha) == (sigma.wronskian(images).rank() == sigma.order)


@every_twist
@given(data=st.data())
def test_the_ore_ring(sigma, data):
    ring = OreRing(sigma)
    f, g = data.draw(operators(ring)), data.draw(operators(ring).filter(bool))
    c = data.draw(elements(sigma.field, 2))
    assert ring.x * c == sigma(c) * ring.x
    assert (f * g)(c) == f(g(c))
    assert f // g * g + f % g == f
    quotient, rest = f.left_divmod(g)
    assert g * quotient + rest == f
    assert rest.degree < g.degree
    assert f.evaluate(c) == f % (ring.x - c)
