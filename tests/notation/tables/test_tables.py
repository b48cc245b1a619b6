"""Words and sequences under titles, with headers and with index columns."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InputWarning, InvalidInput
from dcc_core.convolutional.time_sequence import read_sequence
from dcc_core.notation.notes import notes_to
from tests.support import code_of, elements, vectors

CODE = code_of(3, 2)
z = CODE.field.z
FILES = [case for case in vectors("foreign")["files"] if not case["name"].endswith(".json")]


def noted(read, *arguments):
    notes = []
    with notes_to(notes.append):
        return read(*arguments), "\n".join(notes)


def sequence(text, start=0):
    return read_sequence(CODE.field, 3, text, start)


@pytest.mark.parametrize("case", FILES, ids=lambda case: case["name"])
def test_vectors(case):
    code = code_of(case["q"], 3)
    if case["word"] is None:
        with pytest.raises(InvalidInput):
            code.word(case["text"])
    else:
        word, notes = noted(code.word, case["text"])
        assert word.each_written() == case["word"]
        assert ("skipped" in notes) == case["name"].endswith(".csv")


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("y\n1/z\n0\n-z", "'y'"),
        ("Received word (q = 3, d = 2)\nExported 2026-12-21 10:30\n\n(1/z, 0, -z)", "Exported"),
        ("Empfangenes Wort\n1/z - z*x^2", "Wort"),
        ("Title,,\n,,\n,1/z,\n,0,\n,-z,\nEnd of report,,", "End of report"),
        (",0,1,2\n0,1/z,0,-z", ",0,1,2"),
        (",y0,y1,y2\n0,1/z,0,-z", "an index"),
        (",y0,y1,y2\n,1/z,0,-z", "y0"),
        ("position,0,1,2\nvalue,1/z,0,-z", "'value'"),
        ("received;1/z;0;-z", "'received'"),
        ('"","x"\n"1","1/z"\n"2","0"\n"3","-z"', "'1', '2', ..."),
        ("y_0\t1/z\ny_1\t0\ny_2\t-z", "y_0"),
        ("0,1/z\n1,0.0\n2,-z", "an index"),
        ("value,position\n1/z,0.0\n0,1.0\n-z,2.0", "an index"),
        ("j,y\n2,-z\n0,1/z\n1,0", "sorted"),
        ("y2,y1,y0\n-z,0,1/z", "sorted"),
        ("j,y,Remarks\n0,1/z,checked\n1,0,\n2,-z,ok", "'checked'"),
        ("y0,y1,y2,Remarks\n1/z,0,-z,checked", "'checked'"),
        ("0    1/z\n1      0\n2     -z\ndtype: object", "dtype"),
        ("| j | y(z) |\n|---|---:|\n| 0 | 1/z |\n| 1 | 0 |\n| 2 | -z |", "y(z)"),
    ],
)
def test_what_is_skipped_is_named(text, skipped):
    word, notes = noted(CODE.word, text)
    assert word == [1 / z, 0, -z]
    assert skipped in notes


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("codeword:\n1\n2\n0", [1, 2, 0]),
        ("y = 1,\n2,\n0,", [1, 2, 0]),
        ('word: "1"\n2\n0.', [1, 2, 0]),
        ("\t1\n\t2\n\t0.", [1, 2, 0]),
        (",0\n,1\n,2", [0, 1, 2]),
        (r"0\,z \\ 1\,z \\ 2\,z", [0, z, 2 * z]),
        ("0  + z\n1  + z\n2  + z", [z, z + 1, z + 2]),
        (r"& x^2 \\ & + x \\ & + z", [z, 1, 1]),
        ("1.0, -1.0, 0.00", [1, 2, 0]),
    ],
)
def test_what_only_looks_like_a_table(text, word):
    assert noted(CODE.word, text) == (word, "")


COULD_BE_SYMBOLS = ["1/zz+", "t + 1", "3t", "z2", "zz", "A", "O", "0", "?", "None", "NaN", "#N/A"]
COULD_BE_SYMBOLS += [
    "2-Jan",
    "Err:502",
    "alpha*z",
    "1/w",
    "y = 2",
    "Z(3)",
    "z y",
    "sqrt(z)/z",
    "w²",
]


@pytest.mark.parametrize("line", [*COULD_BE_SYMBOLS, "vector([1, 2, 0])", "0,1,2", "t,1,2"])
@pytest.mark.parametrize("layout", ["{}\n1\n2\nz", "1\n2\nz\n{}", "{}\n1,2,z"])
def test_a_line_that_could_be_a_symbol_is_never_skipped(line, layout):
    notes = []
    with notes_to(notes.append), pytest.raises(InvalidInput):
        CODE.word(layout.format(line))
    assert not notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t\n1\n2", "unknown name 't'"),
        ("1\n2\nz\nt", "4 symbols"),
        (",1\nz,\n2,\n0,", "empty"),
        ("t\n+ z*x^2", "unknown name 't'"),
        ("y2,y2,y0\n1,2,z", "out of order"),
        ("y0,y1,y2,y3\n1,2,z,abc", "has 4 symbols"),
        ("position,value\n0,\n1,\n2,", "empty"),
        ("position\n0\n1\n2", "0 columns of values"),
        ("y0,y1,y2\n1,2,z\n1,2,z", "3 columns of values"),
        ("received,1,,2,z", "unknown name|empty"),
        ("j,y\n0,z\n1,0", "has 2 symbols"),
        ("j,y\n0,z\n1,\n2,1", "empty.*line 3"),
        ("j,y\n0,z\n1,w\n2,1", "symbol 1, at line 3, column 3"),
        ("j,sent,received\n0,z,z\n1,0,0\n2,1,0", "2 columns of values"),
        ("y0,y1,y2,y3\n0,1,2,z", "has 4 symbols"),
        ("index,y0,y1\n0,1,2", "has 2 symbols"),
        ("j,y\n0,z\n1,0\n3,1", "'j' must give each position once"),
        ("1.000, 0, 0", "decimal"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        noted(CODE.word, text)


def test_a_lone_symbol_under_a_title_is_a_message_cut_short():
    with pytest.raises(InvalidInput, match="1 symbol"):
        noted(code_of(5, 3).message, "message\nz")


def test_a_python_caller_is_warned():
    with pytest.warns(InputWarning, match="skipped the line 'symbol'"):
        CODE.decode("symbol\n0\n0\n0")


@given(
    st.lists(elements(CODE.field, 1), min_size=3, max_size=3),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([None, ["", 0], ["position", "value"]]),
    *[st.booleans()] * 2,
)
def test_any_word_survives_a_csv_writer(word, delimiter, quoting, header, transposed, titled):
    rows = [header, *enumerate(word)] if header else [["symbol"], *zip(word)]
    if transposed and header != ["", 0]:
        rows = list(zip(*rows, strict=True))
    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, quoting=quoting)
    writer.writerows([["Words, as received", ""], []] * titled + rows)
    assert noted(CODE.word, file.getvalue())[0] == word


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("t = -1: 1, 0, 2\nt = 0: 0, 1, 0", ""),
        ("0: (0, 1, 0)\r\n\r\n −1: 1 0 2", ""),
        ("-1: 1, 0, 2\n# a comment\n0, 1, 0", ""),
        ("1, 0, 2\n0, 1, 0", ""),
        ('"t = -1: 1","0","2"\n"t = 0:",0,1,0', ""),
        ("Blocks;;;\nt;y0;y1;y2\n0;0;1;0\n-1;1;0;2", "t;y0"),
        ("time\t0\t1\t2\n-1\t1\t0\t2\n0\t0\t1\t0", "time"),
        ("t,y0,y1,y2\n－１,1,0,2\n0.0,0.0,1.0,0.0", "t,y0"),
        (",0,1,2\n0,1,0,2\n1,0,1,0", "index"),
        ("y0,y1,y2\n1,0,2\n0,1,0\nEnd,,", "End"),
        ("-3: 0, 0, 0\n-1: 1, 0, 2\n0: 0, 1, 0", "no line for t = -2"),
    ],
)
def test_sequences(text, note):
    word, notes = noted(sequence, text, -1)
    assert word == [1 / z, 1, 2 / z]
    assert note in notes
    assert bool(note) == bool(notes)


def test_a_question_mark_at_any_time_erases_its_node():
    assert sequence("1, 1, 0\n1, ?, 0") == CODE.word("z + 1, ?, 0")


@pytest.mark.parametrize(
    ("text", "marked", "cause"),
    [
        ("\n0: 1, w, 0", "w", "line 2: unknown name"),
        ("1, 0, 0\r\n1, 2", "2", "line 2: the block has 2 symbols"),
        ("0: z, 0, 0", "0: z, 0, 0", "without z"),
        ("1, 0, 0\n0: 1, 1, 1", "0: 1, 1, 1", "t = 0 has two lines"),
        ("1, 0, 0\nnext\n1, 0, 0", "next", "line 2"),
        ("row,y0,y1,y2\n1,1,0,0", "1,1,0,0", "name it t"),
        ("y1,y0,y1\n1,0,0", "y1,y0,y1", "out of order"),
        ("y0,y1,t\n1,2,0", "y0,y1,t", "names 2 scalars"),
        ("y0,y1,y2,t\n1,2,0,0,1", "1,2,0,0,1", "5 cells"),
        ("y2,y1,y0\n1,NaN,0", "NaN", "missing value"),
        ("1,2,\n1,2,0", "\n", "symbol is empty"),
        ("t,y0,y1\n0,1,2", "2", "has 2 symbols"),
        ("y0,y1,y2,t\n1,2,0,z", "1,2,0,z", "cell 4 is the time"),
        ("999999: 1, 0, 0", None, "400,000"),
        (" \n", None, "t = 0: 1, 0, 0"),
    ],
)
def test_refused_sequences(text, marked, cause):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        noted(sequence, text)
    error = refusal.value
    assert marked == (None if error.position is None else text[error.position :][: error.length])
