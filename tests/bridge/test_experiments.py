import json
import shlex

import pytest

from dcc_core.bridge import experiments, handle
from dcc_core.cli import main

SETTINGS = {"q": "5", "d": "3", "channels": "random", "algorithms": "pgz,rank", "trials": "3"}
FRAMES = {"sends": "frames", "probabilities": "2%, 0.1", "ticks": "9", "algorithms": "window,auto"}


@pytest.fixture
def one_word_a_turn(monkeypatch):
    monkeypatch.setattr(experiments, "_SECONDS_PER_TURN", -1)


def ask(command, **changes):
    request = {"command": f"experiments.{command}", "params": SETTINGS | changes}
    return json.loads(handle(json.dumps(request)))


def finish(**changes):
    while (report := ask("advance", **changes)["result"])["done"] < report["total"]:
        changes["checkpoint"] = report["checkpoint"]
    return report


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"q": "9", "modulus": "a^2 + 1", "delta": "-a z", "degrees": "4, 0 .. 1"},
        {"q": "7", "d": "4", "n": "6", "erasures": "1", "channels": "burst,erasure", "seed": "9"},
        {"r": "1", "alpha": r"\frac{1}{z + 1}", "counts": "0"},
        {"family": "skew", "q": "8", "d": "5", "algorithms": "sugiyama,nearest"},
        {"q": "7", "sigma": "-4z", "n": "5", "r": "2", "channels": "rank,dependent,burst"},
        {"d": "", "elements": "z, z^2", "algorithms": "auto,window"},
        {"q": "", "d": "", "octal": "7,5", "algorithms": "viterbi", "budget": "900"},
        FRAMES,
        FRAMES | {"probabilities": "", "losses": "0 1e-1", "dead": "0", "counts": "x"},
    ],
)
def test_the_command_shown_prints_the_same_table(changes, capsys, one_word_a_turn):
    report = finish(**changes)
    program, *arguments = shlex.split(report["command"])
    assert (program, main(arguments)) == ("dcc", 0)
    assert capsys.readouterr().out == report["csv"]


def test_a_run_goes_on_from_its_checkpoint_alone(one_word_a_turn):
    checkpoint = ask("advance")["result"]["checkpoint"]
    uninterrupted = finish()
    finish(seed="1")
    assert ask("advance", checkpoint=checkpoint)["result"]["done"] == 2
    assert finish(checkpoint=checkpoint) == uninterrupted


def test_two_random_errors_defeat_algorithm_1_as_often_as_they_are_proportional():
    # Of the q^2 - 1 non-zero polynomials of degree at most 1, q - 1 are multiples of a given one.
    report = finish(q="5", d="5", counts="2", degrees="1", algorithms="pgz", trials="300")
    (row,) = report["rows"]
    assert row["refused_low"] < 4 / 24 < row["refused_high"]


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("q", "6"),
        ("sigma", "z^2"),
        ("delta", "z +"),
        ("channels", ""),
        ("channels", "random,; rm x"),
        ("algorithms", "<b>"),
        ("counts", "0-6"),
        ("counts", ","),
        ("degrees", "0-999999999"),
        ("trials", "0"),
        ("trials", "1e9"),
        ("seed", "-1"),
        ("erasures", "6"),
    ],
)
def test_a_mistake_is_blamed_on_its_field(field, text):
    error = ask("plan", **{field: text})["error"]
    assert (error["kind"], error["parameter"]) == ("invalid-input", field)


@pytest.mark.parametrize(
    ("field", "text"),
    [("probabilities", ""), ("probabilities", "5"), ("losses", "x"), ("ticks", "0"), ("dead", "5")],
)
def test_a_mistake_about_frames_is_blamed_on_its_field(field, text):
    error = ask("plan", **FRAMES | {field: text})["error"]
    assert (error["kind"], error["parameter"]) == ("invalid-input", field)


def test_the_block_codes_curve_fills_the_space_between_the_rows():
    curve = finish(**FRAMES)["blockCode"]
    assert len(curve) > 20
    for point in curve:
        p = point["probability"]
        assert 0.02 < p < 0.1
        assert point["block_code_rate"] == pytest.approx(((1 + 4 * p) * (1 - p) ** 4) ** 9)


def test_only_what_suits_the_code_is_offered():
    large = ask("offers", q="7", d="5", delta="z")["result"]
    assert {"pgz", "window", "sequential"} <= set(large["algorithms"])
    assert "viterbi" not in large["algorithms"]
    textbook = ask("offers", q="", d="", octal="7,5")["result"]
    assert ("pgz" in textbook["algorithms"], "rank" in textbook["channels"]) == (False, False)
    assert (textbook["forWords"], textbook["forFrames"]) == (["auto"], ["viterbi"])


def test_a_catastrophic_matrix_and_a_slow_start_are_noted_before_the_run():
    assert ask("plan")["result"]["notes"] == []
    (note,) = ask("plan", q="", d="", octal="6,5", algorithms="auto")["result"]["notes"]
    assert note.startswith("The generator matrix is catastrophic")
    (note,) = ask("plan", q="257", d="11", delta="z^3 + z + 1")["result"]["notes"]
    assert "may take" in note
