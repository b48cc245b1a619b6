"""Encoding streams, reading their blocks, and what every stream decoder has in common."""

import gc
import pickle
import tracemalloc
from itertools import count, cycle, islice
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DifferentialCode, InvalidInput, Polynomial, StreamChannel
from tests.convolutional.stream_support import (
    WINDOW_CODES,
    blocks_of,
    matrix_code,
    random_messages,
    sent_stream,
    wifi,
)
from tests.support import code_of, examples

GIVEN_MATRICES = {
    "recursive": (2, "[[1, (1 + z^2)/(1 + z + z^2)]]"),
    "recursive rows": (5, "[[1, 0, (z + 1)/(2*z + 3)], [0, 1/(z^2 + 2), z]]"),
    "catastrophic": (2, "[[1 + z, 1 + z^2]]"),
    "delayed": (3, "[[z^2, z^2 + z^3, 2*z^4]]"),
    "not minimal": (2, "[[1 + z, z, 1], [1 + z^2 + z^3, 1 + z + z^2 + z^3, 0]]"),
    "square": (4, "[[1, z], [a, 1]]"),
}
CODES = WINDOW_CODES | {
    name: lambda given=given: matrix_code(*given) for name, given in GIVEN_MATRICES.items()
}
CODES |= {"d = 1": lambda: code_of(5, 1), "offset": lambda: code_of(7, 3, r=2)}


def polynomials_of(code, messages):
    return [Polynomial(code.field.base, list(column)) for column in zip(*messages, strict=True)]


@pytest.mark.parametrize("name", CODES)
@examples(5)
@given(seed=st.integers(0, 10**6))
def test_a_stream_is_the_message_times_the_matrix(name, seed):
    code = CODES[name]()
    messages = random_messages(code, 12, Random(seed))
    blocks = list(code.encode_stream(iter(messages)))
    assert len(blocks) == 12 + code.stream_memory
    for algorithm in "auto", "window", "sequential":
        ticks = list(code.decode_stream(blocks, algorithm))
        assert blocks_of(ticks) == blocks
        decoded = [tick.message for tick in ticks]
        assert decoded[:12] == messages
    encoder = "generator" if code.FAMILY == "convolutional" else "polynomial"
    assert code.encode(polynomials_of(code, decoded), encoder) == code.from_sequence(blocks)


def test_a_matrix_with_a_pole_at_zero_is_delayed():
    code = matrix_code(2, "[[1 + 1/z + 1/z^2, 1 + 1/z^2]]")
    blocks = list(code.encode_stream([[1], [1]]))
    assert code.from_sequence(blocks, start=-2) == code.encode(["1 + z"])
    assert [tick.message for tick in code.decode_stream(blocks)][:2] == [(1,), (1,)]


def test_a_catastrophic_encoder_loses_its_messages_with_one_block():
    code = CODES["catastrophic"]()
    blocks = sent_stream(code, 60)[1]
    ticks = list(code.decode_stream(blocks[:10] + [(None, None)] * 6 + blocks[16:]))
    assert ticks[-1].message is None
    assert "catastrophic" in ticks[-1].reason


@pytest.mark.parametrize("algorithm", ["window", "sequential", "viterbi"])
def test_the_zero_code_and_the_empty_stream(algorithm):
    zero = DifferentialCode(3, ["1", "z", "z^2"])
    assert list(zero.encode_stream([[], []])) == [(0, 0, 0)] * 2
    assert blocks_of(zero.decode_stream([[0, 1, None]], algorithm)) == [(0, 0, 0)]
    assert list(wifi().encode_stream([])) == list(wifi().decode_stream([], algorithm)) == []


@pytest.mark.parametrize(
    ("code", "algorithm"),
    [
        (code_of(7, 5), "window"),
        (code_of(7, 5, "z"), "window"),
        (code_of(7, 5, "z"), "sequential"),
        (wifi(), "viterbi"),
    ],
)
@pytest.mark.slow
def test_an_endless_stream_needs_no_more_memory_as_it_goes_on(code, algorithm):
    taken, generator = count(), Random(0)
    messages = (message for message, _ in zip(cycle(random_messages(code, 97, generator)), taken))
    hits = StreamChannel(code, 0.3, 0.1), StreamChannel(code)
    blocks = (hits[t % 10 > 0].send(b, t % 50) for t, b in enumerate(code.encode_stream(messages)))
    ticks = code.decode_stream(blocks, algorithm, budget=500)
    assert next(islice(ticks, 600, None)).time == 600
    assert next(taken) < 800
    tracemalloc.start()
    try:
        sizes = []
        for _ in range(2):
            next(islice(ticks, 400, None))
            gc.collect()
            sizes.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert sizes[1] - sizes[0] < 400 * 60  # a tuple for each tick would take more


