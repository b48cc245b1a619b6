import json

import pytest

from dcc_core.cli import reading
from tests.cli.runner import dcc

CODE = "--q 5 --d 3"
# 1 times the generator x^2 + 4/z x + 2/z^2, with an error at position 4.
WORD = "2/z²\r\n4/z\r\n1\r\n0\r\n3·z\r\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize(
    "content", [WORD, f"```json\n{json.dumps({'received': WORD.split()})}\n```"]
)
def test_encodings(encoding, content, tmp_path):
    path = tmp_path / "wörd.txt"
    path.write_bytes(content.encode(encoding))
    for run in (dcc(f"decode {CODE} '{path}'"), dcc(f"decode {CODE} -", path.read_bytes())):
        assert (run.fields["message"], run.fields["positions"]) == ("(1, 0, 0)", "4")


def test_a_code_page_is_named_and_not_guessed():
    data = WORD.encode("cp1252")
    assert "byte 0xB2 on line 1" in dcc(f"decode {CODE}", data).err
    assert dcc(f"decode {CODE} --encoding cp1252", data).fields["positions"] == "4"


def test_a_refusal_shows_the_place():
    run = dcc(f"encode {CODE} --json", "1\r\nz + t\r\n0")
    assert run.err.splitlines() == [
        "dcc encode: unknown name 't'; the variable is z (symbol 1, at line 2, column 5)",
        "  z + t",
        "      ^",
    ]
    assert run.json["error"]["kind"] == "invalid-input"
    assert "unknown name 't'" in dcc("decode", run.out).err


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in dcc(f"encode {CODE}", "1, \x1b, 0").err


def test_the_size_of_a_file_is_limited(monkeypatch):
    monkeypatch.setattr(reading, "MAX_INPUT_BYTES", 10)
    assert "limit" in dcc(f"decode {CODE}", WORD).err


ZEROS = "0, 0, 0, 0, 0"


@pytest.mark.parametrize(
    ("command", "stdin", "cause"),
    [
        ("info --q 11", "", "--d"),
        ("info --q 12 --d 3", "", "prime"),
        ("info --q eleven --d 3", "", "--q"),
        (f"info {CODE} --delta 0", "", "delta"),
        (f"info {CODE} --delta z --alpha 1/z", "", "cyclic"),
        (f"info {CODE} --show G", "", "--show"),
        (f"decode {CODE}", "", "empty"),
        (f"decode {CODE}", "1, 2", "needs 5"),
        (f"decode {CODE}", b"\x89PNG\r\n\x1a\n", "UTF-8"),
        (f"decode {CODE}", b"\xff\xfe1", "UTF-16"),
        (f"decode {CODE} --encoding hex", ZEROS, "unknown encoding"),
        (f"decode {CODE} no-such-file", "", "no-such-file"),
        (f"decode {CODE} .", "", "cannot read"),
        (f"decode {CODE} '{ZEROS}'", "", "use --word"),
        (f"decode {CODE} a --word 0", "", "not both"),
        (f"decode {CODE} --erasures 5", ZEROS, "from 0 to 4"),
        (f"decode {CODE} --erasures 3-1", ZEROS, "3-1"),
        (f"decode {CODE} --erasures 0-999999999", ZEROS, "limit"),
        (f"decode {CODE} --latex no/such/folder.tex", ZEROS, "cannot write"),
        (f"decode {CODE} --latex - --json", ZEROS, "standard output"),
        (f"decode {CODE} --latex - --script -", ZEROS, "different"),
        (f"decode {CODE}", '{"received": [1, ', "JSON"),
        (f"decode {CODE}", '{"received": ' + "[" * 100_000, "limit"),
        (f"decode {CODE}", '{"message": [1, 0, 0]}', '"received"'),
        (f"decode {CODE}", '{"received": 5}', "list"),
        (f"decode {CODE}", '{"received": [0.5, 0, 0, 0, 0]}', "symbol 0"),
        (f"decode {CODE}", '{"received": "0", "erasures": "all"}', "erasures"),
        (f"decode {CODE}", '{"received": "0", "encoder": [1]}', "encoder"),
        (f"decode {CODE}", "message: 1\ncodeword: 0\nmessage: z", "more than one"),
        ("decode", '{"code": {"p": 5}, "received": "0"}', "keys"),
        ("decode", '{"code": {"q": [], "d": 1}, "received": "0"}', "whole number"),
        (f"encode {CODE} --json | decode --d 5", "1", "made with d = 3"),
        (f"encode {CODE} --json | decode --encoder systematic", "1", "encoder = generator"),
        (f"encode {CODE}", "1, ?, 0", "erased"),
        (f"encode {CODE} --random --message 1", "", "not both"),
        (f"corrupt {CODE} --count 6", ZEROS, "count"),
        (f"weight {CODE}", "?, 0, 0, 0, 0", "erased"),
        (f"sequence {CODE}", "1/(z+1), 0, 0, 0, 0", "length"),
        (f"sequence {CODE} --to-word", "", "empty"),
        (f"sequence {CODE} --to-word", f"#DIV/0!, 0, 0, 0, 0\n{ZEROS}", "spreadsheet error"),
        (f"sequence {CODE} --to-word", f"{ZEROS}\nz, 0, 0, 0, 0", "line 2"),
        (f"sequence {CODE} --to-word", f"t = 1: {ZEROS}\nt = 3: {ZEROS}", "expected t = 2"),
        (f"sequence {CODE} --to-word", '{"blocks": [["z", 0, 0, 0, 0]]}', "integers"),
        (f"simulate {CODE} --trials 0", "", "trials"),
        (f"simulate {CODE} --channel noisy", "", "noisy"),
        (f"simulate {CODE} --csv --json", "", "not both"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, stdin, cause):
    run = dcc(command, stdin)
    assert run.status == 2
    assert cause in run.err
    assert run.out == "" or "--json" in command
