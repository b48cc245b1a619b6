"""Scalars as GAP, PARI, SymPy and SageMath write them."""

import warnings

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import FiniteField, InputWarning, InvalidInput, RationalFunctionField, Word
from tests.support import code_of, field_of, vectors

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("case", vectors("foreign")["elements"], ids=lambda case: case["typed"])
def test_vectors(case):
    field = field_of(case["q"])
    if case["value"] is not None:
        assert field(case["typed"]) == field(case["value"])
        return
    with pytest.raises(InvalidInput) as refusal:
        field(case["typed"])
    assert all(word in str(refusal.value) for word in case["words"])


@pytest.mark.parametrize(
    "typed",
    [
        "gap> w := [ Z(7)^0, Z(7), Z(7)^3, 0*Z(7), -Z(7)^0, Z(7^1)^2, Z( 7, 1 )^-1 ];;",
        "[Mod(1, 7), Mod(3, 7), Mod(6, 7), Mod(0, 7), Mod(-1, 7), Mod(3, 7)^2, 1/Mod(3,7)]",
        "%12 = [Mod(1, 7), Mod(3, 7), Mod(6, 7), 0, Mod(6, 7), Mod(2, 7), Mod(5, 7)]~",
        "[Mod(1, 7) Mod(3, 7) Mod(6, 7) 0 Mod(6, 7) Mod(2, 7) Mod(5, 7)]",
        "1 mod 7\n3 mod 7\n6 mod 7\n0 mod 7\n-1 mod 7\n2 mod 7\n5 mod 7",
        "(1, 3, 6, 0, 6, 2, 5) (mod 7)",
        r"(1, 3, 6, 0, 6, 2, 5) \pmod{7}",
        str([sympy.GF(7)(c) for c in (1, 3, 6, 0, 6, 2, 5)]),
        "[np.int64(1), np.uint8(3), np.int64(-1), 0, 6, 2, 5]",
    ],
)
def test_words(typed):
    assert code_of(7, 3).word(typed) == [1, 3, 6, 0, 6, 2, 5]


def test_gap_cuts_its_lines_anywhere():
    field = field_of(9)
    cut = "Z(3^2)^3\\\n*z^11\\\r\n9+Z(3^\\\n2)^\\\n5*z^-1\\\n0"
    assert field(cut) == field.a**3 * field.z**119 + field.a**5 / field.z**10


def test_gap_takes_the_least_primitive_root():
    for p in sympy.primerange(258):
        assert field_of(p)(f"Z({p})") == sympy.primitive_root(p)


@pytest.mark.parametrize(("q", "subfield"), [(9, 9), (16, 4), (64, 8), (729, 27), (65536, 256)])
def test_a_subfields_generator_is_a_root_of_its_conway_polynomial(q, subfield):
    field = field_of(q)
    root, modulus = field(f"Z({subfield})"), FiniteField(subfield).modulus
    assert not sum(c * root**i for i, c in enumerate(modulus))
    assert root == field(f"Z({field.p}^{len(modulus) - 1})")
    assert field(f"Z({field.p})") == field(f"Z({q})^{(q - 1) // (field.p - 1)}")


def test_another_modulus_keeps_only_gaps_prime_field():
    field = RationalFunctionField(9, "Mod(1, 3)*a^2 + Mod(1, 3)")
    assert (field.base.modulus, field("Z(3)")) == ((1, 0, 1), 2)
    with pytest.raises(InvalidInput, match="another modulus"):
        field("Z(9)")


@pytest.mark.parametrize(
    ("q", "typed", "marked", "cause"),
    [
        (7, "z + Z(7^2)", "Z(7^2)", r"not GF\(7\)"),
        (16, "Z(8)", "Z(8)", r"not GF\(16\) or a subfield"),
        (7, "Z(6)", "Z(6)", "for a product"),
        (7, "Z(7^99999999999)", "Z(7^99999999999)", "GAP"),
        (9, "1 + Mod(3, 9)", "Mod(3, 9)", "modulo 9"),
        (7, "3 mod 11*z", "mod 11", "modulo 11"),
        (7, "3 mod 7^2", "mod 7^2", r"modulo 7\^2"),
        (7, "z^Mod(10, 7)", "Mod(10", "not a residue"),
        (7, "z^(10 mod 7)", "(10 mod 7)", "not a residue"),
        (9, "Mod(a, a^2 + 1)", "Mod", "lift"),
        (256, "1/z8 + 1", "z8", "generator is a"),
        (7, "z2", "2", r"put \^"),
    ],
)
def test_refusals(q, typed, marked, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        field_of(q)(typed)
    assert typed[refusal.value.position :][: refusal.value.length] == marked


@given(*[st.lists(st.integers(0, 6), min_size=1, max_size=4).filter(any)] * 2)
def test_what_a_sympy_field_holds_and_prints(top, bottom):
    theirs, z = sympy.field("z", sympy.GF(7))
    parts = [sum((c * z**i for i, c in enumerate(part)), theirs.zero) for part in (top, bottom)]
    value, field = parts[0] / parts[1], field_of(7)
    expected = field.polynomial(top) / field.polynomial(bottom)
    assert field(value) == field(str(value)) == field(sympy.latex(value)) == expected


@pytest.mark.parametrize(
    "word", [[3, 5, 8], "3, 5, 8", ["3", 5, sympy.Integer(8)], "3 + 2x + 2x^2", "0, 2 + 3*z, 2"]
)
def test_an_integer_that_may_number_a_scalar_gets_one_warning_at_the_callers_line(word):
    code = code_of(9, 1)
    for read in (code.word, code.message, code.encode, lambda word: code.decode(word).codeword):
        with pytest.warns(InputWarning, match=r"modulo 3.*generator a") as caught:
            assert read(word) == [0, 2, 2]
        assert [warning.filename for warning in caught] == [__file__]


def test_word_arithmetic_warns_too():
    with pytest.warns(InputWarning):
        assert Word(field_of(4), [0, 0]) + Word(field_of(4), [0, 2]) == [0, 0]


def test_other_integers_get_no_warning():
    with warnings.catch_warnings(action="error"):
        assert code_of(9, 1).word([-1, 9, "z^5 + 10"]) == [2, 0, field_of(9).z ** 5 + 1]
        assert code_of(3, 1).word("3, 5, 8") == [0, 2, 2]
        assert field_of(9)(5) == field_of(9).one * 5 == 2
