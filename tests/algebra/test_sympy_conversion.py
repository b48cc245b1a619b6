import subprocess
import sys

import pytest
import sympy

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.sympy_conversion import from_sympy, to_sympy
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput

F = RationalFunctionField(25)
z, a = sympy.symbols("z a")


def test_to_sympy():
    assert to_sympy(F("((a+1)z^2 - 2)/(z + a)")) == ((a + 1) * z**2 + 3) / (z + a)
    assert to_sympy(Word(F, ["z", 0, 27], [1])) == sympy.Matrix([[z, sympy.nan, 2]])
    assert to_sympy(Matrix(F, [["z", 1], [0, "1/z"]])) == sympy.Matrix([[z, 1], [0, 1 / z]])


def test_from_sympy():
    assert F((z / 2 - a) ** -3 + sympy.Rational(1, 3)) == (F.z * 3 - F.a) ** -3 + 2
    assert F(sympy.Poly(z**2 - 1, modulus=5)) == F.z**2 + 4
    assert F(sympy.Symbol("z", positive=True) * 10**5000 + 1) == 1
    assert from_sympy(F, [z, 1]) == from_sympy(F, sympy.Matrix([z, 1])) == Word(F, [F.z, 1])


@pytest.mark.parametrize(
    "value",
    [
        F("(a*z^3 + 2)/(z^2 + a + 1)"),
        Word(F, ["1/z", 0, "a"], [1]),
        Matrix(F, [["a", 1], ["z", 0]]),
    ],
)
def test_round_trip(value):
    assert from_sympy(F, to_sympy(value)) == value


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sympy.sin(z), "sin"),
        (sympy.sqrt(z), "sqrt"),
        (sympy.Symbol("t") + 1, "t is not"),
        (sympy.Symbol("z+1"), "is not"),
        (0.5 * z, "0.5"),
        (z / 5, "zero"),
        (z ** (10**30), "limit"),
        ((z + 1) ** 10**7, "limit"),
        (sympy.Poly(z, modulus=7), r"GF\(7\)"),
    ],
)
def test_refusals(value, cause):
    with pytest.raises(InvalidInput, match=cause):
        from_sympy(F, value)


def test_sympy_is_imported_on_demand():
    script = "import sys, dcc_core.algebra.sympy_conversion; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
