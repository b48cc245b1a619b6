"""The warning before a long first encoding. `benchmarks/first_encoding.py` shows its figures."""

import pytest

from dcc_core import ENCODERS, ConvolutionalCode, DifferentialCode, DifferentialRSCode, SkewRSCode
from dcc_core.codes.encoding_time import encoding_note
from tests.support import code_of, skew_of


@pytest.mark.parametrize(
    "code", [DifferentialRSCode(101, 11, "z^3+z+1"), SkewRSCode(256, 65, n=257)], ids=repr
)
def test_a_slow_encoder_is_announced_without_doing_its_work(code):
    assert "The systematic encoder is quicker" in encoding_note(code)
    assert encoding_note(code, "systematic") is None
    assert "generator" not in vars(code)


@pytest.mark.parametrize("encoder", ENCODERS)
@pytest.mark.parametrize(
    "code",
    [
        code_of(257, 129),
        code_of(11, 7, "z"),
        code_of(5, 1),
        skew_of(16, 5, n=17),
        DifferentialCode(5, ["1", "z"]),
        DifferentialCode.from_generator(5, "x^5"),
        ConvolutionalCode.from_octal("133, 171"),
    ],
    ids=repr,
)
def test_a_quick_encoder_is_not(code, encoder):
    assert encoding_note(code, encoder, slowdown=2) is None


def test_only_the_first_use_is_announced():
    code = DifferentialRSCode(13, 3, "z")
    assert "generator encoder" in encoding_note(code, slowdown=1e6)
    code.encode([1] * code.k)
    assert encoding_note(code, slowdown=1e6) is None
