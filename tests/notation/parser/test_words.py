import json

import pytest
import sympy

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.errors import InvalidInput
from dcc_core.notation.parser.parse import parse_list, parse_word
from dcc_core.notation.roles import MESSAGE
from tests.support import vectors

TYPED = vectors("typed")
F = RationalFunctionField(11)
RING = OreRing(Derivation(F))
z = F.z
WORD = [3 / z**2, F.zero, 2 * z + 1, -z]


@pytest.mark.parametrize("typed", TYPED["words"])
def test_typed_words(typed):
    assert [str(symbol) for symbol in parse_word(RING.field, typed, 11)] == TYPED["word"]


@pytest.mark.parametrize("case", TYPED["refused_words"])
def test_typed_refusals(case):
    with pytest.raises(InvalidInput, match=case["message_contains"]):
        parse_word(RING.field, case["typed"], 11)


@pytest.mark.parametrize(
    "typed",
    [
        "vector([3/z^2, 0, 2*z + 1, 10*z])",
        "y = vector(F, (3/z^2, 0, 2*z + 1, 10*z))",
        "matrix(K, 1, 4, [3/z^2, 0, 2*z + 1, 10*z])",
        "[  3/z^2       0 2*z + 1    10*z]",
        "[  3/z^2]\n[      0]\n[2*z + 1]\n[   10*z]",
        "sympy.Matrix([3/z**2, 0, 2*z + 1, -z]).T",
        '["3/z^2", 0, "2*z + 1", "-z"]',
        "['3/z^2', '0', '2*z + 1', '-z']",
        json.dumps(["\\frac{3}{z²}", "0", "2·z + 1", "−z"], indent=1),
        '"3/z^2","0","2*z + 1","-z"\r\n',
        'sep=;\r\n;;;\r\n"3/z^2";0;"2*z + 1";-z;;\r\n;;;\r\n',
        '"(3/z^2, 0, 2*z + 1, -z)"',
        '"3/z^2"\n"0"\n"2*z + 1"\n"-z"',
        "# sent on Monday\n3/z^2\n0\n\n2*z + 1\n-z\n",
        "```text\n3/z^2, 0, 2*z + 1, -z\n```",
        "3/z^2\r0\r2*z + 1\r-z",
        "3/z^2,\n0,\n2*z\n  + 1,\n-z,\n",
        "(3/z^2), (0), (2*z + 1), (-z)",
        "{3/z^2, 0, 2*z + 1, -z}",
        "3/z^2 0 2*z + 1 10*z",
        "codeword: (3/z^2, 0, 2*z + 1, -z)",
        "⟨3/𝑧², 0, 2𝑧 + 1, −𝑧⟩.",
        r"$$\rho_N=\left(\frac{3}{z^{2}},\,0,\,2 z + 1,\,10 z\right).$$",
        r"\begin{multline*}\left(\frac{3}{z^{2}},\,0,\right. \\ \left. 2 z + 1,\,-z\right)."
        r"\end{multline*}",
        r"\mathbf{y} = \begin{pmatrix} \frac{3}{z^2} & 0 & 2z+1 & -z \end{pmatrix}",
        r"\left(\begin{array}{c} \frac{3}{z^2} \\ [0.8ex] 0 \\[0.8ex] 2z+1 \\ -z \\ \end{array}"
        r"\right )^{tr}",
        r"\frac{3}{z^2} & 0 & 2z+1 & -z \\",
        "\\[\ny = 10 z x^{3} \\\\ + \\left(2 z + 1\\right) x^{2} + \\frac{3}{z^{2}},\n\\]",
        r"\begin{align*} y(x) &= -zx^3 + 2z x^2 \\ &\quad + x^2 + 3z^{-2}. \end{align*}",
        r"$m=(3/z^2,0,2z+1,-z) \equiv 3/z^2+(2z+1)x^2-zx^3\in \mathcal{R}$",
        "3/z² + (2z + 1)X² − z x³",
        "3/z^2 x^0 + (2z + 1 - z x) x^2",
        "3/z^2 + (2z + 1)*x*x + z*x^3*10",
    ],
)
def test_other_layouts(typed):
    assert parse_word(RING.field, typed, 4) == WORD


