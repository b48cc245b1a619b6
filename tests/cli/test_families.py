"""Every command, and the code in its JSON, with every family and decoder."""

import json

import pytest

from dcc_core import CHANNELS, ENCODERS, InvalidInput
from dcc_core.codes.families import FAMILIES
from dcc_core.codes.record import Record, read_pasted
from tests.cli.runner import dcc
from tests.support import BY_NODE, code_of, vectors

CODES = [
    ("differential", "--q 9 --d 3 --delta -z --modulus a^2+1"),
    ("skew", "--q 8 --d 5 --sigma '(z+a)/z' --alpha z"),
    ("skew", "--q 5 --d 3 --sigma -2z --r 1"),
    ("skew", "--family skew --q 16 --d 3 --n 4"),
    ("general", "--q 5 --elements '[z, Z(5)*z^3]'"),
    ("general", "--family general --q 5 --generator 'x^2 + 2/z x + 3/z^2'"),
    ("convolutional", "--octal 7,5,3"),
]
EVERY_CODE = [code for _, code in CODES]
REED_SOLOMON = [code for family, code in CODES if family in ("differential", "skew")]


def test_every_family_is_tried():
    assert {family for family, _ in CODES} == FAMILIES.keys()


@pytest.mark.slow
@pytest.mark.parametrize("code", EVERY_CODE)
def test_a_codeword_passes_through_as_text_and_as_json(code):
    sent = dcc(f"encode {code} --random --encoder polynomial --json")
    there_and_back = "sequence {0} | sequence --to-word {0} | corrupt --count 0 {0}"
    assert dcc(there_and_back.format("--json"), sent.out).json["received"] == sent.json["codeword"]
    text = f"({', '.join(sent.json['codeword'])})\n"
    assert dcc(there_and_back.format(code), text).out == text
    assert dcc("weight --json", sent.out).json["in_code"]
    assert dcc("encode --json", sent.out) == sent


@pytest.mark.parametrize("code", EVERY_CODE)
@pytest.mark.parametrize("channel", CHANNELS)
def test_every_channel(code, channel):
    run = dcc(f"corrupt {code} --word 0 --channel {channel} --count 2 --json")
    if channel == "rank" and "--octal" in code:
        assert "needs a derivation" in run.json["error"]["message"]
        return
    assert len(run.json["positions"] + run.json["erasures"]) >= 2


@pytest.mark.slow
@pytest.mark.parametrize("code", REED_SOLOMON)
@pytest.mark.parametrize("algorithm", BY_NODE)
def test_every_decoder_recovers_the_message(code, algorithm):
    sent = dcc(f"encode {code} --random --degree 1 --json")
    hit = dcc("corrupt --json", sent.out)
    run = dcc(f"decode --algorithm {algorithm} --trace --json", hit.out)
    assert (run.json["message"], run.err) == (sent.json["message"], "")
    assert run.json["positions"] == hit.json["positions"]
    report = dcc(f"decode --algorithm {algorithm} --trace --check", hit.out)
    assert report.status == 0
    assert dcc(f"weight {code} --json", report.out).json["in_code"]


@pytest.mark.parametrize("code", EVERY_CODE)
def test_every_code_fills_an_erasure_and_runs_an_experiment(code):
    sent = dcc(f"encode {code} --random --json")
    run = dcc("corrupt --channel erasure --json | decode --json", sent.out)
    rows = dcc(f"simulate {code} --channels erasure --trials 2 --json").json["rows"]
    if dcc(f"info {code} --json").json["minimum_distance"] > 1:
        assert run.json["message"] == sent.json["message"]
        assert {row["corrected"] for row in rows if row["count"] == 1} == {2}
    assert rows[0]["corrected"] == 2


@pytest.mark.parametrize("code", REED_SOLOMON[:2])
@pytest.mark.parametrize("encoder", ENCODERS)
def test_the_encoder_travels_with_a_sequence(code, encoder):
    sent = dcc(f"encode {code} --random --encoder {encoder} --json")
    if dcc("sequence", sent.out).status:
        assert encoder != "polynomial"  # only its codewords are sure to end
        return
    run = dcc("sequence --json | sequence --to-word --json | decode --json", sent.out)
    assert run.json["message"] == sent.json["message"]


def test_nearest_goes_past_half_the_distance():
    hit = dcc("corrupt --q 8 --d 5 --family skew --word 0 --count 3 --json")
    assert dcc("decode --json", hit.out).status == 1
    run = dcc("decode --algorithm nearest --json", hit.out)
    assert run.json["error"] == hit.json["error"]


@pytest.mark.parametrize(
    ("pipeline", "cause"),
    [
        (f"encode {EVERY_CODE[-1]} --random --json | decode --algorithm pgz", "only Reed-Solomon"),
        ("encode --q 5 --d 3 --random --json | decode --family skew", "skew"),
        ("encode --q 5 --d 3 --family skew --random --json | decode --delta 1", "delta"),
        ("encode --q 5 --d 3 --sigma 2z --random --json | decode --sigma 3z", "made with sigma"),
    ],
)
def test_a_code_of_another_family_is_refused(pipeline, cause):
    run = dcc(pipeline)
    assert run.status == 2
    assert cause in run.err


def test_the_word_that_was_sent_is_compared_as_a_word():
    record = {"code": {"q": 3, "d": 3}, "received": "0", "sent": [0, "z - z", 0.0]}
    assert dcc("decode", json.dumps(record)).err == ""


def test_the_page_reads_what_the_command_prints():
    code, (loose,) = code_of(5, 3), (f for f in vectors("foreign")["files"] if "json" in f["name"])
    word = read_pasted(Record.word, loose["text"], code, "systematic")
    assert word.each_written() == loose["word"]
    for command, read in (("decode", Record.word), ("sequence --json", Record.sequence)):
        printed = dcc(f"{command} --q 5 --d 3 --word '2/z^2, 4/z, 1, 0, 0'").out
        assert read_pasted(read, printed, code, "generator") == code.encode("1")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--d 2", "d = 2, not 3"),
        ("--d 3 --family skew", "family = skew"),
        ("--d 3 --encoder systematic", "encoder = systematic"),
    ],
)
def test_the_page_refuses_the_json_of_another_code(options, cause):
    printed = dcc(f"encode --q 5 {options} --random --json").out
    with pytest.raises(InvalidInput, match=cause):
        read_pasted(Record.word, printed, code_of(5, 3), "generator")
