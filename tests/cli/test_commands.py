import csv
import io
import json
import sys

import pytest

from dcc_core import ENCODERS, DifferentialRSCode, __version__
from dcc_core.export import latex_document, python_script
from dcc_core.simulation import Experiment, Simulation, simulate, to_csv
from tests.cli.runner import dcc
from tests.support import vectors

PAPER = vectors("paper")
CODE = "--q 11 --d 7"
MESSAGE = "(1, z, 0, 0, z^4)"


def text(symbols):
    return f"({', '.join(symbols)})"


def options(case):
    return " ".join(f"--{name} '{value}'" for name, value in case["code"].items())


@pytest.mark.parametrize("case", PAPER, ids=lambda case: case["name"])
def test_the_papers_examples(case):
    code = options(case)
    info = dcc(f"info {code} --show N --json").json
    assert [info[key] for key in ("gamma", "generator", "N")] == [
        case[key] for key in ("gamma", "generator", "N")
    ]
    assert dcc(f"encode {code}", text(case["message"])) == (0, text(case["codeword"]) + "\n", "")
    result = dcc(f"decode {code} --json --trace", text(case["received"])).json
    for key in ("message", "codeword", "error"):
        assert result[key] == case[key]
    assert result["positions"] == [j for j, value in enumerate(case["error"]) if value != "0"]
    for key in ("S", "rcef", "mu", "rho", "rho_N", "H_rho"):
        assert result["trace"].get(key) == case.get(key)


def test_a_failure_exits_with_1_and_keeps_its_trace():
    received = text(PAPER[1]["received"])
    run = dcc(f"decode {CODE} --algorithm pgz --trace", received)
    assert run.status == 1
    assert f"rho_N = {text(PAPER[1]['rho_N'])}" in run.out
    assert "message" not in run.fields
    assert "dependent over the constants" in run.err
    run = dcc(f"decode {CODE} --algorithm pgz --json", received)
    assert (run.status, run.json["kind"]) == (1, "dependent-errors")
    assert "failed decoding" in dcc("encode", run.out).err


@pytest.mark.parametrize("encoder", ENCODERS)
def test_commands_pipe_as_text_and_as_json(encoder):
    code = "--q 49 --d 5 --n 6 --delta -a*z --modulus 'a^2 + 1'"
    encode = f"encode {code} --encoder {encoder}"
    codeword = dcc(encode, "a*z, 1/z").out
    damage = "corrupt --count 1 --erasures 2 --seed 3"
    as_text = dcc(f"{encode} | {damage} {code} | decode {code} --encoder {encoder}", "a*z, 1/z")
    as_json = dcc(f"{encode} --json | {damage} --json | decode", "a*z, 1/z")
    assert as_text == as_json
    assert (as_json.status, as_json.fields["message"]) == (0, "(a*z, 1/z)")
    assert dcc(f"decode {code} --encoder {encoder} --trace | {encode}", codeword).out == codeword
    assert dcc(f"{encode} --json | decode --json | encode", "a*z, 1/z").out == codeword


def test_a_burst_needs_the_rank_decoder():
    sent = f"encode {CODE} --json | corrupt --channel burst --count 3 --json"
    assert dcc(f"{sent} | decode", MESSAGE).status == 1
    assert dcc(f"{sent} | decode --algorithm rank", MESSAGE).fields["message"] == MESSAGE


def test_erasures_are_typed_or_listed():
    word = ["?", "0", *PAPER[0]["codeword"][2:]]
    result = dcc(f"decode {CODE} --erasures 1,3-4 --json", text(word)).json
    assert (result["erasures"], result["positions"]) == ([0, 1, 3, 4], [])
    assert result["message"] == PAPER[0]["message"]
    record = json.dumps({"received": word, "erasures": [1]})
    assert dcc(f"decode {CODE}", record).fields["erasures"] == "0, 1"


def test_a_miscorrection_is_pointed_out():
    sent = "encode --q 3 --d 1 --random --json"
    assert "not the word that was sent" in dcc(f"{sent} | corrupt --json | decode").err
    assert dcc(f"{sent} | corrupt --count 0 --json | decode").err == ""


def test_info_gives_the_true_distance_with_a_witness():
    code = "--q 7 --d 4 --delta z --r 1"
    fields = dcc(f"info {code}").fields
    assert (fields["designed distance d"], fields["true distance"]) == ("4", "2")
    weight = dcc(f"weight {code} --json", fields["lightest codeword"]).json
    assert (weight["weight"], weight["in_code"]) == (2, True)