def test_blocks_of_other_types():
    code = code_of(257, 3, n=4)
    expected = list(code.encode_stream([[104, 105], [1, 0]]))
    for messages in [b"hi", b"\1\0"], np.array([[104, 105], [1, 0]]), [(104.0, 105), (True, False)]:
        assert list(code.encode_stream(messages)) == expected
    masked = np.ma.masked_array(expected, np.eye(len(expected), 4, dtype=bool)[::-1])
    for blocks in np.array(expected), masked, [["?", *block[1:]] for block in expected]:
        ticks = list(code.decode_stream(blocks))
        assert blocks_of(ticks) == expected
        assert {type(c) for tick in ticks for c in tick.block} == {int}


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ([1, 2], "must have 5 scalars, not 2"),
        ([1, 2, 3, 4, 5], "scalar 4 must be from 0 to 4, not 5"),
        ([-1, 0, 0, 0, 0], "scalar 0 must be from 0 to 4, not -1"),
        ([0, 0, 0, 0, 0.5], "cannot be read"),
        ([0, 0, 0, 0, float("inf")], "must be from 0 to 4"),
        ([0, 0, 0, 0, [1]], "cannot be read"),
        ("1 2 3", "must be a list of 5 scalars"),
        (None, "must be a list of 5 scalars"),
    ],
)
def test_a_faulty_block_is_named_after_the_ticks_known_before_it(fault, words):
    code = code_of(5, 3, "z")
    blocks, seen = sent_stream(code, 20)[1], []
    with pytest.raises(InvalidInput, match=f"the block at tick 10 .*{words}"):
        seen.extend(code.decode_stream([*blocks[:10], fault]))
    assert blocks_of(seen) == blocks[: 11 - code.window]
    decoder = code.stream_decoder()
    with pytest.raises(InvalidInput):
        decoder.push(fault)
    assert blocks_of(decoder.decode(blocks)) == blocks
    with pytest.raises(InvalidInput, match="has ended"):
        decoder.push(blocks[0])


def test_wrong_arguments_are_refused_before_any_block_is_read():
    code = code_of(5, 3, "z")
    for call, words in [
        (lambda: code.encode_stream(7), "messages must be an iterable"),
        (lambda: code.encode_stream(b"abc"), "a list of scalars for each tick"),
        (lambda: code.decode_stream("1 2 3"), "blocks must be an iterable"),
        (lambda: code.decode_stream([], "pgz"), "auto, window, sequential, viterbi"),
        (lambda: code.decode_stream([], terminated="no"), "True or False"),
        (lambda: code.decode_stream([], budget=0), "budget"),
        (lambda: next(code.encode_stream([[1, None, 0]])), "a message has no losses"),
    ]:
        with pytest.raises(InvalidInput, match=words):
            call()


def test_what_auto_stands_for():
    assert code_of(5, 3, "z").stream_decoder().algorithm == "window"
    assert wifi().stream_decoder().algorithm == "viterbi"
    assert matrix_code(2, "[[1 + z + z^30, 1 + z^7 + z^30]]").stream_algorithm == "sequential"


def test_a_code_that_has_decoded_can_be_pickled():
    code = code_of(5, 3, "z")
    ticks = list(code.decode_stream(sent_stream(code, 5)[1], "sequential"))
    assert pickle.loads(pickle.dumps((code, ticks))) == (code, ticks)


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize(
    "damage", [{}, {"probability": 0.003}, {"probability": 0.1}, {"loss": 0.004}]
)
def test_a_list_gives_what_a_live_source_gives(name, damage, monkeypatch):
    monkeypatch.setattr("dcc_core.convolutional.streams.blocks._BATCH", 50)
    code = CODES[name]()
    if damage and not code.stream_code.has_monomial_points:
        damage = {"probability": 0.003}
    messages = random_messages(code, 170, Random(1))
    blocks = list(code.encode_stream(messages))
    assert blocks == list(code.encode_stream(iter(messages)))
    received = list(StreamChannel(code, seed=2, **damage).send_stream(blocks))
    assert list(code.decode_stream(received)) == list(code.decode_stream(iter(received)))


@pytest.mark.parametrize(
    "fault", [[1, 2, 3, 4, 5], [1, 2, 3, 4], [0, 0, 0, 0, -1], {0, 1, 2, 3, 4}]
)
def test_a_faulty_block_deep_in_a_long_list(fault):
    code = code_of(5, 3)
    blocks, seen = sent_stream(code, 3000)[1], []
    with pytest.raises(InvalidInput, match="the block at tick 2500 "):
        seen.extend(code.decode_stream([*blocks[:2500], fault, *blocks[2500:]]))
    assert blocks_of(seen) == blocks[: 2501 - code.window]


@pytest.mark.parametrize("name", ["paper 1", "7, z", "GF(25)", "GF(257)", "skew 8"])
def test_the_message_of_a_long_codeword(name):
    code = CODES[name]()
    message = code.message(polynomials_of(code, random_messages(code, 400, Random(3))))
    error = [code.field("1/z^5 + z^200"), *[0] * (code.n - 1)]
    received = code.encode(message * code.field("1/z^2"), "polynomial") + error
    result = code.decode(received, "window", encoder="polynomial")
    assert (result.error, result.message * code.field("z^2")) == (error, message)
