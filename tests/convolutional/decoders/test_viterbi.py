"""Viterbi's algorithm against brute force, SageMath's vectors and komm."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import ConvolutionalCode, DecodingFailure, InvalidInput, StreamChannel, decoders_for
from tests.convolutional.stream_support import (
    all_codewords,
    blocks_of,
    distance,
    matrix_code,
    parsed,
    sent_stream,
    wifi,
)
from tests.support import code_of, examples, vectors

# A code, and a length at which all its codewords can be listed.
SMALL = [
    (2, "[[1 + z + z^2, 1 + z^2]]", 9),
    (2, "[[1 + z, z, 1 + z], [z, 1, 1]]", 5),
    (2, "[[1, 1, 1, 1], [0, 1 + z, z, 1]]", 4),
    (2, "[[1, (1 + z^2)/(1 + z + z^2)]]", 8),
    (2, "[[1 + z, 1 + z^2]]", 7),
    (3, "[[z, z + 1, 0], [z, 2*z, z + 1]]", 4),
    (4, "[[1 + z, a + z, 1 + a*z]]", 5),
    (9, "[[1 + z, a + z^2, 1]]", 4),
    (5, "[[1, 2, 3, 4]]", 3),
    (131, "[[1 + z, 2 + z]]", 2),
    (257, "[[1 + z, 2 + z, 256]]", 2),
]


@pytest.mark.parametrize(("q", "matrix", "ticks"), SMALL)
@examples(20)
@given(seed=st.integers(0, 10**6))
def test_the_distance_is_the_least_of_all_codewords(q, matrix, ticks, seed):
    code, generator = matrix_code(q, matrix), Random(seed)
    codewords = all_codewords(code, ticks)
    channel = StreamChannel(
        code, generator.choice([0.1, 0.5]), generator.choice([0, 0.3]), seed=seed
    )
    received = list(channel.send_stream(generator.choice(codewords)))
    decided = blocks_of(code.decode_stream(received, "viterbi"))
    hidden = [word for word in codewords[1:] if not distance(received_zeros(received), word)]
    if hidden:
        undetermined = {t for word in hidden for t, block in enumerate(word) if any(block)}
        assert all(decided[t] is None for t in undetermined)
    else:
        assert decided in codewords
        assert distance(received, decided) == min(distance(received, word) for word in codewords)


def received_zeros(received):
    return [[None if c is None else 0 for c in block] for block in received]


@examples(30)
@given(st.lists(st.tuples(st.integers(0, 1), st.integers(0, 1)), min_size=3, max_size=3))
def test_a_nearest_codeword_may_reach_outside_the_received_word(received):
    code, silence = matrix_code(2, "[[1 + z + z^3, 1 + z + z^2 + z^3]]"), [(0, 0)] * 4
    padded = silence + received + silence
    least = min(distance(padded, word) for word in all_codewords(code, len(padded)))
    result = code.decode(code.from_sequence(received), "viterbi", trace=True)
    assert result.codeword in code
    assert (
        sum(len(f.laurent_terms()) for f in result.error) == least == result.trace["wrong_scalars"]
    )


def test_a_codeword_whose_first_and_last_ticks_were_wiped_out():
    code = wifi()
    blocks = list(code.encode_stream([[1], [0], [1], [1]]))
    result = code.decode(code.from_sequence(blocks[1:-1]), "viterbi")
    assert result.codeword == code.from_sequence(blocks, start=-1)


@pytest.mark.slow
@pytest.mark.parametrize("entry", vectors("stream")["viterbi"], ids=lambda entry: entry["q"])
def test_sagemaths_least_distances(entry):
    code = ConvolutionalCode(entry["q"], entry["rows"])
    for case in entry["cases"]:
        received = parsed(case["received"])
        decided = blocks_of(code.decode_stream(received, "viterbi"))
        assert code.from_sequence(decided) in code
        assert distance(received, decided) == case["distance"]
        result = code.decode(code.from_sequence(received), "viterbi", trace=True)
        assert result.trace["wrong_scalars"] == case["distance"]


@pytest.mark.slow
def test_a_long_noisy_stream_is_as_near_as_komms_answer():
    import komm
    import numpy as np

    code, ticks = wifi(), 600
    received = list(StreamChannel(code, 0.09, seed=3).send_stream(sent_stream(code, ticks)[1]))
    frame = komm.TerminatedConvolutionalCode(
        komm.ConvolutionalCode([[0o155, 0o117]]), ticks, "zero-termination"
    )
    theirs = frame.encode(komm.ViterbiDecoder(frame, "hard").decode(np.ravel(received)))
    for source in received, iter(received):
        decided = blocks_of(code.decode_stream(source))
        assert distance(received, decided) == distance(received, theirs.reshape(-1, 2).tolist())


def test_metrics_too_large_for_a_byte():
    code = matrix_code(2, f"[[{', '.join(['1 + z + z^4', '1 + z^2 + z^3 + z^4', '1 + z^4'] * 6)}]]")
    generator = Random(1)
    received = [[generator.randrange(2) for _ in range(code.n)] for _ in range(10)]
    least = min(distance(received, word) for word in all_codewords(code, 10))
    assert distance(received, blocks_of(code.decode_stream(received, "viterbi"))) == least


@pytest.mark.slow
def test_65536_states():
    code = ConvolutionalCode.from_octal([["247123", "372751"]])
    assert code.q**code.degree == 65_536
    blocks = sent_stream(code, 60)[1]
    received = StreamChannel(code, 0.03, seed=1).send_stream(blocks)
    assert blocks_of(code.decode_stream(received, "viterbi")) == blocks


def test_too_many_states_are_refused_at_once_with_advice():
    code = code_of(7, 5, "z")
    assert "viterbi" not in [decoder.name for decoder in decoders_for(code)]
    with pytest.raises(InvalidInput, match=r"7\^12 states.*sequential"):
        code.decode_stream(iter([]), "viterbi")
    with pytest.raises(DecodingFailure, match="sequential") as caught:
        code.decode([0] * 7, "viterbi")
    assert caught.value.kind == "search-too-large"


def test_a_tie_that_never_ends_is_given_up_and_not_hoarded():
    code = matrix_code(2, "[[1 + z, 1]]")
    decoder = code.stream_decoder("viterbi")
    # Nothing arrives of the second node, so one doubt about the first one lasts for ever.
    ticks = [tick for t in range(2500) for tick in decoder.push([0 if t else None, None])]
    assert len(ticks) > 1000
    assert set(blocks_of(ticks)) == {None}
