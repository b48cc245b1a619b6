"""What other programs print, and what a mistake in a pasted row or column is blamed on."""

import io
import re

import galois
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import FiniteField, InputWarning, InvalidInput, RationalFunctionField
from dcc_core.convolutional.time_sequence import read_sequence
from dcc_core.notation.notes import notes_to
from tests.support import code_of, elements, field_of, vectors

PRINTED = vectors("printed")
CODE = code_of(5, 3)
z = CODE.field.z


def noted(read, *arguments):
    notes = []
    with notes_to(notes.append):
        return read(*arguments), "\n".join(notes)


def marked(read, text):
    """The refusal's message, and the place in the text that it marks."""
    with pytest.raises(InvalidInput) as refusal:
        noted(read, text)
    return str(refusal.value), refusal.value.position


@pytest.mark.parametrize("case", PRINTED["elements"], ids=lambda case: case["typed"])
def test_printed_elements(case):
    field = field_of(case["q"])
    if case["value"] is None:
        cause, _ = marked(field, case["typed"])
        assert all(word in cause for word in case["words"])
    else:
        assert str(field(case["typed"])) == case["value"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("case", PRINTED["files"], ids=lambda case: case["name"])
def test_printed_files(case, line_end):
    code, text = code_of(case["q"], 3), case["text"].replace("\n", line_end)
    if case["word"] is None:
        assert "pprint" in marked(code.word, text)[0]
    else:
        word, notes = noted(code.word, text)
        assert word.each_written() == case["word"]
        assert bool(notes) == case["name"].startswith("enumerate")


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "text",
    [
        "Out[3]//InputForm= {1, 0, 4, 2, 3}",
        "(%o3) [1,0,4,2,3]",
        "[1] 1 0 4 2 3",
        "1×5 Matrix{Int64}:\n 1  0  4  2  3",
        "y = 1x5 uint8 row vector\n\n   1   0   4   2   3",
        "y =\n\n  Columns 1 through 3\n\n   1   0   4\n\n  Columns 4 through 5\n\n   2   3\n",
        "1.0000 0.0000 4.0000 2.0000 3.0000",
        "Vector[column]([1, 0, 4, 2, 3])",
        "Vector(5, {(1) = 1, (2) = 0, (3) = 4, (4) = 2, (5) = 3})",
        "<1 | 0 | 4 | 2 | 3>",
        "| 1 | 0 | 4 | 2 | 3 |",
        "matrix {{1, 0, 4, 2, 3}}",
        "o4 = | 1 0 4 2 3 |\n\n             1       5\no4 : Matrix R  <--- R\n",
    ],
)
def test_other_printouts(text, line_end):
    assert noted(CODE.word, text.replace("\n", line_end)) == ([1, 0, 4, 2, 3], "")


@given(st.lists(st.integers(0, 256), min_size=6, max_size=6))
def test_numpy_savetxt(values):
    code, row, blocks = code_of(257, 2, n=6), io.StringIO(), io.StringIO()
    np.savetxt(row, values, header="received")
    np.savetxt(blocks, [values, values], delimiter=",")
    assert code.word(row.getvalue()) == values
    sequence, _ = noted(read_sequence, code.field, 6, blocks.getvalue())
    assert sequence == code.word(values) * (1 + code.field.z)


@pytest.mark.parametrize("typed", ["1.23e+05", "1.000", "2.50000e+00", "1.0e-01"])
def test_a_float_that_may_not_be_whole_is_refused(typed):
    assert "decimal" in marked(CODE.field, typed)[0]


@pytest.mark.parametrize("use_unicode", [False, True])
@pytest.mark.parametrize("printed", ["z**2 + 1", "1/z", "(z + 1)/(z + 2)", "[z**2, 1, 0, 0, z]"])
def test_a_formula_drawn_in_two_dimensions_is_refused(printed, use_unicode):
    text = sympy.pretty(sympy.parse_expr(printed), use_unicode=use_unicode)
    for read in (CODE.field, code_of(5, 4).message, CODE.word):
        assert "pprint" in marked(read, text)[0]


def test_the_alpha_of_galois_is_the_generator():
    theirs = galois.GF(9, compile="python-calculate")
    values = theirs([5, 3, 7])
    for style in ("poly", "power"):
        with theirs.repr(style), pytest.warns(InputWarning, match="α is read as a"):
            assert code_of(9, 2).word(str(values)) == code_of(9, 2).word(values)
    assert "generator" in marked(RationalFunctionField(9, "a^2 + 1"), "α")[0]


@pytest.mark.parametrize(
    ("text", "word", "note"),
    [
        ("0 1\n1 3\n2 z\n3 0\n4 -z", [1, 3, z, 0, -z], "index"),
        ("1: z\n2: z\n3: 1\n4: 0\n5: 1", [z, z, 1, 0, 1], "index"),
        ("y0 = z\ny1 = z\ny2 = 1\ny3 = 0\ny4 = 1", [z, z, 1, 0, 1], "index"),
        ("j y\n1 z\n2 z\n3 z\n4 z\n5 z", [z] * 5, "index"),
        ("1 z\n2 z\n3 z^2\n4 z\n5 z", [z, 2 * z, 3 * z**2, 4 * z, 0], "product"),
        ("0 z\n1 z\n2 z\n3 z\n4 z", [0, z, 2 * z, 3 * z, 4 * z], "product"),
        (" 2\nz\n3\nz\n4", [2, z, 3, z, 4], "exponent"),
        ("1\n-z\nx\n-3\n-4", [4, -z, 0, 0, 0], "polynomial in x"),
    ],
)
def test_lines_that_have_two_readings_get_a_note(text, word, note):
    value, notes = noted(CODE.word, text)
    assert value == word
    assert note in notes


