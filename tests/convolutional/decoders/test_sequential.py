"""The sequential decoder against its floors, and against Viterbi's algorithm."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import DecodingFailure, StreamChannel
from tests.convolutional.stream_support import (
    WINDOW_CODES,
    blocks_of,
    changed,
    distance,
    matrix_code,
    sent_stream,
    wifi,
)
from tests.support import code_of, examples


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "d", "probability", "dead", "floor"),
    [(7, 5, 0.08, [], 0.95), (7, 5, 0.03, [1], 0.93), (11, 7, 0.05, [], 0.85)],
)
def test_the_share_of_frames_recovered(q, d, probability, dead, floor):
    code, frames, recovered = code_of(q, d, "z"), 100, 0
    for seed in range(frames):
        blocks = sent_stream(code, 100, seed)[1]
        received = StreamChannel(code, probability, dead=dead, seed=seed).send_stream(blocks)
        decided = blocks_of(code.decode_stream(received, "sequential"))
        assert all(block in (None, sent) for block, sent in zip(decided, blocks, strict=True))
        recovered += decided == blocks
    assert recovered >= floor * frames


@pytest.mark.parametrize(
    "name", [name for name in WINDOW_CODES if name not in ("GF(2)", "general")]
)
@examples(5)
@given(seed=st.integers(0, 10**6))
def test_isolated_errors_and_losses_in_every_field(name, seed):
    code, generator = WINDOW_CODES[name](), Random(seed)
    messages, blocks = sent_stream(code, 45, seed)
    received = [list(block) for block in blocks]
    for t in 5, 35:
        j = generator.randrange(code.n)
        received[t][j] = changed(code, blocks[t][j], generator)
    received[20][generator.randrange(code.n)] = None
    ticks = list(code.decode_stream(received, "sequential"))
    assert [tick.message for tick in ticks] == messages


@pytest.mark.parametrize(
    "code", [wifi(), matrix_code(3, "[[1 + z + z^2, 2 + z^2, 1 + 2*z + 2*z^2]]")], ids=repr
)
@examples(30)
@given(seed=st.integers(0, 10**6), probability=st.sampled_from([0.01, 0.05, 0.2]))
def test_its_codeword_is_never_nearer_than_viterbis(code, seed, probability):
    blocks = sent_stream(code, 30, seed)[1]
    received = list(StreamChannel(code, probability, seed=seed).send_stream(blocks))
    nearest = blocks_of(code.decode_stream(received, "viterbi"))
    decided = blocks_of(code.decode_stream(received, "sequential"))
    if None not in decided:
        assert code.from_sequence(decided) in code
        assert distance(received, decided) >= distance(received, nearest)
    if distance(received, blocks) <= 2:
        assert decided == nearest == blocks


def test_two_nodes_that_lie_throughout():
    code = code_of(7, 5, "z")
    blocks = sent_stream(code, 150)[1]
    received = StreamChannel(code, lying=[2, 6]).send_stream(blocks)
    assert blocks_of(code.decode_stream(received, "sequential")) == blocks


def test_as_many_dead_nodes_as_there_are_checks():
    code = code_of(7, 5, "z")
    blocks = sent_stream(code, 300)[1]
    received = StreamChannel(code, dead=[0, 2, 3, 6]).send_stream(blocks)
    assert blocks_of(code.decode_stream(received, "sequential", budget=1)) == blocks


def test_the_budget_bounds_the_work_and_the_failure_names_the_time():
    code, generator = code_of(7, 5, "z"), Random(2)
    blocks = sent_stream(code, 80)[1]
    received = [list(block) for block in blocks]
    for j in 0, 4, 5, 6:
        received[50][j] = changed(code, blocks[50][j], generator)
    word = code.from_sequence(received, start=1000)
    with pytest.raises(DecodingFailure, match=r"budget of 20 steps at tick 105[0-3]") as caught:
        code.decode(word, "sequential", budget=20)
    assert caught.value.kind == "search-too-large"
    result = code.decode(word, "sequential", trace=True, budget=100_000)
    assert result.codeword == code.from_sequence(blocks, start=1000)
    assert 20 < result.trace["steps"] <= 100_000
