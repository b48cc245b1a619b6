"""A matrix from text, from rows, and from other libraries."""

import komm
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InputWarning, InvalidInput, Matrix, to_sympy
from tests.support import elements, field_of

pytestmark = pytest.mark.filterwarnings("error::dcc_core.InputWarning")

FIELD = field_of(2)
z = FIELD.z
ROWS = [[1 + z, z, 1 + z], [z, 1, 1 / (1 + z)]]


@pytest.mark.parametrize(
    "text",
    [
        "[[1 + z, z, 1 + z], [z, 1, 1/(1 + z)]]",
        "G(D) = [1+D, D, 1+D; D, 1, 1/(1+D)];",
        "[1+D D 1+D; D 1 1/(1+D)]",
        "[1+D, D, 1+D;\n D, 1, 1/(1+D)]",
        "1+D, D, 1+D; D, 1, 1/(1+D)",
        "1 + z, z, 1 + z\r\nz, 1, 1/(1 + z)\r\n",
        "1+z;z;1+z\nz;1;1/(1+z)",
        "1 + z\tz\t1 + z\nz\t1\t1/(1 + z)",
        '"1+z","z","1+z"\n"z","1","1/(1+z)"',
        "[    z + 1         z     z + 1]\n[        z         1 1/(z + 1)]",
        "{{1 + z, z, 1 + z}, {z, 1, (1 + z)^(-1)}}",
        "((1 + z, z, (1 + z)), (z, 1, 1/(1 + z)))",
        '[["1+D", "D", "1+D"], ["D", 1, "1/(1+D)"]]',
        "Matrix([\n[z + 1, z, z + 1],\n[z, 1, 1/(z + 1)]])",
        "matrix(F, 2, 3, [1 + z, z, 1 + z, z, 1, 1/(1 + z)])",
        r"$G(D) = \begin{bmatrix} 1+D & D & 1+D \\ D & 1 & \frac{1}{1+D} \\ \end{bmatrix}$",
    ],
)
def test_text(text):
    assert Matrix(FIELD, text) == ROWS


@pytest.mark.parametrize(
    "text", ["1+D^2, 1+D", "(1 + z², 1 + z)", "[[1+z^2, 1+z]]", "[1+D^2 1+D]", "[1+z^2,\n 1+z]"]
)
def test_one_row(text):
    assert Matrix(FIELD, text) == [[1 + z**2, 1 + z]]


@pytest.mark.parametrize("q", [2, 7, 9])
@given(data=st.data())
def test_what_is_printed_reads_back(q, data):
    field, width = field_of(q), data.draw(st.integers(1, 4))
    row = st.lists(elements(field, 2), min_size=width, max_size=width)
    matrix = Matrix(field, data.draw(st.lists(row, min_size=1, max_size=3)))
    theirs = to_sympy(matrix)
    for value in (str(matrix), matrix.latex(), matrix._repr_latex_(), matrix, theirs, str(theirs)):
        assert Matrix(field, value) == matrix


def test_other_libraries():
    D = sympy.Symbol("D")
    assert Matrix(FIELD, sympy.Matrix([[1 + D, D, 1 + D], [D, 1, 1 / (1 + D)]])) == ROWS
    for kind in (int, float, bool):
        assert Matrix(FIELD, np.array([[1, 0], [1, 1]], kind)) == [[1, 0], [1, 1]]
    assert Matrix(FIELD, np.zeros((0, 3))).shape == (0, 3)
    # In komm, bit i multiplies z^i.
    theirs = komm.ConvolutionalCode([[0b1101, 0b11]], [0b111]).generator_matrix
    feedback = 1 + z + z**2
    assert Matrix(FIELD, theirs) == [[(1 + z**2 + z**3) / feedback, (1 + z) / feedback]]
    with pytest.raises(InvalidInput, match=r"over GF\(2\)"):
        Matrix(field_of(3), theirs)


@pytest.mark.parametrize(
    ("value", "note"),
    [
        ([["171", "133"]], "171 is 1.*from_octal"),
        ([[171, 133]], "171 is 1.*from_octal"),
        ("[171 133]", "171 is 1.*from_octal"),
        (sympy.Matrix([[171, 133]]), "171 is 1.*from_octal"),
        ([["1011", "1101"]], "1011 is 1"),
        ([["001", "1"]], "001 is 1"),
        (np.array([[-1, 1]]), "-1 is 1. Write each entry as a polynomial in z or D$"),
    ],
)
def test_a_reduced_integer_gets_one_note(value, note):
    with pytest.warns(InputWarning, match=note) as notes:
        assert Matrix(FIELD, value) == [[1, 1]]
    assert len(notes) == 1


@pytest.mark.parametrize("header", [",0,1", ",g0,g1", "row,g0,g1"])
def test_a_table_with_an_index(header):
    with pytest.warns(InputWarning, match="skipped"):
        assert Matrix(FIELD, f"{header}\n0,1,z\n1,z,0\n") == [[1, z], [z, 0]]


def test_a_header_orders_and_counts_the_columns():
    with pytest.warns(InputWarning, match="skipped|sorted"):
        assert Matrix(FIELD, "g1,g0\nz,1") == [[1, z]]
    with pytest.warns(InputWarning), pytest.raises(InvalidInput, match="numbers 3 columns"):
        Matrix(FIELD, "g0,g1,g2\nz,1,\n1,1,")


@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize("text", ["z,1,\n1,0,\n", "z,1,\r\n1,0,"])
def test_a_blank_last_column_gets_a_note(text, mark):
    with pytest.warns(InputWarning, match="skipped the last column"):
        assert Matrix(FIELD, text.replace(",", mark)) == [[z, 1], [1, 0]]


def test_a_blank_first_column_gets_a_message():
    with pytest.warns(InputWarning, match="skipped the first column"):
        assert Matrix(FIELD, "\tz\t1\n\t1\t0") == [[z, 1], [1, 0]]
    with pytest.raises(InvalidInput, match="is empty; write 0"):
        Matrix(FIELD, ",z,1\n,1,0")


@pytest.mark.parametrize(
    "text", ["z, 1;\n1, 0;", "[\n\t[z, 1],\n\t[1, 0],\n]", "[[z, 1,], [1, 0,]]", "\tz, 1\n\t1, 0"]
)
def test_row_ends_and_indentation_are_no_blank_column(text):
    assert Matrix(FIELD, text) == [[z, 1], [1, 0]]


def test_minus_one_is_ordinary_in_odd_characteristic():
    assert Matrix(field_of(5), [[-1, "-2"]]) == [[4, 3]]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ([1], "row 0 of the matrix must be a list"),
        (["1 + z", "1 + z^2"], "row 0 of the matrix must be a list"),
        (np.ones(3), "must be a list"),
        (np.ones((2, 2, 2)), "shape"),
        (None, "text or a list of rows"),
        ("", "empty"),
        ("[[1, z], [1]]", "row 1 has 1 entries"),
        ("1, , z", "empty"),
        ("[1, ?]", "erased"),
        ("[1 + z, 1 + D]", "both z and D"),
        ([["1 + z", "1 + D"]], "both z and D"),
        ("[1 -z z]", "ambiguous sign"),
        ([[1, "w"]], "row 0, column 1 of the matrix: unknown name"),
        ("[0o7, 0o5]", "from_octal"),
        ([[0.5]], "float 0.5"),
    ],
)
def test_refusals(value, cause):
    with pytest.raises(InvalidInput, match=cause):
        Matrix(FIELD, value)
