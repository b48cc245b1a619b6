"""The lines of a stream, read one at a time."""

from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InputWarning, InvalidInput
from dcc_core.notation.sequences import parse_blocks, parse_stream
from dcc_core.notation.style import TEXT
from tests.support import field_of

FIELD = field_of(5)


def ticks(text, **options):
    return list(parse_stream(FIELD, text.splitlines(keepends=True), 3, **options))


def test_no_line_is_read_before_it_is_needed():
    numbers = count()
    stream = parse_stream(FIELD, (f"{i % 5}, ?, 1" for i in numbers), 3)
    assert list(islice(stream, 2)) == [(0, (0, None, 1)), (1, (1, None, 1))]
    assert next(numbers) == 2


@pytest.mark.filterwarnings("ignore:skipped", "ignore:the columns are out of order")
@pytest.mark.parametrize(
    "text",
    [
        "1, 0, 2\n?, 4, 0\n",
        "t = 0: 1, 0, 2\r\n# a comment\r\n\r\nt = 1: ?, -1, 0",
        "[1, 0, 2]\n[null, 4.0, 0]",
        "1 0 2\n? 4 0\n,,",
        "Received;;;\nt;y0;y1;y2\n0;1;0;2\n;;;\n1;?;4;0\nEnd;;;",
        "t y0 y1 y2\n0 1 0 2\n1 ? 4 0",
        "y0,y1,y2,t\n1,0,2,0\n?,4,0,1",
        "y0 time y1 y2\n1 0 0 2\n? 1 4 0",
        ',t,y0,y1,y2\n0,0,1,0,2\n1,"1","?",4,0',
        "0\t1\t2\tt\n1\t0\t2\t0\n?\t4\t0\t1",
        ",0,1,2\n0,1,0,2\n1,?,4,0",
        "y2,y1,y0,t\n2,0,1,0\n0,4,?,1",
        "t,node 1,node 2,node 3,Remarks\n0E+00,1,0,2,checked\n1E+00,?,4,0,",
    ],
)
def test_a_stream_is_read_as_a_sequence_is(text):
    expected = [(0, (1, 0, 2)), (1, (None, 4, 0))]
    assert ticks(text) == list(parse_blocks(FIELD, text, 3, 0).items()) == expected


@given(
    st.lists(st.tuples(*[st.none() | st.integers(0, 8)] * 3), min_size=1), st.sampled_from(",;\t ")
)
def test_scalars_of_an_extension_field(blocks, separator):
    field = field_of(9)
    cells = [["?" if c is None else TEXT.scalar(field.base, c) for c in b] for b in blocks]
    lines = [f"{t}: {separator.join(row)}" for t, row in enumerate(cells)]
    assert list(parse_stream(field, lines, 3)) == list(enumerate(blocks))


def test_a_time_left_out_is_zero():
    with pytest.warns(InputWarning, match="line 2: there is no line for t = 4"):
        assert ticks("3: 1,1,1\n5: 2,2,2") == [(3, (1, 1, 1)), (4, (0, 0, 0)), (5, (2, 2, 2))]


def test_a_note_is_given_once():
    with pytest.warns(InputWarning, match="so 7 is 2") as notes:
        assert ticks("7,0,0\n8,0,0") == [(0, (2, 0, 0)), (1, (3, 0, 0))]
    assert len(notes) == 1


@pytest.mark.parametrize(
    ("text", "cause", "position"),
    [
        ("1,0,0\n\n1,w,0", "line 3: unknown name", 2),
        ("1,0,0\n1,0", "line 2: the block has 2 symbols", 2),
        ("1,0,0\n,,\n1,0,0", "line 2 has only empty cells", None),
        ("1,0,0\nnext\n1,0,0", "line 2: unknown name", None),
        ("1: 1,0,0\n0: 1,0,0", "line 2: t = 0 follows t = 1", 0),
        ("0: 1,0,0\n999999999: 1,0,0", "line 2: .* 400,000", 0),
    ],
)
def test_refusals_name_the_line(text, cause, position):
    with pytest.raises(InvalidInput, match=cause) as refusal:
        ticks(text)
    assert refusal.value.position == position


def test_a_message_has_no_lost_scalar():
    with pytest.raises(InvalidInput, match=r"line 1: .* erased"):
        ticks("1, ?, 0", may_be_lost=False)
