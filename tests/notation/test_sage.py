"""The real objects of SageMath. These tests run where the extra `sage` is installed."""

import pytest

from dcc_core import InvalidInput, Matrix, RationalFunctionField
from tests.support import code_of, field_of

sage = pytest.importorskip("sage.all__sagemath_modules")
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::dcc_core.InputWarning")]


def variable(q, name="z"):
    return sage.PolynomialRing(sage.GF(q), name).gen()


@pytest.mark.parametrize("q", [2, 7, 9, 256, 65536, 251**2])
def test_scalars_polynomials_and_fractions(q):
    field, t = field_of(q), variable(q, "t")
    z, g = field.z, sage.GF(q).gen()
    a = field.a if field.base.m > 1 else field.one
    assert field(g**3 + 1) == a**3 + 1
    assert field(g * t**2 - 1) == a * z**2 - 1
    assert field((t + g) / (t**3 + t + 1)) == (z + a) / (z**3 + z + 1)
    assert field.polynomial([g, 0, g**2]) == a + a**2 * z**2


def test_other_kinds_of_element():
    field = field_of(7)
    z = field.z
    assert field(sage.Integer(9)) == field(sage.QQ(1) / 4) == field(sage.Mod(2, 7)) == 2
    assert field(sage.PolynomialRing(sage.QQ, "z").gen() / 2) == 4 * z
    assert field(sage.LaurentPolynomialRing(sage.GF(7), "w").gen() ** -2 + 1) == 1 + z**-2


def test_vectors_and_matrices():
    code, t = code_of(9, 2), variable(9)
    z, a, g = code.field.z, code.field.a, sage.GF(9).gen()
    row, ours = [g * t, 1 / t, 2], [a * z, 1 / z, 2]
    for theirs in (row, sage.vector(row), sage.matrix([row]), sage.matrix([row]).transpose()):
        assert code.word(theirs) == ours
    assert Matrix(code.field, sage.matrix([row, row[::-1]])) == [ours, ours[::-1]]
    assert Matrix(code.field, [sage.vector(row)]) == [ours]
    assert code.from_sequence(sage.matrix([[g, 0, 1], [1, 1, 0]])) == [a + z, z, 1]


def test_a_polynomial_in_z_is_one_symbol():
    t = variable(3)
    assert code_of(3, 3).message(t + 1) == [field_of(3).z + 1]
    with pytest.raises(InvalidInput, match="list of symbols"):
        code_of(3, 2).message(t + 1)


def test_a_modulus():
    x = variable(3, "x")
    assert RationalFunctionField(9, x**2 + 1).base.modulus == (1, 0, 1)
    assert RationalFunctionField(9, variable(3) ** 2 + 1).base.modulus == (1, 0, 1)
    with pytest.raises(InvalidInput, match=r"GF\(3\)"):
        RationalFunctionField(9, variable(5, "x") ** 2 + 2)


def test_another_field_is_refused():
    field, t = field_of(9), variable(5)
    for value in (sage.GF(5)(2), t, 1 / t, sage.GF(25).gen(), sage.Mod(1, 9)):
        with pytest.raises(InvalidInput, match="characteristic"):
            field(value)
    with pytest.raises(InvalidInput, match="characteristic 5"):
        Matrix(field, sage.matrix([[t, 1]]))
    with pytest.raises(InvalidInput, match=r"GF\(27\)"):
        field(sage.GF(27).gen())
    with pytest.raises(InvalidInput, match="same modulus"):
        field(sage.GF(9, "b", modulus=[1, 0, 1]).gen())
