"""The paper's three decodings and SageMath's, for both families."""

import pytest

from dcc_core import DecodingFailure, Matrix, Word
from tests.support import BY_NODE, code_of, skew_of, vectors

ENTRIES = [*vectors("decoding"), *vectors("skew")]
CASES = [
    pytest.param(entry["code"], case, id=f"{entry['code']} {case['kind']}")
    for entry in ENTRIES
    for case in entry["cases"]
]


def code_for(parameters):
    return (skew_of if "sigma" in parameters else code_of)(**parameters)


@pytest.mark.parametrize("example", vectors("paper"), ids=lambda example: example["name"])
def test_every_value_in_the_paper(example):
    code = code_of(**example["code"])
    field, trace = code.field, code.decode(example["received"], "pgz-full", trace=True).trace
    assert code.gamma == field(example["gamma"])
    assert code.generator.coefficients == Word(field, example["generator"])
    assert Matrix(field, example["N"]) == code.N
    assert code.encode(example["message"]) == Word(field, example["codeword"])
    assert trace["mu"] == example["mu"]
    assert trace["rho"] == code.ring(example["rho"])
    assert ("H_rho" in trace) == ("H_rho" in example) == (not example["algorithm1_succeeds"])
    for key in {"S", "rcef", "H_rho"} & example.keys():
        assert trace[key] == Matrix(field, example[key])
    for key in ("rho_N", "error", "codeword", "message"):
        assert trace[key] == Word(field, example[key])


def test_the_papers_linear_system_for_dependent_errors():
    example = vectors("paper")[1]
    code = code_of(**example["code"])
    trace = code.decode(example["received"], trace=True).trace
    printed = [["10/z^2", "2/z^3", "5/z^4"], ["5/z^7", "9/z^8", "5/z^9"], ["10/z^10", "10/z^11", 0]]
    assert trace["system_matrix"] == Matrix(code.field, printed).transpose()
    assert trace["system_rhs"] == Word(code.field, [row[0] for row in example["S"][:3]])
    assert trace["values"] == Word(code.field, [1, 8, "8*z^3"])
    assert (trace["zeros"], trace["positions"]) == ((9,), (1, 6, 9))
    assert trace["H_prime"].shape == (8, 11)
    assert trace["M_rho"].shape == (9, 11)
    roots = [code.derivation.L(h) for h in code.points]
    assert [j for j, a in enumerate(roots) if not trace["locator"].evaluate(a)] == [1, 6, 9]
    assert trace["syndromes"] == [code.ring(example["received"]).evaluate(a) for a in roots[:6]]


def test_algorithm_1_fails_with_its_steps_so_far():
    example = vectors("paper")[1]
    with pytest.raises(DecodingFailure, match="dependent") as failure:
        code_of(**example["code"]).decode(example["received"], "pgz", trace=True)
    assert failure.value.kind == "dependent-errors"
    assert failure.value.trace.steps[-1].key == "zeros"


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: str(entry["code"]))
def test_sagemaths_codes(entry):
    code = code_for(entry["code"])
    assert code.gamma == code.field(entry.get("gamma", 1))
    assert code.n == entry.get("n", code.p)
    assert code.generator == code.ring(entry["generator"])
    for case in entry["cases"]:
        assert code.encode(case["message"]) == code.word(case["codeword"])


@pytest.mark.slow
@pytest.mark.parametrize(("parameters", "case"), CASES)
def test_sagemaths_decodings(parameters, case):
    code = code_for(parameters)
    for algorithm in BY_NODE:
        if algorithm == "pgz" and case["erasures"] and "algorithm1_succeeds" not in case:
            continue  # SageMath recorded no verdict
        if algorithm == "nearest" and case["kind"] in ("one error too many", "low rank"):
            continue  # it reaches further than SageMath looked
        if (
            case["kind"] == "one error too many"
            or (case["kind"] == "low rank" and algorithm != "rank")
            or (algorithm == "pgz" and not case["algorithm1_succeeds"])
        ):
            with pytest.raises(DecodingFailure):
                code.decode(case["received"], algorithm, case["erasures"])
            continue
        result = code.decode(case["received"], algorithm, case["erasures"])
        assert result.error == code.word(case["error"])
        assert result.codeword == code.word(case["codeword"])
        assert result.message == code.message(case["message"])
        assert result.erasures == tuple(case["erasures"])
        wrong = {j for j, symbol in enumerate(case["error"]) if symbol != "0"}
        assert result.positions == tuple(sorted(wrong - set(case["erasures"])))
