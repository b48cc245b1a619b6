"""Codes from a generator matrix, duals, and the choice of α, in the command."""

import pytest

from dcc_core import rank_alphas
from tests.cli.runner import dcc
from tests.support import code_of

# The 802.11 code, whose free distance is 10 in every textbook.
WIFI = "[[1 + D^2 + D^3 + D^5 + D^6, 1 + D + D^2 + D^3 + D^6]]"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_text_a_file_and_octal_give_one_code(tmp_path, encoding):
    (path := tmp_path / "wifi.txt").write_bytes(f"{WIFI}\r\n".encode(encoding))
    ways = (f"--generator-matrix '{WIFI}'", f"--matrix-file '{path}'", "--octal 133,171")
    (run,) = {dcc(f"info {way} --show free-distance") for way in ways}
    assert (run.status, run.err) == (0, "")
    assert (run.fields["free distance"], run.fields["catastrophic"]) == ("10", "no")


def test_a_blank_last_column_in_a_file_from_dos_is_noted(tmp_path):
    (path := tmp_path / "matrix.csv").write_bytes(b"1+z,z,1,\r\nz,1,1,\r\n\x1a")
    run = dcc(f"info --matrix-file '{path}' --json")
    assert (run.json["n"], run.json["k"]) == (3, 2)
    assert "skipped the last column" in run.err


def test_a_fault_in_the_file_is_marked(tmp_path):
    (path := tmp_path / "matrix.txt").write_text("[[1, z],\n [z, 1 + w]]")
    run = dcc(f"info --matrix-file '{path}'")
    assert run.status == 2
    assert run.err.endswith("   [z, 1 + w]]\n           ^\n")


def test_a_catastrophic_matrix_is_noted_once():
    run = dcc("info --octal 6,5 --show free-distance --json")
    assert run.json["is_catastrophic"]
    assert run.err.count("catastrophic") == 1


@pytest.mark.parametrize("code", ["--octal 7,5,3", "--q 5 --d 3 --dual"])
def test_the_options_may_repeat_the_code_of_the_input(code):
    sent = dcc(f"encode {code} --random --json")
    assert dcc(f"weight {code} --json", sent.out).json["in_code"]


@pytest.mark.parametrize(
    ("pipeline", "cause"),
    [
        ("encode --octal 7,5 --random --json | weight --octal 5,7", "made with generator_matrix"),
        ("encode --q 5 --d 3 --random --json | weight --q 5 --d 3 --dual", "made with family"),
        ("encode --q 5 --d 3 --random --json | weight --dual", "give the code's --q and --d"),
        ("info --matrix-file missing.txt", "cannot read missing.txt"),
        ("info --matrix-file [[1,z]]", "use --generator-matrix"),
        ("info --matrix-file x --generator-matrix 1", "not both"),
        ("info --octal 7,5 --show alphas", "only a Reed-Solomon code"),
    ],
)
def test_refusals(pipeline, cause):
    run = dcc(pipeline)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_the_dual_of_an_mds_code_is_mds_and_has_the_same_degree():
    dual = dcc(
        "info --q 7 --d 3 --delta z --dual --show forney-indices,singleton-bound --json"
    ).json
    degree = code_of(7, 3, "z").degree
    assert (dual["k"], dual["minimum_distance"], dual["degree"]) == (2, 6, degree)
    assert dual["singleton_bound"] == 5 * (degree // 2 + 1) + degree + 1


def test_a_free_distance_of_only_d_is_noted():
    assert "only d = 5" in dcc("info --q 7 --d 5").fields["note"]
    assert "only d = 5" in dcc("info --q 7 --d 5 --json").json["note"]
    assert "note" not in dcc("info --q 7 --d 5 --delta z").fields


def test_the_ranking_of_alpha_is_the_librarys():
    ranked = dcc("info --q 5 --d 3 --show alphas --json").json["alphas"]
    expected = [(str(each.alpha), each.free_distance) for each in rank_alphas(code_of(5, 3))]
    assert [(each["alpha"], each["free_distance"]["lower"]) for each in ranked] == expected
    assert [each["alpha"] for each in ranked if each["in_use"]] == ["1/z"]
    table = dcc("info --q 5 --d 3 --compare-alpha -1/(z+1)").out.splitlines()[-2:]
    assert [line.split("  ")[0] for line in table] == ["4/(z + 1)", "1/z (in use)"]
