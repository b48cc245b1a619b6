import json
from functools import reduce

import pytest

from dcc_core.bridge import handle
from dcc_core.bridge.inputs import read_any_code
from tests.support import vectors

SMALL = {"q": "5", "d": "3", "delta": "z"}
SKEW = {"family": "skew", "q": "8", "d": "3", "n": "3"}
GENERAL = {"family": "general", "q": "5", "elements": "z, 1/(z + 1)"}


def ask(command, fields):
    answer = json.loads(handle(json.dumps({"command": f"encoder.{command}", "params": fields})))
    return answer.get("result", answer)


@pytest.mark.parametrize(
    "fields",
    [
        SMALL | {"message": "(1, z^2 + 3, 2*z)"},
        SMALL | {"message": "(1/z^2, 0, z)"},
        SMALL | {"message": "(z^500, 0, z^501)"},
        SMALL | {"message": "(0, 0, 0)"},
        SKEW | {"message": "(a*z + a^2)"},
        GENERAL | {"message": "(1, z, 4)"},
    ],
    ids=str,
)
def test_the_drawn_circuit_gives_the_codeword(fields):
    code, circuit = read_any_code(fields), ask("encoder", fields)["circuit"]
    base, inputs = code.field.base, circuit["inputs"]
    for t, block in enumerate(circuit["outputs"]):
        for j, scalar in enumerate(block):
            terms = [
                base.multiply(inputs[t - s][i], gains[j])
                for i, register in enumerate(circuit["taps"])
                for s, gains in enumerate(register[: t + 1])
            ]
            assert reduce(base.add, terms) == scalar
    word = code.from_sequence(circuit["outputs"], circuit["start"])
    assert word == code.encode(fields["message"], "polynomial")
    assert not circuit["cut"]
    assert not any(map(any, inputs[-1 - max(code.forney_indices) :]))


@pytest.mark.parametrize("encoder", ["generator", "systematic", "polynomial"])
@pytest.mark.parametrize(
    ("q", "matrix", "message"),
    [
        ("2", "[[1, (1 + z^2)/(1 + z + z^2)]]", "1 + z^4"),
        ("2", "[[1 + z, 1 + z^2]]", "1/(1 + z)"),
        ("5", "[[1/(3 + 2z^3), z, 1], [0, z^2/(2 + z), 4]]", "(1/z, 3 + z)"),
        ("4", "[[a, 1/(a + z)]]", "a z"),
    ],
)
def test_a_circuit_with_feedback_gives_the_workbenchs_codeword(q, matrix, message, encoder):
    fields = {"q": q, "generator_matrix": matrix, "message": message, "encoder": encoder}
    code, circuit = read_any_code(fields), ask("encoder", fields)["circuit"]
    base, outputs = code.field.base, []
    cells = [[0] * len(gains) for gains in circuit["feedback"]]

    def dot(pairs):
        return reduce(base.add, (base.multiply(gain, value) for gain, value in pairs))

    for block, entering in zip(circuit["inputs"], circuit["entering"], strict=True):
        for held, gains, scalar in zip(cells, circuit["feedback"], block, strict=True):
            held[1:] = held[:-1]
            held[0] = base.add(scalar, dot(zip(gains, held, strict=True)))
        assert [held[0] for held in cells] == entering
        registers = zip(circuit["taps"], cells, strict=True)
        tapped = [pair for taps, held in registers for pair in zip(taps, held, strict=True)]
        outputs.append([dot((gains[j], value) for gains, value in tapped) for j in range(code.n)])
    assert outputs == circuit["outputs"]
    drawn = encoder if circuit["sameEncoder"] else "polynomial"
    codeword = code.encode(message, drawn) * code.field.z ** -circuit["start"]
    assert outputs == [list(block) for block in code.to_sequence(codeword, len(outputs)).blocks]
    assert circuit["sameEncoder"] or encoder == "systematic"


def test_a_matrix_that_looks_ahead_is_drawn_as_the_minimal_encoder():
    circuit = ask("encoder", {"generator_matrix": "[[1/z, 1 + z]]"})["circuit"]
    assert (circuit["taps"], circuit["sameEncoder"]) == ([[[1, 0], [0, 1], [0, 1]]], False)


def test_an_endless_message_is_cut():
    circuit = ask("encoder", SMALL | {"message": "(1/(1 - z), 0, 0)"})["circuit"]
    assert circuit["cut"]
    assert circuit["inputs"] == [[1, 0, 0]] * len(circuit["outputs"])


def test_without_a_message_a_single_one_is_clocked():
    faulty = ask("encoder", SMALL | {"message": "(1, 2)"})["circuit"]
    pasted = ask("encoder", SMALL | {"source": "word"})["circuit"]
    assert "2 symbols" in faulty["fault"]
    assert (pasted["fault"], pasted["ownMessage"]) == (None, False)
    assert pasted["outputs"][:3] == faulty["outputs"][:3] == pasted["taps"][0]


def test_a_large_code_and_the_zero_code_have_no_drawing():
    large = ask("encoder", {"q": "31", "d": "15"})
    assert (large["circuit"], large["registers"]) == (None, [[14, 17]])
    zero = ask("encoder", {"family": "general", "q": "2", "elements": "1, z"})
    assert (zero["circuit"], zero["k"]) == (None, 0)


@pytest.mark.parametrize("case", vectors("distances"), ids=lambda case: str(case["code"]))
def test_distances(case):
    found = ask("distances", {name: str(value) for name, value in case["code"].items()})
    assert found["lower"] == found["upper"] == case["free_distance"] <= found["singleton"]
    assert found["columns"][:4] == case["column_distances"]
    assert all(map(int.__le__, found["columns"], found["columnBounds"]))


def test_the_first_example_is_settled_at_once():
    found = ask("distances", {"q": "11", "d": "7"})
    assert (found["lower"], found["upper"], found["singleton"]) == (7, 7, 73)
    assert found["nextEffort"] is None


@pytest.mark.parametrize(
    "fields",
    [SMALL | {"n": "4"}, SKEW, SKEW | {"q": "256", "n": "5"}, {"q": "2", "d": "2"}],
    ids=str,
)
def test_other_alphas_give_other_codes_of_the_same_size(fields):
    code, alphas = read_any_code(fields), ask("alphas", fields)
    others = [read_any_code(fields | {"alpha": alpha}) for alpha in alphas]
    assert len(others) >= 3
    assert all(others.count(other) == 1 for other in others)
    assert {(other.twist, other.n, other.d) for other in others} == {(code.twist, code.n, code.d)}
    assert ask("alphas", fields | {"alpha": alphas[-1]}) == alphas
