"""A refusal by node mentions decoding in time when that may help, and the advice works."""

import pickle

import pytest

from dcc_core import ConvolutionalCode, DecodingFailure
from tests.support import BY_NODE, code_of

CODE = code_of(7, 5, "z")


def refusal(code, *arguments, **options):
    with pytest.raises(DecodingFailure) as caught:
        code.decode(*arguments, **options)
    assert str(pickle.loads(pickle.dumps(caught.value))) == caught.value.reason
    return caught.value.reason


@pytest.mark.parametrize("algorithm", BY_NODE)
def test_scattered_errors(algorithm):
    received = ["z", "3*z^9", 0, "z^20", "2*z^33", 0, "z^46"]
    assert refusal(CODE, received, algorithm).endswith("try sequential or window.")
    assert not any(CODE.decode(received, "sequential").codeword)


def test_erasures_get_the_advice_only_if_part_of_their_nodes_arrived():
    blocks = [[None if t == 5 * j else 0 for j in range(7)] for t in range(31)]
    assert "lost only some" in refusal(CODE, CODE.from_sequence(blocks))
    assert not any(CODE.decode(CODE.from_sequence(blocks), "window").codeword)
    assert "in time" not in refusal(CODE, [0] * 7, erasures=range(5))


def test_a_textbook_code_is_sent_to_viterbi():
    code = ConvolutionalCode.from_octal("133, 171")
    assert "try viterbi" in refusal(code, ["z^3", 0])
    assert code.decode(["z^3", 0], "viterbi").codeword == [0, 0]


def test_a_code_too_large_for_streams_gets_no_advice():
    assert "in time" not in refusal(code_of(257, 17, "z"), [1, *[0] * 256], erasures=range(1, 16))
