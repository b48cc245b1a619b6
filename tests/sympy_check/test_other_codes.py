"""SymPy's opinion on codes that are not Reed-Solomon codes, and on the decoders in time."""

from types import SimpleNamespace

import pytest

from dcc_core import (
    ENCODERS,
    ConvolutionalCode,
    DifferentialCode,
    DifferentialRSCode,
    InvalidInput,
    Matrix,
    SkewRSCode,
    random_message,
)
from dcc_core.sympy_check import check_code, check_decoding

pytestmark = pytest.mark.slow

# Each has minimum distance 4 or more, so it corrects one error beside one erasure.
CODES = {
    "octal": lambda: ConvolutionalCode.from_octal([["17", "15", "13", "11"]]),
    "recursive": lambda: ConvolutionalCode(9, [["1", "a/(z+1)", "z/(z+a)", "z^2", "0"]]),
    "dual": lambda: DifferentialRSCode(5, 3, "z").dual(),
    "skew dual": lambda: SkewRSCode(4, 3, n=5).dual(),
    "general": lambda: DifferentialCode(5, DifferentialRSCode(5, 4, "z").elements, "z"),
}


def failed(checks):
    return " ".join(check.name for check in checks if not check.passed)


def claimed(code, received, codeword, algorithm="auto"):
    """The result that a decoder would give if it chose this codeword."""
    error = code.word([f - c for f, c in zip(received, codeword, strict=True)])
    return SimpleNamespace(
        codeword=codeword,
        error=error,
        message=code.unencode(codeword),
        positions=[j for j in error.support if j not in received.erasures],
        erasures=received.erasures,
        algorithm=algorithm,
    )


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("encoder", ENCODERS)
def test_a_decoding_is_confirmed_and_a_wrong_message_is_not(name, encoder):
    code = CODES[name]()
    received = list(code.encode(random_message(code), encoder))
    received[0], received[2] = received[0] + code.field.z, None
    result = code.decode(received, encoder=encoder)
    checks = check_decoding(code, received, result, encoder)
    assert failed(checks) == ""
    assert checks[-2].name == "No other codeword is as near."
    result.message *= code.field.z
    assert "sends the message" in failed(check_decoding(code, received, result, encoder))


@pytest.mark.parametrize("name", CODES)
def test_a_codeword_that_is_too_far_or_not_determined_is_denied(name):
    code = CODES[name]()
    light, zero = code.minimum_weight_codeword(), code.word([0] * code.n)
    half = code.word([f if j in light.support[:2] else 0 for j, f in enumerate(light)])
    for received in (half, light, zero.erasing(light.support)):
        checks = check_decoding(code, received, claimed(code, received, zero))
        assert failed(checks) == "No other codeword is as near."


def test_wrong_matrices_are_caught():
    def denied(code, **matrices):
        assert failed(check_code(code)) == ""
        vars(code).update({name: Matrix(code.field, rows) for name, rows in matrices.items()})
        return failed(check_code(code))

    def parity():
        return ConvolutionalCode(3, [[1, 2, 0], [0, "z", 1]])

    assert "has rank 2" in denied(parity(), generator_matrix=[[1, 2, 0], ["z", "2*z", 0]])
    assert "has rank 1" in denied(parity(), check_matrix=[[0], [0], [0]])
    assert "zero syndromes" in denied(parity(), check_matrix=[[1], [1], [1]])
    doubled = [[2 * f for f in row] for row in DifferentialCode(5, ["1/z"]).check_matrix]
    assert "derivatives" in denied(DifferentialCode(5, ["1/z"]), check_matrix=doubled)


@pytest.mark.parametrize("encoder", ENCODERS)
def test_the_whole_space_and_the_zero_code(encoder):
    whole = ConvolutionalCode(3, [[1, "z"], [0, 1]])
    for code in (whole, whole.dual(), DifferentialCode(2, []), DifferentialCode(2, [1, "z"])):
        word = code.encode([1] * code.k, encoder)
        assert failed(check_decoding(code, word, code.decode(word, encoder=encoder), encoder)) == ""


def test_what_is_no_code_is_refused():
    with pytest.raises(InvalidInput, match="expected a code"):
        check_code("133, 171")


@pytest.mark.parametrize("algorithm", ["window", "sequential", "viterbi"])
@pytest.mark.parametrize("lost", [False, True])
def test_a_decoding_in_time_is_confirmed_but_for_its_nearness(algorithm, lost):
    code = DifferentialRSCode(5, 3, "z")
    sent = code.encode(["1 + z^20", "z^9", "2*z"], "polynomial")
    blocks = [list(block) for block in code.to_sequence(sent).blocks]
    for tick, node in ((1, 0), (8, 2), (15, 4)):  # more wrong nodes than the distance allows
        blocks[tick][node] = (blocks[tick][node] + 1) % 5
    if lost:
        blocks[20][1] = None
    received = code.from_sequence(blocks)
    result = code.decode(received, algorithm, encoder="polynomial")
    assert result.codeword == sent
    checks = check_decoding(code, received, result, "polynomial")
    assert failed(checks) == ""
    assert check_decoding(code, result.received, result, "polynomial") == checks
    assert any("does not check that it is the codeword nearest" in each.detail for each in checks)
    assert not any("as near" in each.name for each in checks)
    result.codeword += code.word([1, 0, 0, 0, 0])
    assert "syndromes" in failed(check_decoding(code, received, result, "polynomial"))


def test_viterbi_on_a_textbook_code_is_confirmed():
    code = ConvolutionalCode.from_octal([["133", "171"]])
    received = code.encode(["1 + z + z^9"]) + code.word(["z^2", "z^7"])
    assert failed(check_decoding(code, received, code.decode(received, "viterbi"))) == ""
