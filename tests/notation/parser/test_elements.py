import pytest

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.errors import InvalidInput
from dcc_core.notation.parser.modulus import parse_modulus
from tests.support import vectors

TYPED = vectors("typed")
F = RationalFunctionField(11)
z = F.z


@pytest.mark.parametrize("case", TYPED["elements"], ids=lambda case: case["typed"])
def test_typed_elements(case):
    assert str(F(case["typed"])).replace(" ", "") == case["value"]


@pytest.mark.parametrize("case", TYPED["refused"], ids=lambda case: case["typed"])
def test_typed_refusals(case):
    with pytest.raises(InvalidInput) as refusal:
        F(case["typed"])
    assert case["message_contains"] in str(refusal.value)
    assert refusal.value.position is not None


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("3*z**2 - z + 10", 3 * z**2 - z + 10),
        ("z**(-6)", z**-6),
        ("Poly(z**2 - 3, z, modulus=11)", z**2 - 3),
        ("Poly(z + 12, z, domain='ZZ')", z + 1),
        (r"\dfrac{1}{z + 1}", 1 / (z + 1)),
        (r"\frac1z + \frac 12", 1 / z + 6),
        (r"\frac{1}{2} z", 6 * z),
        (r"2 \, {\left(z + 1\right)}^{3}", 2 * (z + 1) ** 3),
        (r"\[ e_2 = 2 z^2, \]", 2 * z**2),
        (r"\(\displaystyle 3 \times \mathrm{z}^{-2}\).", 3 / z**2),
        (r"\bigl(z+1\bigr)\Bigl(z - 1\Bigr)", z**2 - 1),
        ("z^2 \\\\ & + 1", z**2 + 1),
        (r"\delta(z) = z", z),
        (r"\alpha = 1/(z+1)\in \mathbb{F}(z)", 1 / (z + 1)),
        ("α = 1/z", 1 / z),
        ("sage: z^2", z**2),
        ("Out[3]: z**2", z**2),
        ("3𝑧² − 𝑧⁻¹²", 3 * z**2 - z**-12),
        ("\ufeff２ｚ\u00a0＋\u2009１\u200b", 2 * z + 1),
        ("z ∗ z ∕ 2 – 1", 6 * z**2 - 1),
        ('"z + 1"', z + 1),
        ("“z + 1”", z + 1),
        ("z*-2 + -1 - -z", -z - 1),
        ("-2^2", F(-4)),
        ("2^-1", F(6)),
        ("z^(11 - 1)", z**10),
        ("z^(2^3 * -2 + 1)", z**-15),
        ("z^(-2^2)", z**-4),
        ("(z^2)^3", z**6),
        ("z^1/2", 6 * z),
        ("1/2/z", 6 / z),
        ("1/z*z", F.one),
        ("z(z+1)", z**2 + z),
        ("z^2z", z**3),
        ("(z+1) + (z+1) + (z+1)", 3 * z + 3),
        ("0^0 + (z - z)^0", F(2)),
        ("2^1000000000001", F(2)),
        ("007", F(7)),
        ("z + 3z^2 + 3 z^{2} - 2*z**2 - z", 4 * z**2),
        ("1 + z^2/z + 2^2 + 3(z)", 4 * z + 5),
    ],
)
def test_other_spellings(typed, value):
    assert F(typed) == value


