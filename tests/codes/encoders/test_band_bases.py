"""Both ways to multiply by a skew code's generator, against the product in the Ore ring."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.codes.encoders.band_basis import BandBasis
from dcc_core.codes.encoders.product_tree_basis import ProductTreeBasis, tree_pays
from tests.support import elements, examples, polynomials, skew_of

# q, d, σ, α and n. The poles are shared, repeated, at infinity, or a row's own.
CODES = [
    (8, 5, None, None, 9),
    (8, 2, None, None, 9),
    (8, 3, "(z+a)/z", "z", 7),
    (7, 4, "3*z", None, 6),
    (7, 3, "z+1", "z^6", 7),
    (7, 4, "z+1", "1/(z^2+1)", 7),
    (7, 7, "z+1", None, 7),
    (11, 5, None, None, 12),
    (11, 4, None, "(z^2+3)/(z+2)", 12),
    (9, 6, None, None, 10),
    (16, 5, None, None, 17),
]


@pytest.mark.parametrize("parameters", CODES, ids=str)
@examples(20)
@given(data=st.data())
def test_products_and_quotients(parameters, data):
    *arguments, n = parameters
    code = skew_of(*arguments, n=n)
    field, generator, rows = code.field, code.generator, code.generator.shift_matrix(n)
    symbols = polynomials(field, 2).map(field)
    if data.draw(st.booleans()):
        symbols |= elements(field, 1)
    # A symbol that shares factors with its row's denominators makes the codeword cancel.
    message = [
        data.draw(symbols) * data.draw(st.sampled_from([1, *(field(f.denominator) for f in row)]))
        for row in rows
    ]
    codeword = (code.ring(message) * generator).padded(n)
    for basis in BandBasis(generator, n), ProductTreeBasis(generator, code.twist, n):
        assert basis.encode(message) == codeword
        assert basis.message_of(codeword) == message
        assert basis.matrix == rows


def test_only_a_large_code_with_long_denominators_takes_the_tree():
    codes = [skew_of(16, 5, n=17), skew_of(256, 33, n=255), skew_of(127, 30, n=128)]
    assert [tree_pays(c.generator, c.twist, c.n) for c in codes] == [False, False, True]
