"""The Workbench's commands, through the same JSON door that the page uses."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import CHANNELS, ENCODERS
from dcc_core.bridge.workbench.presets import PRESETS
from dcc_core.cli import main
from tests.bridge.workbench.asking import (
    EXAMPLES,
    ask,
    marked,
    outcomes,
    remedies,
    respond,
    steps,
    texts,
    written,
)
from tests.support import BY_NODE, code_of, examples, vectors

FIRST = EXAMPLES["Two errors"]
CLEAN = {key: FIRST[key] for key in ("q", "d", "delta", "alpha", "message")}
PAPER = vectors("paper")


def outcomes_by_node(state):
    return {name: kind for name, kind in outcomes(state).items() if name in BY_NODE}


@pytest.mark.parametrize(("preset", "paper"), list(zip(PRESETS, PAPER, strict=False)))
def test_the_first_three_examples_are_the_papers(preset, paper):
    values = steps(preset.state, algorithm="pgz-full")
    assert written(preset.state, "received") == f"({', '.join(paper['received'])})"
    for key in ("S", "rcef", "H_rho"):
        assert (texts(values[key]) if key in values else None) == paper.get(key)
    for key in ("rho_N", "error", "codeword", "message"):
        assert texts(values[key]) == [paper[key]]
    assert marked(values["rho_N"]) == {(0, j) for j, v in enumerate(paper["rho_N"]) if v == "0"}
    assert (outcomes(preset.state)["pgz"] == "corrected") == paper["algorithm1_succeeds"]


@pytest.mark.parametrize(
    ("title", "kind"),
    [
        ("Extension field", "corrected"),
        ("Erasures", "corrected"),
        ("Burst on every node", "corrected"),
        ("5 wrong nodes of 11", "corrected"),
        ("Seven nodes over GF(8)", "corrected"),
        ("Bytes on 17 nodes", "corrected"),
        ("Longer than the field", "corrected"),
        ("From elements", "corrected"),
        ("802.11 (133, 171)", "corrected"),
        ("Recursive", "corrected"),
        ("Catastrophic", "clean"),
        ("From a generator", "miscorrected"),
        ("Too many errors", "miscorrected"),
        ("Offset", "miscorrected"),
        ("Large code", "corrected"),
    ],
)
def test_each_further_example_does_what_its_note_says(title, kind):
    assert ask("decode", EXAMPLES[title])["verdict"]["kind"] == kind


def test_the_first_screen_holds_the_live_answers():
    screen = ask("first_screen", {})
    assert screen["presets"][0]["state"] == FIRST
    for name, answer in screen["answers"].items():
        command, *algorithm = name.split()
        assert answer == ask(command, FIRST, algorithm=algorithm[0] if algorithm else "pgz")


def test_algorithm_1_fails_with_the_dependence_shown():
    state = EXAMPLES["Dependent errors"]
    answer = ask("decode", state)
    # e_1 = 1 and e_6 = 8, and 3 + 8 = 11.
    assert answer["diagnosis"]["relations"] == [
        r"3 \cdot e_{1} + e_{6} = 3 \cdot 1 + 8 = 0 \pmod{11}"
    ]
    assert remedies(answer) == {"pgz-full": True, "nearest": False}
    assert marked(steps(state, algorithm="pgz-full")["H_rho"]) == {(1, j) for j in range(11)}


def test_the_dependence_is_found_for_a_pasted_word_too():
    pasted = CLEAN | {"source": "word", "received": ", ".join(PAPER[1]["received"])}
    [relation] = ask("decode", pasted, algorithm="pgz")["diagnosis"]["relations"]
    assert relation.startswith(r"3 \cdot e_{1} + e_{6} =")
    answer = ask("decode", pasted)
    assert answer["verdict"]["kind"] == "decoded"
    assert texts(answer["result"]["message"]) == [PAPER[1]["message"]]


def test_a_burst_is_refused_with_the_rank_decoder_as_the_remedy():
    state = EXAMPLES["Burst on every node"]
    assert outcomes_by_node(state) == dict.fromkeys(BY_NODE, "refused") | {"rank": "corrected"}
    answer = ask("decode", state, algorithm="auto")
    assert remedies(answer) == {"rank": True}
    assert (answer["capacity"]["errors"], answer["capacity"]["rank"]) == (11, 3)
    assert ask("decode", state)["capacity"]["used"] == 6


def test_only_the_nearest_decoder_corrects_five_wrong_nodes_and_the_others_offer_it():
    state = EXAMPLES["5 wrong nodes of 11"]
    assert outcomes_by_node(state) == dict.fromkeys(BY_NODE, "refused") | {"nearest": "corrected"}
    assert ask("decode", state)["capacity"]["used"] == 6
    assert marked(steps(state)["locator_values"]) == {(0, j) for j in (0, 2, 5, 7, 10)}
    pasted = state | {"source": "word", "received": written(state, "received")}
    in_time = {"window": False, "sequential": False}
    assert remedies(ask("decode", state, algorithm="pgz")) == {"nearest": False} | in_time
    assert remedies(ask("decode", pasted, algorithm="pgz")) == {"nearest": False}
    assert remedies(ask("decode", state, e3="z^9", algorithm="auto")) == in_time


def test_a_general_code_is_described_and_its_damage_is_detected_and_its_erasure_filled():
    # z and z^3 are both killed by x^2 + 2/z x + 3/z^2 over GF(5), and by x^4.
    state = {"q": "5", "elements": "z, z^3", "message": "(1, 0, 0)"}
    code = ask("code", state)
    assert (code["n"], code["k"], code["distance"], code["design"]) == (5, 3, 1, None)
    assert code["generator"]["formula"]["text"] == "x^2 + 2/z*x + 3/z^2"
    for value in code["more"]:
        shown = ask("value", state, name=value["name"])
        assert value["shape"] is None or value["shape"] == shown["table"]["size"]
    assert ask("decode", state)["verdict"]["kind"] == "clean"
    assert texts(steps(state, e1="1")["syndromes"]) == [["1", "3*z^2"]]
    assert ask("decode", state, e1="1")["verdict"]["kind"] == "refused"
    assert ask("decode", state, y1="?")["verdict"]["kind"] == "corrected"


def test_a_decoder_that_does_not_apply_gives_way_to_the_automatic_one():
    state = EXAMPLES["From elements"] | {"algorithm": "pgz"}
    assert "pgz" not in ask("code", state)["decoders"]
    assert ask("decode", state)["verdict"]["kind"] == "corrected"
    explanation = ask("explain", state)
    assert explanation["algorithm"] == explanation["tracedAs"] == "auto"
    assert texts(ask("value", state, name="decoded.error")) == [["0", "0", "1", "0", "0", "0", "0"]]


def test_the_wifi_code_has_its_textbook_generators_dual_and_bound():
    state = EXAMPLES["802.11 (133, 171)"]
    first, second = "z^6 + z^5 + z^3 + z^2 + 1", "z^6 + z^3 + z^2 + z + 1"
    code = ask("code", state)
    assert (texts(code["generator"]), code["notes"]) == ([[first, second]], [])
    assert texts(ask("value", state, name="dual")) == [[second, first]]
    assert written(state, "singleton") == "14"  # (2 - 1)(6 + 1) + 6 + 1


@pytest.mark.parametrize("matrix", ["[[1, z], [0, 1]]", "[[1/z, 1, 0]]", "[[1, 1/(1 + z), z]]"])
def test_every_value_of_a_code_from_a_matrix_can_be_shown(matrix):
    state = {"generator_matrix": matrix, "y0": "?"}
    for value in ask("code", state)["more"]:
        shown = ask("value", state, name=value["name"])
        assert value["shape"] is None or value["shape"] == shown["table"]["size"]
    for algorithm in ask("code", state)["decoders"]:
        refused = ask("decode", state, algorithm=algorithm)["verdict"]["kind"] == "refused"
        assert (ask("explain", state, algorithm=algorithm)["failure"] is not None) == refused


@pytest.mark.parametrize(
    ("state", "words"),
    [(EXAMPLES["Catastrophic"], "factor z + 1"), ({"generator_matrix": "[[1, z^-1]]"}, "delay")],
)
def test_the_notes_on_a_matrix_come_with_every_answer(state, words):
    for _ in range(2):  # the second answer is about a cached code
        [note] = ask("code", state)["notes"]
        assert words in note


def test_a_long_first_encoding_is_forecast_with_the_quicker_encoder():
    slow = {"q": "257", "d": "11", "delta": "z^3 + z + 1"}
    forecast = ask("forecast", slow)
    assert "systematic encoder is quicker" in forecast["warning"]
    assert forecast["quicker"] == "systematic"
    assert ask("forecast", FIRST) == {"warning": None, "quicker": None}


def test_the_lengths_of_a_field_are_known_when_the_code_is_refused():
    state = {"q": "16", "d": "5"}
    assert "skew" in respond("code", state)["error"]["message"].lower()
    lengths = ask("lengths", state)
    assert lengths["differential"] == [2]
    assert [n for n in lengths["skew"] if n > 1] == [2, 3, 5, 15, 17]


def test_what_the_reader_skipped_or_doubted_is_shown_with_its_field():
    table = {"q": "5", "d": "3", "source": "word", "received": "symbol\n1/z\n0\nz\nz^2\n3"}
    [note] = ask("message", table)["notes"]
    assert "'symbol'" in note
    state = {"q": "9", "d": "2.0", "message": "3, 5", "y1": "4"}
    assert ask("message", state)["notes"]
    [note] = ask("transmit", state)["notes"]
    assert note.startswith("at node 1, ")
    assert ask("message", FIRST)["notes"] == ask("transmit", FIRST)["notes"] == []


def test_a_miscorrection_marks_the_nodes_that_came_out_wrong():
    # The errors are the top four terms of g, so the decoder adds the other three: c + g.
    result = ask("decode", EXAMPLES["Too many errors"])["result"]
    assert [node["state"] for node in result["nodes"]] == ["wrong"] * 7 + ["sent"] * 4
    assert texts(result["message"]) == [["2", "z", "0", "0", "z^4"]]


def test_an_offset_reports_the_true_distance_with_a_witness():
    code = ask("code", EXAMPLES["Offset"])
    assert (code["design"]["d"], code["distance"]) == (4, 1)
    assert marked(code["witness"]) == {(0, 6)}


@examples(60)
@given(
    st.sampled_from(
        [
            {"q": "7"},
            {"q": "25"},
            {"q": "7", "delta": "z", "n": "6"},
            {"q": "8", "family": "skew", "n": "7", "r": "2"},
        ]
    ),
    st.integers(1, 5),
    st.sampled_from(CHANNELS),
    st.sampled_from(BY_NODE),
    st.sampled_from(ENCODERS),
    st.tuples(st.integers(0, 3), st.integers(0, 2), st.integers(0, 99)),
)
def test_the_verdict_agrees_with_the_meter(code, d, channel, algorithm, encoder, numbers):
    state = code | dict(
        zip(("count", "erasures", "seed", "d"), map(str, (*numbers, d)), strict=True)
    )
    state |= {"channel": channel, "algorithm": algorithm, "encoder": encoder}
    answer = ask("decode", state)
    kind, load = answer["verdict"]["kind"], answer["capacity"]
    within = load["used"] <= load["available"]
    defeats_algorithm_1 = algorithm == "pgz" and load["rank"] < load["errors"]
    within_half = 2 * load["errors"] + load["erasures"] < d
    if kind in ("clean", "corrected"):
        assert within
        assert not defeats_algorithm_1
    else:
        assert not within or defeats_algorithm_1 or (algorithm == "nearest" and not within_half)
    assert (ask("explain", state)["failure"] is not None) == (kind == "refused")
    if kind == "corrected":
        assert written(state, "decoded.message") == written(state, "message")
    if kind == "refused":
        assert bool(answer["diagnosis"]["relations"]) == within_half
        for remedy, sure in remedies(answer).items():
            assert not sure or ask("compare", state, algorithm=remedy)["kind"] == "corrected"


def test_a_typed_symbol_overrides_the_channel_and_zero_restores_it():
    noisy = CLEAN | {"channel": "erasure", "count": "11"}
    nodes = ask("transmit", noisy, y0="z", e1="0", e2="1", y99="((")["nodes"]
    assert [node["state"] for node in nodes[:4]] == ["corrupted", "sent", "corrupted", "erased"]
    assert nodes[2]["editor"]["y"]["text"] == "(z^4 + 3)/z^4"


def wrong_cells(state, **more):
    grid = ask("time", state, **more)
    return {
        (node, grid["start"] + row)
        for node, column in enumerate(grid["columns"])
        for row, wrong in enumerate(column["wrong"])
        if wrong
    }


def test_painting_turns_single_coefficients_wrong_or_right():
    assert wrong_cells(FIRST) == {(6, 0), (8, 2)}
    assert wrong_cells(FIRST, paint="6:0,0:-3,0:1,200:0") == {(8, 2), (0, -3), (0, 1)}
    endless = CLEAN | {"e2": "1/(1 - z)", "paint": "2:1"}
    assert wrong_cells(endless) == {(2, t) for t in (0, 2, 3, 4, 5)}


def test_a_painted_cell_gets_the_documented_value():
    # The CRC-32 of "3:2" is 873598242, and 1 + that mod 10 is 3.
    assert ask("transmit", CLEAN, paint="3:2")["nodes"][3]["editor"]["e"]["text"] == "3*z^2"


def test_the_grid_expands_a_fraction_as_a_series():
    # 1/(z (1 - z)^2) = sum of (t + 2) z^t from t = -1.
    pasted = {"q": "5", "d": "3", "source": "word", "received": "(1/(z (1-z)^2), ?, 0, 0, z^3)"}
    for start in (-30, -4, 0, 500):
        grid = ask("time", pasted, **{"from": str(start)})
        powers = range(start, start + grid["rows"])
        expected = [str((t + 2) % 5 if t >= -1 else 0) for t in powers]
        assert grid["columns"][0]["coefficients"] == expected
        assert grid["columns"][1] is None
    assert (
        "never ends"
        in respond("write", pasted, name="sequence", notation="text")["error"]["message"]
    )


@pytest.mark.parametrize("title", ["Two errors", "Erasures", "Extension field"])
def test_a_sequence_in_time_reads_back(title):
    state = EXAMPLES[title]
    pasted = state | {"source": "sequence", "sequence": written(state, "sequence")}
    assert written(pasted, "received") == written(state, "received")


def test_a_sequence_written_by_the_command_line_is_read(capsys):
    assert main(["sequence", "--q", "4", "--d", "2", "--word", "a/z, z + 1"]) == 0
    state = {"q": "4", "d": "2", "source": "sequence", "sequence": capsys.readouterr().out}
    assert written(state, "received") == "(a/z, z + 1)"


def test_a_sequence_may_skip_steps_and_come_in_any_order():
    state = {"q": "3", "d": "2", "source": "sequence", "sequence": "2: 1,0,2\r\n\r\n -1: (1, 1, 0)"}
    assert written(state, "received") == "((z^3 + 1)/z, 1/z, 2*z^2)"


@pytest.mark.parametrize(
    ("changes", "key", "position", "words"),
    [
        ({"q": ""}, "q", None, "enter a whole number"),
        ({"q": "12"}, "q", None, "prime"),
        ({"q": "9" * 5000}, "q", None, "too many digits"),
        ({"d": "2.5"}, "d", None, "whole number"),
        ({"n": "3"}, "n", None, "from 7 to 11"),
        ({"r": "-1"}, "r", None, "from 0"),
        ({"delta": "z + w"}, "delta", 4, "w"),
        ({"alpha": "z^11"}, "alpha", None, "cyclic"),
        ({"q": "121", "modulus": "a^2"}, "modulus", None, "irreducible"),
        ({"message": "(1, z, 0, 0, w)"}, "message", 13, "w"),
        ({"y3": "1 +* 2"}, "y3", 3, "*"),
        ({"channel": "random", "count": "12"}, "count", None, "from 0 to 11"),
        ({"channel": "random", "seed": "x"}, "seed", None, "whole number"),
        ({"paint": "0:999999"}, "paint", None, "100000"),
        ({"source": "sequence", "sequence": "0: z" + ", 0" * 10}, "sequence", 0, "without z"),
    ],
)
def test_a_refusal_names_the_field_and_the_place(changes, key, position, words):
    error = respond("transmit", CLEAN | changes)["error"]
    assert (error["kind"], error["parameter"], error["position"]) == (
        "invalid-input",
        key,
        position,
    )
    assert words in error["message"]


def test_a_mistake_leaves_the_earlier_stages_standing():
    broken = CLEAN | {"y0": "(("}
    assert texts(ask("message", broken)) == [PAPER[0]["message"]]
    assert texts(ask("value", broken, name="N")) == PAPER[0]["N"]


def test_huge_values_are_folded_on_the_page_and_whole_in_a_copy():
    state = CLEAN | {"e3": "(z + 1)^3000 + (z + 2)^2999"}
    for command in ("transmit", "decode", "explain"):
        assert len(json.dumps(ask(command, state, algorithm="pgz"))) < 40_000
    code = code_of(11, 7)
    assert ask("transmit", state)["nodes"][3]["editor"]["e"]["text"] is None
    assert code.word(written(state, "decoded.error"))[3] == code.field(state["e3"])


def test_a_large_matrix_comes_in_windows_on_request():
    state = {"q": "31", "d": "5"}
    assert all("table" not in value for value in ask("code", state)["more"])
    table = ask("value", state, name="G", row="26", column="17")
    assert table["table"]["size"] == [27, 31]
    assert texts(table) == [[str(f) for f in code_of(31, 5).generator_matrix.rows[26][17:]]]


@pytest.mark.parametrize(
    "saved", [saved for v in (1, 2) for saved in vectors(f"saved-state/version-{v}-words")]
)
def test_a_saved_state_keeps_its_word(saved):
    """A link stores seeds and defaults, not words: draws, α, σ and encoders must not drift."""
    assert written(saved["state"], "received") == saved["received"]
