"""Derivations, the Ore ring and its quotient."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import Derivation, InvalidInput, OreQuotient
from tests.support import elements, examples, field_of, operators, ring_of

every_ring = pytest.mark.parametrize(
    "ring",
    [ring_of(*pair) for pair in [(2, "z^2"), (3, "1/(z+1)"), (5, "z"), (7, "1"), (9, "a*z+1")]],
    ids=repr,
)


@every_ring
@given(data=st.data())
def test_derivation_laws(ring, data):
    derive, p = ring.derivation, ring.field.p
    f, g = (data.draw(elements(ring.field, 2)) for _ in range(2))
    assert derive(f * g) == derive(f) * g + f * derive(g)
    assert derive.iterates(f, p + 1)[p] == derive.gamma * derive(f)
    assert derive(derive.gamma) == 0
    assert not f or derive.N(3, derive.L(f)) * f == derive(derive(derive(f)))


@every_ring
@given(data=st.data())
def test_rank_over_the_constants_is_the_wronskians(ring, data):
    derive, field = ring.derivation, ring.field
    values = data.draw(st.lists(elements(field, 3), min_size=1, max_size=3))
    values.append(values[0] * (field.z**field.p + 1) + values[-1] / field.z**field.p)
    relations = derive.relations(values)
    assert derive.rank(values) == derive.wronskian(values).rank()
    assert len(relations) == relations.rank() == len(values) - derive.rank(values)
    assert not any(relations @ values)
    assert not any(derive(b) for row in relations for b in row)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7])
@pytest.mark.parametrize("delta", ["1", "z", "z^2", "1/z", "z^3+z+1", "(z^2+z+1)/z^3", "z^7-z"])
def test_the_found_vector_is_cyclic(q, delta):
    derive = ring_of(q, delta).derivation
    p = derive.field.p
    assert derive.wronskian(derive.iterates(derive.cyclic_vector(), p)).rank() == p


@every_ring
@examples(25)
@given(data=st.data())
def test_ring_laws(ring, data):
    f, g, h = (data.draw(operators(ring)) for _ in range(3))
    c = data.draw(elements(ring.field, 2))
    assert ring.x * c == c * ring.x + ring.derivation(c)
    assert (f * g) * h == f * (g * h)
    assert f * (g + h) == f * g + f * h
    assert (f * g)(c) == f(g(c))
    assert f.evaluate(c) == f.right_divmod(ring.x - c)[1]
    assert not c or f.evaluate(ring.derivation.L(c)) * c == f(c)
    assert ring(str(f)) == f


@every_ring
@examples(25)
@given(data=st.data())
def test_division_on_both_sides(ring, data):
    f, g = data.draw(operators(ring, 4)), data.draw(operators(ring).filter(bool))
    quotient, remainder = f.right_divmod(g)
    assert (quotient * g + remainder, remainder.degree < g.degree) == (f, True)
    quotient, remainder = f.left_divmod(g)
    assert (g * quotient + remainder, remainder.degree < g.degree) == (f, True)


@every_ring
@examples(15)
@given(data=st.data())
def test_euclid(ring, data):
    f, g, common = (data.draw(operators(ring, degree).filter(bool)) for degree in (2, 2, 1))
    f, g = f * common, g * common
    (divisor, u, v), multiple = f.xgcrd(g), f.lclm(g)
    assert divisor == f.gcrd(g) == u * f + v * g
    assert divisor.leading_coefficient == multiple.leading_coefficient == 1
    for big, small in [(f, divisor), (g, divisor), (divisor, common), (multiple, f), (multiple, g)]:
        assert not big.right_divmod(small)[1]
    assert divisor.degree + multiple.degree == f.degree + g.degree


@every_ring
@examples(15)
@given(data=st.data())
def test_quotient(ring, data):
    words = OreQuotient(ring)
    f, g = (data.draw(operators(ring, 4)) for _ in range(2))
    assert words.modulus * f == f * words.modulus
    assert words(f) * words(g) == words(f * g)
    assert words(f) - g == words(f - g)
    assert words(f * g).representative == (f * g).right_divmod(words.modulus)[1]
    assert len(words(f).word) == ring.field.p


@every_ring
def test_the_modulus_is_the_annihilator_of_a_basis(ring):
    basis = [ring.field.z**j for j in range(ring.field.p)]
    assert ring.annihilator(basis) == OreQuotient(ring).modulus


def test_refusals():
    with pytest.raises(InvalidInput, match="zero"):
        Derivation(field_of(5), "5*z")
    with pytest.raises(InvalidInput, match="limit"):
        Derivation(field_of(257), "z^5000")
    with pytest.raises(InvalidInput, match="zero"):
        ring_of(5, "z").x.left_divmod(0)
    with pytest.raises(InvalidInput, match="expected an operator"):
        ring_of(5, "z").x * ring_of(5, "1").x


def test_the_division_signs_divide_on_the_right():
    ring = ring_of(7, "z")
    quotient, divisor, rest = ring("z*x + 1"), ring("x^2 + z"), ring("x/z")
    dividend = quotient * divisor + rest
    assert (
        divmod(dividend, divisor) == (dividend // divisor, dividend % divisor) == (quotient, rest)
    )
    z = ring.field.z
    assert (dividend * z) // z == dividend
    assert divmod(z, divisor) == (z // divisor, z % divisor) == (0, z)
    with pytest.raises(ZeroDivisionError):
        dividend % 0
    with pytest.raises(TypeError):
        dividend // 1.5
