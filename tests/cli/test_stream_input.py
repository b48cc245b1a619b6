"""How a command takes in a stream: line by line, in any encoding, as text or as JSON Lines."""

import io
from argparse import Namespace

import pytest

from dcc_core import InputWarning, InvalidInput
from dcc_core.cli.command_input import StreamInput


class Options(Namespace):
    """Parsed options, of which any that is not named was left out."""

    def __getattr__(self, name):
        return None


class Trickle(io.BytesIO):
    """A pipe that delivers one byte at a time."""

    def read1(self, size=-1):
        return super().read1(1)


@pytest.fixture
def stream(monkeypatch):
    def open_stream(data, noun="word", **code):
        pipe = Trickle(data.encode() if isinstance(data, str) else data)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(pipe))
        args = Options(**code)
        return StreamInput(args, noun), pipe

    return open_stream


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(stream, encoding, line_end):
    text = line_end.join(["1, −1, ?", "0, 1, 2", "0, w, 0"])
    ticks = stream(text.encode(encoding), q=3, d=2)[0].ticks()
    assert [next(ticks), next(ticks)] == [(0, (1, 2, None)), (1, (0, 1, 2))]
    with pytest.raises(InvalidInput, match="line 3: unknown name"):
        next(ticks)


def test_a_tick_does_not_wait_for_the_next_line(stream):
    source, pipe = stream("1\n2\n", "message", q=3, d=3)
    assert next(source.ticks()) == (0, (1,))
    assert pipe.tell() == 2


@pytest.mark.parametrize("text", ["", "\n# a comment\n"])
def test_an_empty_stream_gets_a_note(stream, text):
    with pytest.warns(InputWarning, match="empty"):
        assert not list(stream(text, q=3, d=2)[0].ticks())


def test_json_lines_bring_their_code(stream):
    lines = [
        '{"code": {"q": 9, "d": 2}}',
        '{"time": 4, "block": [5, null, 0]}',
        '{"time": 5, "block": null}',
    ]
    source, _ = stream("\n".join(["", "# a comment", *lines]))
    assert (source.code.q, source.code.k) == (9, 2)
    assert list(source.ticks()) == [(4, (5, None, 0)), (5, (None,) * 3)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ('{"error": {"message": "no code"}}', "before this one failed: no code"),
        ('{"block": [0, 0, 0]}\n{"error": {"message": "cut"}}', "line 2: .* failed: cut"),
        ('{"time": 0, "block": [0, 0]}', "line 1: .* 3 scalars"),
        ('{"time": 0.5, "block": [0, 0, 0]}', "line 1: .* whole number"),
        ('{"code": {"q": 3, "d": 2}, "codeword": [0, 0, 0]}', 'line 1: .* "block"'),
        ('{\n  "codeword": [0, 0, 0]\n}', "give --stream"),
        (b"0, 0, 0\n0, \xff, 0", "byte 0xFF on line 2"),
        ("\n# a comment\n0, 0", "line 3: "),
    ],
)
def test_refusals(stream, data, cause):
    with pytest.raises(InvalidInput, match=cause):
        list(stream(data, q=3, d=2)[0].ticks())
