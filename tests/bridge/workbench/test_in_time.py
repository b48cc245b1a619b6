"""The decoders in time in the Workbench: lost cells, verdicts, meters and remedies."""

import runpy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import Word
from dcc_core.bridge.workbench.scalar_damage import ScalarDamage
from tests.bridge.workbench.asking import EXAMPLES, ask, outcomes, remedies, steps, texts, written
from tests.support import code_of, examples

SCATTERED, WIFI = EXAMPLES["Scattered errors"], EXAMPLES["802.11 (133, 171)"]
SEVEN = {"q": "7", "d": "5", "delta": "z", "encoder": "polynomial"}
FIVE = {"q": "5", "d": "3", "delta": "z"}
CELLS = st.sets(st.tuples(st.integers(-2, 14), st.integers(0, 4)), max_size=5)


def listed(cells):
    return ",".join(f"{node}:{tick}" for tick, node in cells)


def test_only_the_decoders_in_time_repair_the_scattered_example():
    nodes = ask("transmit", SCATTERED)["nodes"]
    assert all(node["state"] != "sent" for node in nodes)
    kinds = outcomes(SCATTERED)
    assert kinds.pop("sequential") == "corrected"
    kinds.pop("window")
    assert set(kinds.values()) == {"refused"}
    assert ask("decode", SCATTERED)["verdict"]["title"] == (
        "Corrected 5 wrong scalars on 5 nodes, and filled 2 lost scalars"
    )


def test_viterbi_is_offered_only_for_a_small_trellis():
    assert ask("code", WIFI)["decoders"] == ["auto", "window", "sequential", "viterbi"]
    assert "viterbi" not in ask("code", SCATTERED)["decoders"]


def test_a_refusal_of_thin_damage_offers_the_decoders_in_time():
    answer = ask("decode", SEVEN, paint="0:0,1:8,2:16,3:24")
    assert remedies(answer) == {"window": False, "sequential": False}
    endless = ask("decode", SEVEN, e1="1/(1 - z)", algorithm="sequential")
    assert remedies(endless) == {"auto": True}


@pytest.mark.parametrize("encoder", ["polynomial", "generator"], ids=["finite", "endless"])
def test_a_lost_cell_is_one_scalar_in_time_and_a_whole_node_otherwise(encoder):
    clean = FIVE | {"encoder": encoder}
    state = clean | {"lost": "0:0,1:4,2:8"}
    assert [node["state"] for node in ask("transmit", state)["nodes"][:3]] == ["erased"] * 3
    assert ask("decode", state)["verdict"]["kind"] == "refused"
    for algorithm in ("window", "sequential", "viterbi"):
        verdict = ask("decode", state, algorithm=algorithm)["verdict"]
        assert (verdict["kind"], verdict["title"]) == ("corrected", "Filled 3 lost scalars")
    damaged, sound = (ask("time", each, **{"from": "0"})["columns"] for each in (state, clean))
    for node, tick in ((0, 0), (1, 4), (2, 8)):
        sound[node]["coefficients"][tick] = None
    assert damaged == sound


def test_a_copied_sequence_keeps_its_lost_scalars():
    text = written(SCATTERED, "sequence")
    assert text.count("?") == 2
    pasted = SCATTERED | {"source": "sequence", "sequence": text}
    assert written(pasted, "sequence") == text
    assert written(pasted, "decoded.message") == written(SCATTERED, "message")
    assert ask("decode", pasted)["capacity"] == ask("decode", SCATTERED)["capacity"]


@pytest.mark.parametrize("state", [SCATTERED, WIFI], ids=["scattered", "802.11"])
def test_an_exported_script_repeats_a_decoding_in_time(state, capsys, tmp_path):
    script = tmp_path / "decoding.py"
    script.write_text(ask("export", state, notation="python"), "utf-8")
    runpy.run_path(str(script), run_name="__main__")
    assert written(state, "message") in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("state", [SCATTERED, WIFI], ids=["scattered", "802.11"])
def test_sympy_confirms_a_decoding_in_time(state):
    answer = ask("check", state)
    assert answer["decoded"]
    assert [check for check in answer["checks"] if not check["passed"]] == []


def test_the_steps_show_each_corrected_tick():
    values = steps(WIFI)
    assert values["states"]["formula"]["text"] == "64"
    assert values["damaged_ticks"]["formula"]["text"] == "[1, 3, 6, 9]"
    assert texts(values["correction_2"]) == [["0", "1"]]
    explanation = ask("explain", SCATTERED)
    assert (explanation["erasures"], explanation["positions"]) == ([], [*range(7)])


@pytest.mark.parametrize(
    ("state", "used", "available"),
    [
        (WIFI, 8, 9),  # four wrong bits, and the free distance is 10
        (WIFI | {"lost": "0:1,0:2"}, 8, 9),  # one of the four is lost instead, and one more
        (FIVE | {"paint": "0:0,1:3", "algorithm": "window"}, 2, 2),  # the window is 3 ticks
        (FIVE | {"paint": "0:0,1:2", "algorithm": "window"}, 4, 2),
        (FIVE | {"paint": "0:0,0:1", "lost": "0:2,1:2", "algorithm": "window"}, 2, 2),
        # With α = 1/z, a diagonal holds node j at tick t + j.
        ({"q": "7", "d": "5", "paint": "0:0,1:0,2:0", "algorithm": "window"}, 2, 4),
        ({"q": "7", "d": "5", "paint": "0:0,1:1,2:2", "algorithm": "window"}, 6, 4),
    ],
)
def test_the_meter_counts_what_the_decoder_counts(state, used, available):
    meter = ask("decode", state)["capacity"]
    assert (meter["used"], meter["available"]) == (used, available)


@examples(40)
@given(
    st.sampled_from(
        [
            FIVE,
            {"q": "5", "d": "4"},
            {"octal": "7, 5, 3"},
            {"q": "4", "d": "3", "n": "5", "family": "skew"},
        ]
    ),
    st.sampled_from(["window", "sequential", "viterbi"]),
    CELLS,
    CELLS,
    st.sampled_from([{}, {"y1": "?"}, {"e0": "1/(1 + z + z^2)"}]),
)
def test_damage_within_the_meter_is_corrected(code, algorithm, wrong, lost, whole_node):
    state = (
        code | whole_node | {"algorithm": algorithm, "paint": listed(wrong), "lost": listed(lost)}
    )
    answer = ask("decode", state)
    kind, meter = answer["verdict"]["kind"], answer["capacity"]
    if algorithm != "sequential" and "used" in meter and meter["used"] <= meter["available"]:
        assert kind in ("clean", "corrected")
    assert (ask("explain", state)["failure"] is not None) == (kind == "refused")
    if kind == "corrected":
        assert written(state, "decoded.message") == written(state, "message")
    if kind == "refused":
        for remedy, sure in remedies(answer).items():
            assert not sure or ask("compare", state, algorithm=remedy)["kind"] == "corrected"


@examples(100)
@given(CELLS, CELLS, st.integers(1, 6))
def test_the_busiest_window_is_that_of_a_direct_count(wrong, lost, length):
    field = code_of(5, 3).field
    symbols = [sum((field.z**t for t, node in wrong if node == j), field.zero) for j in range(5)]
    v, f = ScalarDamage(Word(field, symbols), lost, ()).busiest_window(length)

    def load(ticks):
        losing = {j for t, j in lost if t in ticks}
        return 2 * len({j for t, j in wrong if t in ticks} - losing) + len(losing)

    assert 2 * v + f == max(load(range(t, t + length)) for t in range(-9, 16))
