"""The shortcuts must give just what the order basis gives, since links pin the encoder."""

import pytest

from dcc_core import InvalidInput
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from tests.support import code_of, skew_of

CODES = [
    *(code_of(7, d) for d in range(1, 8)),
    code_of(13, 5, n=9),
    code_of(25, 3, "a", "a/z"),
    code_of(11, 4, "1", "z^10"),
    code_of(11, 4, "3*z^2", "z"),
    code_of(7, 4, "3/z^2", "z^4"),
    code_of(13, 7, "z"),
    code_of(7, 4, "z^2+1", n=6),
    code_of(7, 3, "1", "1/(z^2+1)"),
    code_of(257, 4, n=7),
    code_of(4, 2),
    skew_of(8, 5),
    skew_of(7, 3, "z+1", "z^6"),
    skew_of(16, 4, "a*z", n=9, r=3),
    skew_of(5, 2, "2/z", "z"),
    skew_of(9, 5, "a*z", "1/(z^2+z+a)"),
]


@pytest.mark.parametrize("code", CODES, ids=repr)
def test_knowing_the_points_changes_nothing(code):
    quick, plain = (PolynomialBasis(code.check_matrix, known) for known in (True, False))
    assert (quick.row_degrees, quick.matrix) == (plain.row_degrees, plain.matrix)


def test_a_large_matrix_is_refused_with_its_size_but_has_its_indices():
    basis = PolynomialBasis(code_of(257, 33, "z").check_matrix, True)
    assert basis.row_degrees == (32,) * 225
    with pytest.raises(InvalidInput, match=r"about 2,105,344 coefficients"):
        basis.matrix  # noqa: B018
