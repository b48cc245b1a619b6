from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import factorint
from sympy.polys.domains import ZZ
from sympy.polys.galoistools import gf_irreducible_p, gf_mul, gf_rem

from dcc_core import FiniteField, InvalidInput
from tests.support import ORDERS, vectors


def test_every_default_modulus_is_sagemaths_and_primitive():
    conway = vectors("conway")
    assert len(conway) == 93
    for q, text in conway.items():
        base = FiniteField(int(q))
        assert base == FiniteField(int(q), text)
        assert all(base.power(base.p, (base.q - 1) // f) != 1 for f in factorint(base.q - 1))


@pytest.mark.parametrize("q", ORDERS)
@given(data=st.data())
def test_field_laws(q, data):
    base = FiniteField(q)
    x, y, z = (data.draw(st.integers(0, q - 1)) for _ in range(3))
    add, multiply = base.add, base.multiply
    assert multiply(x, add(y, z)) == add(multiply(x, y), multiply(x, z))
    assert multiply(x, multiply(y, z)) == multiply(multiply(x, y), z)
    assert add(base.subtract(x, y), y) == x
    assert base.power(x, q) == x
    assert not x or multiply(x, base.inverse(x)) == 1


@pytest.mark.parametrize("q", [4, 9, 243, 256, 512, 251**2, 65536])
@given(data=st.data())
def test_products_agree_with_sympy(q, data):
    base = FiniteField(q)
    x, y = (data.draw(st.integers(0, q - 1)) for _ in range(2))
    unreduced = gf_mul(list(base.digits(x)[::-1]), list(base.digits(y)[::-1]), base.p, ZZ)
    expected = gf_rem(unreduced, list(base.modulus[::-1]), base.p, ZZ)
    assert base.multiply(x, y) == base.from_digits(expected[::-1])


@pytest.mark.parametrize(("p", "m"), [(2, 6), (3, 4), (5, 2)])
def test_exactly_the_irreducible_moduli_are_accepted(p, m):
    for lower in product(range(p), repeat=m):
        modulus = [*lower, 1]
        if gf_irreducible_p(modulus[::-1], p, ZZ):
            assert FiniteField(p**m, modulus).modulus == tuple(modulus)
        else:
            with pytest.raises(InvalidInput, match="irreducible"):
                FiniteField(p**m, modulus)


@pytest.mark.parametrize(
    ("q", "modulus", "cause"),
    [
        (6, None, "power of a prime"),
        (1, None, "from 2"),
        (263, None, "limit"),
        (2**17, None, "limit"),
        (10**5000, None, "limit"),
        (11.0, None, "whole number"),
        (True, None, "whole number"),
        (11, "a + 1", "prime"),
        (9, "a^3 + 2*a + 1", "degree 2"),
        (9, 5.5, "an integer or a list"),
    ],
    ids=range(10),
)
def test_refusals_name_the_cause(q, modulus, cause):
    with pytest.raises(InvalidInput, match=cause):
        FiniteField(q, modulus)