LAYOUTS = {
    "tabs": "\t".join,
    "commas": ",".join,
    "column": lambda cells: "".join(f"{cell}\n" for cell in cells),
    "column from Windows": lambda cells: "".join(f"{cell}\r\n" for cell in cells),
    "padded column": lambda cells: "".join(f"{cell};;\n" for cell in cells),
    "column with a header": lambda cells: "".join(f"{cell}\n" for cell in ["symbol", *cells]),
    "row with a header": lambda cells: "y0,y1,y2,y3,y4\n" + ",".join(cells),
    "pandas series": lambda cells: ",0\n" + "".join(f"{j},{c}\n" for j, c in enumerate(cells)),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("fault", "cause"), [("", "empty"), ("x + 1", "'x'")])
@given(st.lists(elements(CODE.field, 1), min_size=5, max_size=5), st.integers(0, 4))
def test_the_faulty_cell_is_marked(layout, fault, cause, word, j):
    cells = list(map(str, word))
    text, probe = (LAYOUTS[layout]([*cells[:j], cell, *cells[j + 1 :]]) for cell in (fault, "@"))
    message, position = marked(CODE.word, text)
    assert cause in message
    assert f"symbol {j}," in message
    assert position == probe.index("@")


@pytest.mark.parametrize(
    "text", ["0,1,2,3,4\nz,1,2,3,4", "0\t1\t2\t3\t4\nz\t1\t2\t3\t4", "0\nz\n1\n2\n3\n4"]
)
def test_a_header_of_bare_numbers_above_a_word(text):
    message, position = marked(CODE.word, text)
    assert "header" in message
    assert position == 0


@pytest.mark.parametrize(
    ("text", "first_symbol", "note"),
    [
        ("0,1,2,3,4\n1,0,0,0,0", z, "first line .* header"),
        ("0,1,2,3,4,\n1,0,0,0,0,", z, "first line .* header"),
        ("1,0,0,0,0\n,,,,\n1,0,0,0,0", 1 + z, "line 2 has only empty cells"),
        ("1\t0\t0\t0\t0\n\n\t\t\t\t\n1\t0\t0\t0\t0", 1 + z, "line 3 has only empty cells"),
        ("1,0,0,0,0\n\n1,0,0,0,0\n,,,,", 1 + z, "^$"),
        ("0: 1,0,0,0,0\n,,,,\n1: 1,0,0,0,0", 1 + z, "^$"),
    ],
)
def test_a_line_that_may_shift_a_sequence_gets_a_note(text, first_symbol, note):
    word, notes = noted(read_sequence, CODE.field, 5, text)
    assert word[0] == first_symbol
    assert re.search(note, notes)


@pytest.mark.parametrize(
    "text",
    ["t = -1: 1, 0, 0, 0, 2\nt = 0: 1, 0, 0, 0, 0", "y0,y1,y2,y3,y4,t\n1,0,0,0,2,-1\n1,0,0,0,0,0"],
)
def test_a_sequence_that_names_its_times_is_a_word(text):
    word, _ = noted(CODE.word, text)
    assert word == CODE.word(CODE.to_sequence(word)) == [1 + 1 / z, 0, 0, 0, 2 / z]


@pytest.mark.parametrize("typed", ["11010001", [11010001, 0, 0], "001, 0, 0"])
def test_a_string_of_digits_as_a_message(typed):
    with pytest.warns(InputWarning, match="modulo 5, so [01]+ is 1"):
        assert CODE.message(typed) == [1, 0, 0]


@pytest.mark.parametrize("modulus", [0x11B, np.int64(0x11B), "0x11B", "283", "0b100011011"])
def test_a_modulus_as_an_integer(modulus):
    assert FiniteField(256, modulus) == FiniteField(256, "x^8 + x^4 + x^3 + x + 1")


def test_a_modulus_as_galois_numbers_or_lists_it():
    theirs = galois.conway_poly(3, 2)
    assert FiniteField(9, int(theirs)) == FiniteField(9)
    assert noted(FiniteField, 8, [1, 1, 0, 1]) == (FiniteField(8), "")
    for highest_first in ([1, 0, 1, 1], "[1, 0, 1, 1]"):
        with pytest.warns(InputWarning, match=r"Reversed, .* default modulus a\^3 \+ a \+ 1"):
            assert FiniteField(8, highest_first) == FiniteField(8, "a^3 + a^2 + 1")


@pytest.mark.parametrize("code", [code_of(257, 3, n=7), code_of(256, 2)], ids=repr)
@given(data=st.data())
def test_bytes_come_back(code, data):
    content = data.draw(st.binary(min_size=code.k, max_size=code.k))
    assert bytes(code.decode(code.encode(content)).message) == content
    assert code.message(bytearray(content)) == code.message(content)


def test_what_is_not_bytes():
    code = code_of(257, 2, n=3)
    with pytest.raises(InvalidInput, match="at least 256"):
        CODE.encode(b"abc")
    with pytest.raises(InvalidInput, match="2 bytes, not 3"):
        code.encode(b"abc")
    for text in ("1, z, 0", "1, 256, 0", "1, ?, 0"):
        with pytest.raises(InvalidInput, match=r"symbol 1 .* not a byte"):
            bytes(code.word(text))


def test_whole_floats_and_booleans():
    for kind in (bool, np.float32, float):
        values = np.array([1, 0, 1], kind)
        assert CODE.message(values) == CODE.message(values.tolist()) == [1, 0, 1]
        assert CODE.field.polynomial(values) == 1 + z**2
    for value in (0.5, np.nan, np.inf, 1e30):
        with pytest.raises(InvalidInput, match="float"):
            CODE.message(np.array([1, value, 0]))