@pytest.mark.parametrize("printer", [str, sympy.sstr, sympy.latex])
@pytest.mark.parametrize(
    "container",
    [list, tuple, sympy.Matrix, sympy.ImmutableMatrix, lambda row: sympy.Matrix([row])],
)
def test_what_sympy_prints(printer, container):
    s = sympy.Symbol("z")
    assert parse_word(RING.field, printer(container([3 / s**2, 0, 2 * s + 1, -s])), 4) == WORD


@pytest.mark.parametrize(
    "typed", ["(?, 1, ?)", "? 1 ?", '["?", "1", null]', r"({?}, 1, \text{?})", "?\n1\n?"]
)
def test_erasures(typed):
    assert parse_word(RING.field, typed, 3) == [None, 1, None]


def test_a_single_symbol():
    assert parse_word(RING.field, "(3 z + 1)", 1) == [3 * z + 1]
    assert parse_word(RING.field, "(z + 1)/(z + 2)", 1) == [(z + 1) / (z + 2)]
    assert parse_word(RING.field, "z + 1", 3, MESSAGE) == [z + 1, 0, 0]
    assert parse_word(RING.field, "0", 3) == [0, 0, 0]


@pytest.mark.parametrize(
    ("typed", "marked", "cause"),
    [
        ("", "", "empty"),
        ("1, 2", "2", "has 2 symbols, but this code needs 3"),
        ("1, 2, 3, 4, 5", "4, 5", "has 5 symbols"),
        ("z + 1", "z + 1", "has 1 symbol,"),
        ("#N/A\n1\n2", "#", "spreadsheet error"),
        ("1,,3", ",", "empty"),
        (",2,3", ",", "empty"),
        ("1\t\t3", "\t", "empty"),
        ("1, t, 3", "t", r"unknown name 't'.*symbol 1, at character 4"),
        ("1, x, 3", "x", "'x'"),
        ("1,5; 2", ";", "commas and semicolons"),
        ("1,5\n2,5", "2", "ambiguous"),
        ("1 -z 3 z", "-", "ambiguous sign"),
        ("symbol\n1\n2", "symbol", "unknown name"),
        ("[[1, 2], [3, 4], [5, 6]]", ",", "one row or one column"),
        ("x^3 + 1", "x^3", r"x\^2"),
        ("x^2*x", "x^2*x", r"x\^2"),
        ("3*x**2*z + 1", "z", "ambiguous order"),
        ("5*x/z", "z", "ambiguous order"),
        ("(z*x)^2", "(z*x)^2", "ambiguous order"),
        ("? x + 1", "?", "stand alone"),
        ("(1, 0, 0) ≡ x", "≡", "differ"),
    ],
)
def test_a_refusal_marks_its_cause(typed, marked, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        parse_word(RING.field, typed, 3)
    error = refusal.value
    assert typed[error.position : error.position + error.length] == marked


@pytest.mark.parametrize(
    ("typed", "cause"), [("1, ?, 0", "erased"), ("1 z", "2 symbols"), ("(z)", "1 symbol")]
)
def test_message_refusals(typed, cause):
    with pytest.raises(InvalidInput, match=cause):
        parse_word(RING.field, typed, 3, MESSAGE)


@pytest.mark.parametrize(
    ("typed", "elements"),
    [("[ ]", []), ("2 z", [2 * z]), ("(z + 1)/z; (z)", [1 + 1 / z, z]), ("Z(11, 1)\n1", [2, 1])],
)
def test_a_list_of_any_length(typed, elements):
    assert parse_list(F, typed) == elements
