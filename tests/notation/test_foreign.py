"""The real objects of galois, NumPy and SymPy."""

import subprocess
import sys
from functools import cache

import galois
import numpy as np
import pytest
import sympy

from dcc_core import (
    InputWarning,
    InvalidInput,
    Matrix,
    RationalFunctionField,
    Word,
    from_sympy,
    to_sympy,
)
from tests.support import code_of, field_of

pytestmark = pytest.mark.filterwarnings("error::dcc_core.InputWarning")


@cache
def GF(q, modulus=None):
    return galois.GF(q, irreducible_poly=modulus, compile="python-calculate")


@pytest.mark.slow
def test_galois_arrays_scalars_and_polynomials():
    code, field = code_of(9, 2), field_of(9)
    a, z = field.a, field.z
    assert code.message(GF(9)([3, 5])) == code.message(GF(9)([[3], [5]])) == [a, a + 2]
    assert Word(field, GF(9)([3, 5])) == code.message("0, 0") + GF(9)([3, 5]) == [a, a + 2]
    assert field(GF(9)(5)) == a + 2
    assert field(galois.Poly([3, 0, 5], field=GF(9))) == a * z**2 + a + 2
    assert field.polynomial(GF(9)([3, 5])) == field.polynomial([*GF(9)([3, 5])]) == a + (a + 2) * z
    assert code.from_sequence(GF(9)([[3, 0, 1], [0, 5, 0]])) == [a, (a + 2) * z, 1]
    assert code.message(GF(3)([2, 1])) == [2, 1]


@pytest.mark.slow
@pytest.mark.parametrize(("q", "modulus"), [(7, None), (8, None), (9, None), (9, "x^2 + x + 2")])
def test_galois_multiplies_as_we_do(q, modulus):
    field, theirs = RationalFunctionField(q, modulus), GF(q, modulus).elements
    assert len(set(map(field, theirs))) == q
    assert all(field(f * g) == field(f) * field(g) for f in theirs for g in theirs)


@pytest.mark.parametrize(
    ("q", "theirs", "cause"),
    [
        (9, (7,), r"GF\(7\)"),
        (3, (9,), r"GF\(9\)"),
        (9, (9, "x^2 + x + 2"), r"modulus a\^2 \+ a \+ 2"),
    ],
)
def test_another_field_of_galois_is_refused(q, theirs, cause):
    code, values = code_of(q, 1), GF(*theirs)([1, 2, 0])
    for read in (
        lambda: code.word(values),
        lambda: code.field(values[0]),
        lambda: code.field(galois.Poly(values)),
        lambda: code.field.polynomial(values),
        lambda: code.field.polynomial(list(values)),
        lambda: code.from_sequence(values.reshape(1, 3)),
    ):
        with pytest.raises(InvalidInput, match=cause):
            read()


def test_a_foreign_scalar_is_an_operator_of_degree_zero():
    ring = code_of(9, 2).ring
    assert ring(GF(9)(5)) == ring("a + 2")
    assert ring(np.array(2)) == ring("2")
    assert ring(sympy.ring("z", sympy.GF(3))[1] ** 2) == ring("z^2")


def test_a_modulus_of_another_library():
    theirs = GF(9, "x^2 + x + 2").irreducible_poly
    for modulus in (theirs, np.array([2, 1, 1])):
        assert RationalFunctionField(9, modulus).base.modulus == (2, 1, 1)
    for modulus in (theirs.coeffs, galois.Poly([1, 1, 2], field=GF(7))):
        with pytest.raises(InvalidInput, match="modulo 3, lowest power first"):
            RationalFunctionField(9, modulus)


@pytest.mark.parametrize("printer", [str, repr])
def test_printed_arrays(printer):
    values = [1, 3, 6, 0, 6, 2, 5]
    for array in (GF(7)(values), np.array(values, np.uint8), np.array(values, float)):
        assert code_of(7, 3).word(printer(array)) == values


def test_a_printed_array_of_an_extension_field_does_not_name_its_modulus():
    with pytest.raises(InvalidInput, match="array itself"):
        code_of(9, 2).message(repr(GF(9)([3, 5])))


