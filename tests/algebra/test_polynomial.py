from functools import reduce
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InvalidInput, Polynomial
from dcc_core.algebra.evaluation.taylor import expansion
from dcc_core.algebra.linear.bareiss import LinearMap
from dcc_core.algebra.packed import binary_packing, euclid, kronecker
from dcc_core.algebra.polynomial import deinterleave, dot, interleave
from tests.support import ORDERS, field_of, polynomials, random_polynomial

every_field = pytest.mark.parametrize("q", ORDERS)


def schoolbook_product(f, g):
    base, product = f.base, [0] * (len(f.coefficients) + len(g.coefficients))
    for i, x in enumerate(f.coefficients):
        for j, y in enumerate(g.coefficients):
            product[i + j] = base.add(product[i + j], base.multiply(x, y))
    return Polynomial(base, product)


@every_field
@given(data=st.data())
def test_ring_laws(q, data):
    f, g, h = (data.draw(polynomials(field_of(q), 8)) for _ in range(3))
    assert f * g == schoolbook_product(f, g)
    assert f * (g + h) == dot([f, f], [g, h]) == LinearMap(f.base, [[g, h]])([f, f])[0]
    assert f - g + g == f
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    assert deinterleave(interleave([f, g, h]), 3) == [f, g, h]


@every_field
@pytest.mark.parametrize("terms", [1, 2, 3, 127, 128, 129, 327, 328, 1100])
def test_lanes_hold_the_largest_digits(q, terms):
    base = field_of(q).base
    square, full = base.multiply(q - 1, q - 1), Polynomial(base, [q - 1] * terms)
    counts = [*range(1, terms), *range(terms, 0, -1)]
    assert full * full == Polynomial(base, [base.multiply(square, c % base.p) for c in counts])


@every_field
@pytest.mark.parametrize(
    ("long", "short"), [(3, 0), (9, 5), (30, 4), (140, 1), (700, 9), (450, 200)]
)
def test_division(q, long, short):
    generator = Random(long)
    f, g = (random_polynomial(field_of(q), generator, degree) for degree in (long, short))
    for dividend, divisor in [(f, g), (f.shift(3), g.shift(2)), (f * g, g), (f.inflate(3), g)]:
        quotient, remainder = divmod(dividend, divisor)
        assert quotient * divisor + remainder == dividend
        assert remainder.degree < divisor.degree


@every_field
@pytest.mark.parametrize("halving", [False, True])
def test_gcd_finds_the_planted_factor(q, halving, monkeypatch):
    if halving:
        monkeypatch.setattr(euclid, "_HALF_GCD_FROM", 10)
        monkeypatch.setattr(euclid, "_HALF_GCD_BASE", 5)
    field, generator = field_of(q), Random(q)
    common = random_polynomial(field, generator, 17).shift(2)
    # Each step keeps the pair coprime.
    f, g = field.one.numerator, field.zero.numerator
    for _ in range(30):
        f, g = random_polynomial(field, generator, generator.choice([1, 1, 2, 9])) * f + g, f
    expected = common.scale(field.base.inverse(common.leading_coefficient))
    assert (f * common).gcd(g * common) == (g * common).gcd(f * common) == expected


@every_field
def test_long_derivative(q):
    field = field_of(q)
    f = random_polynomial(field, Random(q), 9 * field.p)
    terms = [field.base.multiply(c, i % field.p) for i, c in enumerate(f.coefficients)]
    assert f.derivative() == Polynomial(field.base, terms[1:])


@pytest.mark.parametrize("q", [2, 5, 9, 8])
def test_powers_are_repeated_products(q):
    f, product = random_polynomial(field_of(q), Random(q), 3), field_of(q).one.numerator
    for exponent in range(30):
        assert f**exponent == product
        product *= f


def test_refusals():
    z = field_of(5).z.numerator
    with pytest.raises(ZeroDivisionError):
        divmod(z, z - z)
    with pytest.raises(InvalidInput, match="mix"):
        z + field_of(7).z.numerator
    with pytest.raises(InvalidInput, match="from 0 to 8"):
        Polynomial(field_of(9).base, [9])


@pytest.mark.parametrize("q", [8, 256, 1024])
def test_long_binary_products_and_quotients(q, monkeypatch):
    monkeypatch.setattr(binary_packing, "_KARATSUBA_FROM", 4)
    f, g, h = (random_polynomial(field_of(q), Random(degree), degree) for degree in (150, 61, 40))
    assert f * g == schoolbook_product(f, g) == LinearMap(f.base, [[g]])([f])[0]
    assert divmod(f * g + h, g) == (f, h)


@every_field
def test_division_by_a_power_of_a_linear_factor(q):
    field, generator = field_of(q), Random(q)
    divisor = Polynomial(field.base, [q - 1, 1]) ** 5
    quotient, rest = (random_polynomial(field, generator, degree) for degree in (900, 4))
    assert divmod(quotient * divisor + rest, divisor) == (quotient, rest)


@every_field
@given(data=st.data())
def test_combinations_and_inner_products(q, data):
    field = field_of(q)
    base, packing = field.base, field.base.packing
    f, g, h, scalars = (data.draw(polynomials(field, degree)) for degree in (6, 6, 6, 2))
    terms = [u.scale(c) for u, c in zip((f, g, h), scalars.coefficients, strict=False)]
    combine = packing.combiner([f.data, g.data, h.data])
    assert combine(scalars.data) == sum(terms, field.zero.numerator).data
    products = map(base.multiply, f.coefficients, g.coefficients)
    assert packing.inner(f.data, g.data) == reduce(base.add, products, 0)


@every_field
@pytest.mark.parametrize("terms", [1, 16, 300, None])
def test_expansion_about_a_point(q, terms):
    field = field_of(q)
    f, moved = random_polynomial(field, Random(q), 320), field.zero.numerator
    for c in reversed(f.coefficients):
        moved = moved * Polynomial(field.base, [q - 1, 1]) + Polynomial(field.base, [c])
    expected = Polynomial(field.base, moved.coefficients[:terms])
    assert expansion(field.base, q - 1, terms)(f.data) == expected.data


def test_every_sum_and_product_of_digits_modulo_257():
    base = field_of(257).base
    digits, top = Polynomial(base, range(257)), Polynomial(base, [256] * 257)
    for c in range(257):
        assert top + digits.scale(c) == Polynomial(base, [(c * x - 1) % 257 for x in range(257)])
        assert base.packing.add_scaled(top.data, digits.data, c, 0) == (top + digits.scale(c)).data


@every_field
@pytest.mark.parametrize(("left", "right"), [(50, 61), (63, 50), (51, 51)])
def test_products_at_two_points(q, left, right, monkeypatch):
    monkeypatch.setattr(kronecker, "_TWO_POINTS_FROM", 0)
    monkeypatch.setattr(kronecker, "_TWO_POINTS_IN_A_MATRIX_FROM", 0)
    f, g = (random_polynomial(field_of(q), Random(q + n), n) for n in (left, right))
    product, zero = schoolbook_product(f, g), f - f
    assert f * g == product
    assert dot([f, f.shift(3), zero], [g.shift(2), g, g]) == product.shift(2) + product.shift(3)
    assert LinearMap(f.base, [[f.shift(1), f, f], [zero, -f, f]])([g, g.shift(2)]) == [
        product.shift(1) + product.shift(2),
        -product.shift(2),
    ]