def test_info_gives_a_polynomial_generator_matrix():
    info = dcc("info --q 5 --d 3 --show all --json").json
    rows = info["polynomial_generator_matrix"]
    assert (len(rows), sum(info["forney_indices"])) == (3, info["degree"])
    for row in rows:
        assert "/" not in text(row)
        assert dcc("weight --q 5 --d 3", text(row)).fields["in the code"] == "yes"
    assert "Forney indices" in dcc("info --q 5 --d 3 --show forney-indices").fields


def test_rank_weight():
    fields = dcc("weight --q 5 --d 3 --word '1, z^5, 0, z, 2z + 1'").fields
    assert fields == {
        "weight": "4",
        "support": "0, 1, 3, 4",
        "rank weight": "2",
        "in the code": "no",
    }


def test_sequences():
    code = "--q 4 --d 2"
    assert dcc(f"sequence {code}", "a/z, z + 1").out == "t = -1: a, 0\nt =  0: 0, 1\nt =  1: 0, 1\n"
    for word in ("(a/z, z + 1)", "(0, 0)"):
        assert dcc(f"sequence {code} | sequence {code} --to-word", word).out == word + "\n"
        assert dcc(f"sequence {code} --json | sequence --to-word", word).out == word + "\n"
    assert dcc(f"sequence {code} --length 3 --json", "1/(1+z), 0").json["blocks"] == [[1, 0]] * 3
    assert dcc(f"sequence {code} --to-word --start 2", "1 0\n\n1 a").out == "(z^3 + z^2, a*z^3)\n"


def test_exports(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, received = DifferentialRSCode(11, 7), text(PAPER[1]["received"])
    assert dcc(f"decode {CODE} --latex a.tex --script a.py", received).status == 0
    assert (tmp_path / "a.py").read_text() == python_script(code, received)
    failure = f"decode {CODE} --algorithm pgz --latex"
    assert "--force" in dcc(f"{failure} a.tex", received).err
    assert (tmp_path / "a.tex").read_text() == latex_document(code, received)
    assert dcc(f"{failure} a.tex --force", received).status == 1
    assert (tmp_path / "a.tex").read_text() == latex_document(code, received, "pgz")
    assert dcc(f"{failure} -", received).out == latex_document(code, received, "pgz")


def test_check_with_sympy(monkeypatch):
    run = dcc(f"decode {CODE} --check --json", text(PAPER[0]["received"]))
    assert {check["passed"] for check in run.json["checks"]} == {True}
    monkeypatch.setattr(DifferentialRSCode, "minimum_distance", lambda code: 8)
    run = dcc(f"info {CODE} --check")
    assert (run.status, run.fields["SymPy DENIES"]) == (1, "The code has a word of weight 8.")
    monkeypatch.setitem(sys.modules, "dcc_core.sympy_check", None)
    assert "pip install sympy" in dcc(f"info {CODE} --check").err


def test_simulate_gives_the_librarys_numbers():
    command = (
        "simulate --q 5 --d 5 --channel random,burst --counts 1-2 --degrees 1 --trials 9 --seed 4"
    )
    settings = {"counts": [1, 2], "degrees": [1], "trials": 9, "seed": 4}
    experiment = Experiment(DifferentialRSCode(5, 5), ["random", "burst"], **settings)
    rows = simulate(experiment)
    assert dcc(f"{command} --csv").out == to_csv(experiment, rows)
    assert dcc(f"{command} --json").json["rows"] == [row.as_dict() for row in rows]
    assert " ".join(dcc(command).out.splitlines()[1].split()).startswith(
        "random 1 1 pgz 100.0 [70.1"
    )


def test_an_interrupted_simulation_prints_what_it_has(monkeypatch):
    advance = Simulation.advance

    def interrupted(simulation, words):
        advance(simulation, 5)
        raise KeyboardInterrupt

    monkeypatch.setattr(Simulation, "advance", interrupted)
    run = dcc("simulate --q 5 --d 3 --counts 1 --csv")
    assert run.status == 130
    assert {row["trials"] for row in csv.DictReader(io.StringIO(run.out))} == {"5"}


def test_version_and_help():
    assert dcc("--version") == (0, f"dcc {__version__}\n", "")
    assert dcc("").status == 2
    for name in ("info", "weight", "encode", "corrupt", "decode", "sequence", "simulate", "split"):
        assert dcc(f"{name} --help").out.startswith(f"usage: dcc {name}")


@pytest.mark.parametrize(
    ("command", "names_systematic"),
    [("encode --random", True), ("decode --word 0", True), ("simulate", False)],
)
def test_a_long_first_encoding_is_announced_beforehand(command, names_systematic, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("dcc_core.codes.code.Code._encoder_basis", interrupt)
    run = dcc(f"{command} --q 257 --d 11 --delta z^3+z+1")
    assert (run.status, "may take" in run.err) == (130, True)
    assert ("systematic" in run.err) == names_systematic