def test_no_other_library_is_imported():
    script = (
        "import sys, dcc_core as d; d.DifferentialRSCode(9, 3).encode([1]); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert not {"galois", "numpy", "sympy"} & set(run.stdout.split())


@pytest.mark.parametrize("kind", [np.uint8, np.int64, object])
def test_numpy_integers(kind):
    code, field = code_of(257, 2, n=3), field_of(257)
    values, z = np.array([255, 0, 2], kind), field.z
    assert field.polynomial(values) == field.polynomial(list(values)) == 255 + 2 * z**2
    assert code.word(values) == code.word(values[None]) == code.word(values[:, None]) == [255, 0, 2]
    for blocks in (np.array([values, values]), [values, list(values)]):
        assert code.from_sequence(blocks, np.int64(1)) == code.word(values) * (z + z**2)


@pytest.mark.parametrize("table", [np.eye(2, dtype=int), sympy.eye(2), [[1, 0], [0, 1]]])
@pytest.mark.parametrize("k", [2, 4])
def test_a_table_is_refused_with_its_shape(table, k):
    with pytest.raises(InvalidInput, match=r"shape \(2, 2\)"):
        code_of(5, 6 - k).encode(table)


@pytest.mark.parametrize(
    "value", [np.array(3), np.array([0.5, 1]), np.array(0.5), np.ones((2, 2, 2), int), 3, None]
)
def test_no_array_raises_a_raw_error(value):
    code = code_of(3, 2)
    for read in (code.message, code.field.polynomial, code.from_sequence, code.word):
        with pytest.raises(InvalidInput):
            read(value)


def test_masked_and_nan_symbols_are_erased():
    code = code_of(3, 2)
    word = code.word("z, ?, 1")
    assert code.word(to_sympy(word)) == word
    assert code.word(np.ma.array([2, 1, 1], mask=[0, 1, 0])) == code.word("2, ?, 1")


def test_sympy_residues_rings_and_fields():
    field, (_, z) = field_of(7), sympy.field("z", sympy.GF(7))
    word = [sympy.GF(7)(6), (3 * z + 1) / z, (z**2 - 1).numer]
    assert code_of(7, 2, n=3).word(word) == from_sympy(field, word)
    assert from_sympy(field, word) == [6, 3 + 1 / field.z, field.z**2 - 1]
    assert field(sympy.field("z", sympy.QQ)[1] / 2) == 4 * field.z
    assert field.polynomial([sympy.GF(7)(6), sympy.Integer(1)]) == field.z + 6


def test_sympy_values_of_another_characteristic_are_refused():
    z, a = sympy.symbols("z a")
    element = sympy.field("z", sympy.GF(11))[1]
    nested = sympy.Poly(a * z, z, domain=sympy.GF(11)[a])
    for value in (sympy.GF(11)(3), element, element.numer, nested):
        with pytest.raises(InvalidInput, match="11"):
            field_of(49)(value)


MASK = [0, 0, 1, 0, 1]


@pytest.mark.parametrize(
    "erasures",
    [
        *(MASK, tuple(map(bool, MASK)), list(np.array(MASK, bool))),
        *(np.array(MASK, kind) for kind in (bool, np.uint8, float)),
        *([4, 2, 2], {2, 4}, range(2, 5, 2), np.flatnonzero(MASK), np.argwhere(MASK)),
    ],
)
def test_erasures_as_a_mask_or_as_positions(erasures):
    result = code_of(5, 3).decode("0, 0, z, 0, 1", erasures=erasures)
    assert (result.erasures, result.codeword.weight) == ((2, 4), 0)


def test_what_is_no_mask():
    word = code_of(5, 3).word("0")
    assert word.erasing([0] * 5).erasures == word.erasing(np.array([], int)).erasures == ()
    assert code_of(2, 2).word("0").erasing([0, 1]).erasures == (0, 1)
    assert code_of(2, 2).word("0").erasing([False, True]).erasures == (1,)
    with pytest.raises(InvalidInput, match="5 entries, not 4"):
        word.erasing([False, True, False, False])
    with pytest.warns(InputWarning, match="5 entries, not 4"):
        assert word.erasing([0, 1, 0, 0]).erasures == (0, 1)


def test_joined_erasures_are_no_mask():
    word = code_of(3, 2).word("?, ?, 0")
    assert word.erasing([1]).erasures == (word + word.field.one * word).erasures == (0, 1)
    assert (word + code_of(3, 2).word("?, 0, 0")).erasures == (0, 1)


def test_blocks_in_a_sympy_matrix():
    z = field_of(3).z
    assert code_of(3, 2).from_sequence(sympy.Matrix([[1, 0, 2], [1, 1, 0]])) == [1 + z, z, 2]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Word(field_of(3), 5), "must be a list"),
        (lambda: Word(3, [1]), "RationalFunctionField"),
        (lambda: Matrix(3, "1, z"), "RationalFunctionField"),
    ],
)
def test_arguments_of_the_wrong_kind(build, cause):
    with pytest.raises(InvalidInput, match=cause):
        build()