@pytest.mark.parametrize(
    ("typed", "marked", "cause"),
    [
        ("1/2z", "z", "ambiguous"),
        ("1/z(z+1)", "(", "ambiguous"),
        ("1/-2 z", "z", "ambiguous"),
        ("1 + z2", "2", "ambiguous"),
        ("(z+1)2", "2", "ambiguous"),
        ("1 + 1 000", "000", "ambiguous"),
        ("z^2^3", "^", "ambiguous"),
        ("z²^3", "^", "ambiguous"),
        ("3\nz", "z", "ambiguous"),
        ("z^(1/2)", "/", "whole number"),
        ("z^z", "z", "whole number"),
        ("z^0.5", "0.5", "decimal"),
        ("1e+5", "1e+5", "decimal"),
        ("z + sin(z)", "sin", "unknown name 'sin'"),
        ("z + abs(z)", "abs", "unknown name 'abs'"),
        ("z + x", "x", "'x'"),
        (r"\sqrt{z}", r"\sqrt", "LaTeX"),
        (r"1 + \cdots + z^5", r"\cdots", "in full"),
        ("z + ...", "...", "in full"),
        ("z'", "'", "expected an operator"),
        ("z₂", "₂", "₂"),
        ("z + ½", "½", "½"),
        ("z + \x1b", None, "U+001B"),
        ("z^2 = 3", "=", "equation"),
        ("z +", "+", "ends before"),
        ("z ** ", "*", "exponent"),
        ("z / / 2", "/", "expected a value"),
        ("z + ()", ")", "expected a value"),
        ("z + 1)", ")", "never opened"),
        ("z*(z + 1]", "]", "closed by"),
        (r"\frac{1}{z", "{", "brace"),
        (r"\frac{1}", "}", "argument"),
        (r"z + \frac{1}{22}", "{22}", "division by zero"),
        ("1/((z+1)^11 - z^11 - 1)", "((z+1)^11 - z^11 - 1)", "division by zero"),
        ("0^-1", "0^-1", "division by zero"),
        ("1, z", ",", "one expression"),
        ("Poly(z, z, modulus=7)", ", z, modulus=7)", "GF(11)"),
    ],
)
def test_a_refusal_marks_its_cause(typed, marked, cause):
    with pytest.raises(InvalidInput) as refusal:
        F(typed)
    error = refusal.value
    assert cause in str(error)
    assert marked in (None, typed[error.position : error.position + error.length])
    assert "at line" in str(error) or f"at character {error.position + 1}" in str(error)


def test_the_place_is_a_line_and_column_in_longer_text():
    with pytest.raises(InvalidInput, match="line 2, column 5"):
        F("z^2\r\n+ 3 t")


def test_extension_fields_use_a_and_reduce_integers_modulo_p():
    field = RationalFunctionField(9)
    a, z = field.a, field.z
    assert field("a^2") == a + 1  # the Conway polynomial is a^2 + 2a + 2
    assert field("(A+1)z^2 + 2az + 4") == (a + 1) * z**2 + 2 * a * z + 1
    assert field("z/a - a^-1 z + 3") == 0
    assert field("a^800") == 1


@pytest.mark.parametrize("delta", ["1", "z", "1/(z+1)"])
def test_operators_follow_the_ore_rule(delta):
    ring = OreRing(Derivation(F, delta))
    x = ring.x
    assert ring("x*z") == ring([delta, z])
    assert ring("x/z") == x * ring(1 / z)
    assert ring("(x + 1/z)(x + 2/z) - 3") == (x + 1 / z) * (x + 2 / z) - 3
    assert ring("-(z x + 1)^5") == -((z * x + 1) ** 5)
    assert ring("z*x*(z+1)*x*z") == z * x * (z + 1) * x * z


@pytest.mark.parametrize("typed", ["1/x", "x^-1", r"\frac{x}{z}"])
def test_operators_refuse_x_in_a_fraction(typed):
    with pytest.raises(InvalidInput, match="x"):
        OreRing(Derivation(F))(typed)


@pytest.mark.parametrize(
    "typed", ["a^2 + 2*a + 2", "x**2 - x - 1", "$a^{2} + 2 a + 5$", "f(x) = x² + 2x + 2."]
)
def test_modulus(typed):
    assert parse_modulus(3, typed) == [2, 2, 1]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "empty"),
        ("a^2 + x", "two variables"),
        ("a^99999999", "limit"),
        ("[1, 1, 1]", "','"),
        ("t^2 + 1", "'t'"),
        ("a^2 +", "nothing"),
    ],
)
def test_modulus_refusals(typed, cause):
    with pytest.raises(InvalidInput, match=cause):
        parse_modulus(3, typed)
