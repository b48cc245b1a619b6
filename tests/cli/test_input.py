import json

import pytest

from dcc_core.cli import input_text
from tests.cli.runner import dcc
from tests.support import vectors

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
    monkeypatch.setattr(input_text, "MAX_INPUT_BYTES", 10)
    assert "limit" in dcc(f"decode {CODE}", WORD).err


@pytest.mark.parametrize("case", vectors("foreign")["files"], ids=lambda case: case["name"])
def test_files_of_other_programs(case):
    run = dcc(f"corrupt {CODE} --count 0 --json", case["text"])
    assert run.json.get("received") == case["word"]
    assert ("dcc corrupt: note: skipped" in run.err) == bool(case["word"] and "csv" in case["name"])


@pytest.mark.parametrize(
    "changes",
    [
        {"code": {"q": " 5", "d": 3.0, "n": "5.0", "alpha": "", "modulus": None}},
        {"code": None, "q": 5, "D": "3"},
        {"encoder": "Systematic "},
        {"erasures": ["1", 4.0]},
        {"erasures": "1, 4"},
        {"erasures": [False, True, False, False, True]},
        {"erasures": [0, 1, 0, 0, 1]},
        {"received": None, "Word ": ["2/z^2", 0.0, 1.0, "0", "1.0"]},
    ],
)
def test_loose_json_is_read_as_the_clean_file(changes):
    clean = {"code": {"q": 5, "d": 3}, "encoder": "systematic", "erasures": [1, 4]}
    clean["received"] = ["2/z^2", 0, 1, 0, 1]
    run = dcc("decode", json.dumps(clean | changes))
    assert (run.fields["codeword"], run.fields["erasures"]) == ("(2/z^2, 4/z, 1, 0, 0)", "1, 4")
    assert run == dcc("decode", json.dumps(clean))


@pytest.mark.parametrize("mask", ["0,0,1,0,1", "00101", "[False False  True False  True]"])
def test_a_mask_of_erasures(mask):
    assert dcc(f"decode {CODE} --erasures '{mask}'", "0").fields["erasures"] == "2, 4"


def test_a_note_goes_once_to_standard_error():
    run = dcc("sequence --q 4 --d 2 --to-word", "2, 1\n1, 3")
    assert (run.status, run.out) == (0, "(z, z + 1)\n")
    assert run.err.count("note: integers are read modulo 2") == run.err.count("\n") == 1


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
        (f"decode {CODE} --erasures 0010", ZEROS, "5 entries, not 4"),
        (f"decode {CODE}", f"{ZEROS}\n{ZEROS}", "sequence in time"),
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
        (f"decode {CODE}", '{"word": "0", "Word": "z*x"}', 'two values for "word"'),
        ("decode", '{"code": {"q": NaN, "d": 3}, "word": "0"}', "whole number"),
        ("decode", '{"code": {"q": 5.5, "d": 3}, "word": "0"}', "whole number"),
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
        (f"sequence {CODE} --to-word", f"t = 1: {ZEROS}\nt = 1: {ZEROS}", "two lines"),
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
