from types import SimpleNamespace

import pytest

from dcc_core import (
    ENCODERS,
    DifferentialRSCode,
    InvalidInput,
    SkewRSCode,
    Word,
    corrupt,
    random_message,
)
from dcc_core.codes.families import build_any_code
from dcc_core.sympy_check import check_code, check_decoding, polynomials
from tests.support import vectors

pytestmark = pytest.mark.slow

DECODING = [*vectors("decoding"), *vectors("skew")]
CODES = [
    {"q": 7, "d": 5, "delta": "z/(z+1)"},
    {"q": 49, "d": 5, "delta": "a*z", "n": 6},
    {"q": 8, "d": 5, "sigma": "(z+a)/z", "r": 2},
    {"q": 7, "d": 5, "sigma": "z+1", "n": 6},
]


def failed(checks):
    return " ".join(check.name for check in checks if not check.passed)


def decoded(parameters, channel="random", count=2, algorithm="auto", encoder="generator", **more):
    code = build_any_code(parameters)
    sent = code.encode(random_message(code), encoder)
    received = corrupt(code, sent, channel, count, **more).received
    return code, received, code.decode(received, algorithm, encoder=encoder)


def altered(result, **changes):
    names = ("codeword", "error", "message", "positions", "erasures", "algorithm")
    return SimpleNamespace(**({name: getattr(result, name) for name in names} | changes))


@pytest.mark.parametrize("vector", DECODING, ids=lambda vector: str(vector["code"]["q"]))
def test_sagemaths_decodings_are_confirmed(vector):
    code = build_any_code(vector["code"])
    for case in vector["cases"]:
        if case["kind"] == "one error too many":
            continue
        error = code.word(case["error"])
        result = SimpleNamespace(
            codeword=code.word(case["codeword"]),
            message=code.message(case["message"]),
            error=error,
            positions=[j for j in error.support if j not in case["erasures"]],
            erasures=case["erasures"],
            algorithm="rank" if case["kind"] == "low rank" else "pgz-full",
        )
        assert failed(check_decoding(code, case["received"], result)) == ""


@pytest.mark.parametrize("parameters", CODES)
@pytest.mark.parametrize("encoder", ENCODERS)
def test_a_wrong_message_is_caught(parameters, encoder):
    code, received, result = decoded(parameters, count=1, erasures=2, encoder=encoder)
    assert failed(check_decoding(code, received, result, encoder)) == ""
    wrong = altered(result, message=result.message * code.field.z)
    assert "sends the message" in failed(check_decoding(code, received, wrong, encoder))


@pytest.mark.parametrize("parameters", CODES)
def test_wrong_results_are_caught(parameters):
    code, received, result = decoded(parameters)

    def caught(**changes):
        return failed(check_decoding(code, received, altered(result, **changes)))

    assert "syndromes" in caught(codeword=received, error=received - received, positions=())
    assert "plus the error" in caught(error=result.error * code.field.z)
    assert "positions" in caught(positions=result.positions[:1])
    assert "length" in caught(message=result.message[1:])
    # The zero codeword is consistent in every way, but too far off.
    zero = {"codeword": received * 0, "message": result.message * 0, "error": received}
    for algorithm in ("auto", "rank"):
        far = caught(**zero, positions=received.support, algorithm=algorithm)
        assert far.startswith("The error is within the decoding radius")


@pytest.mark.parametrize("parameters", CODES)
def test_a_rank_error_is_in_the_radius_of_the_rank_decoder_only(parameters):
    code, received, result = decoded(parameters, "rank", 1, "rank", erasures=2)
    assert failed(check_decoding(code, received, result)) == ""
    assert "radius" in failed(check_decoding(code, received, altered(result, algorithm="pgz")))


@pytest.mark.parametrize(
    ("attribute", "value", "claim"),
    [
        ("alpha", lambda code: code.field("1/z"), "cyclic"),
        ("generator", lambda code: code.generator + 1, "generator"),
        ("generator", lambda code: 2 * code.generator, "generator"),
        ("minimum_distance", lambda code: lambda: 2, "weight 2"),
        (
            "minimum_weight_codeword",
            lambda code: lambda: Word(code.field, [1, 1, 1, 0, 0]),
            "weight",
        ),
    ],
)
def test_a_wrong_code_is_caught(attribute, value, claim):
    code = DifferentialRSCode(25, 3, delta="z")
    assert failed(check_code(code)) == ""
    setattr(code, attribute, value(code))
    assert claim in failed(check_code(code))


def test_a_wrong_gamma_is_caught():
    code = DifferentialRSCode(9, 3, delta="a*z")
    assert failed(check_code(code)) == ""  # builds the generator, which needs the true γ
    code.derivation.gamma = code.gamma + 1
    assert failed(check_code(code)) == "δ^3 = γδ."


def test_a_wrong_skew_code_is_caught():
    code = SkewRSCode(7, 3, "3*z")
    assert failed(check_code(code)) == ""
    code.twist.invariant = code.field("z^6 + z")
    assert failed(check_code(code)) == "σ fixes t, which has degree 6."
    code = SkewRSCode(7, 3, "3*z")
    code.alpha = code.field("z + 1")
    assert "α is normal" in failed(check_code(code))
    code.twist.order = 12
    assert "σ has order 12" in failed(check_code(code))


@pytest.mark.parametrize("parameters", [{"q": 7, "d": 5}, {"q": 8, "d": 5, "sigma": "a*z"}])
def test_past_half_the_distance_a_rival_is_looked_for(parameters):
    code, received, result = decoded(parameters, count=3, algorithm="nearest")
    assert result.error.weight == 3
    checks = check_decoding(code, received, result)
    assert failed(checks) == ""
    assert "tried all 34 other sets" in checks[-2].detail
    # Three symbols of a word of weight 6 are as near to it as to the zero word.
    other = code.encode([1, 1, 0])
    half = code.word([*other[:3], 0, 0, 0, 0])
    zero = {"codeword": half * 0, "message": result.message * 0}
    tie = altered(result, **zero, error=half, positions=(0, 1, 2))
    assert failed(check_decoding(code, half, tie)) == "No other codeword is as near."


@pytest.mark.parametrize("delta", ["1", "z"])
def test_an_offset_code(delta):
    code, received, result = decoded({"q": 7, "d": 3, "r": 2, "delta": delta}, count=0)
    assert failed(check_decoding(code, received, result)) == ""


def test_none_of_our_arithmetic_is_used(monkeypatch):
    code, received, result = decoded(CODES[1])
    assert failed(check_decoding(code, received, result)) == ""  # fills the lazy values
    for name in ("add", "multiply", "dot", "scale", "derivative"):
        monkeypatch.setattr(type(code.field.base.packing), name, None)
    assert failed(check_decoding(code, received, result)) == ""


def test_too_much_work_is_refused(monkeypatch):
    monkeypatch.setattr(polynomials, "MAX_WORK", 1000)
    with pytest.raises(InvalidInput, match="limit"):
        check_code(DifferentialRSCode(11, 7))
