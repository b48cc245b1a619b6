"""Damage past a decoder's power: it says so, and then finds its place again."""

from random import Random

import pytest

from dcc_core import DecodingFailure, StreamChannel
from tests.convolutional.stream_support import WINDOW_CODES, blocks_of, sent_stream, wifi

CASES = [
    ("paper 1", "window"),
    ("7, z", "window"),
    ("7, z", "sequential"),
    ("skew 8", "window"),
    ("skew 8", "sequential"),
    ("GF(257), z", "window"),
]


def assert_lost_and_found(ticks, messages, blocks, burst, slack):
    assert [tick.time for tick in ticks] == list(range(len(blocks)))
    for tick in ticks:
        if tick.block is None:
            assert burst.start - slack <= tick.time < burst.stop + slack
            assert tick.message is None
            assert tick.reason.endswith(".")
        else:
            assert tick[1:] == (blocks[tick.time], messages[tick.time], None, True)
    assert any(tick.block is None for tick in ticks)


@pytest.mark.parametrize(("name", "algorithm"), CASES)
@pytest.mark.parametrize("besides", [{}, {"dead": [4]}], ids=["quiet", "a dead node"])
@pytest.mark.parametrize("damage", [{"probability": 0.9}, {"loss": 1}], ids=["garbage", "outage"])
def test_a_burst(name, algorithm, besides, damage):
    if besides and name == "skew 8":
        besides = {"loss": 0.02} if "loss" not in damage else {}
    code, burst = WINDOW_CODES[name](), range(40, 55)
    messages, blocks = sent_stream(code, 120)
    channels = StreamChannel(code, **besides), StreamChannel(code, **besides, **damage)
    received = [channels[t in burst].send(block, t) for t, block in enumerate(blocks)]
    ticks = list(code.decode_stream(received, algorithm, budget=3000))
    assert_lost_and_found(ticks, messages, blocks, burst, slack=20)


@pytest.mark.parametrize("algorithm", ["window", "sequential"])
def test_the_place_is_found_while_a_node_keeps_lying(algorithm):
    code, burst = WINDOW_CODES["7, z"](), range(30, 45)
    messages, blocks = sent_stream(code, 110)
    channels = StreamChannel(code, lying=[3]), StreamChannel(code, loss=1)
    received = [channels[t in burst].send(block, t) for t, block in enumerate(blocks)]
    ticks = list(code.decode_stream(received, algorithm, budget=3000))
    assert_lost_and_found(ticks, messages, blocks, burst, slack=20)


@pytest.mark.parametrize("algorithm", ["window", "sequential"])
def test_a_node_that_hides_a_sequence_must_return_before_the_place_is_found(algorithm):
    code = WINDOW_CODES["7, z"]()
    # Column 1 of the checks vanishes at z = -1, so 1, -1, 1, ... on node 1 passes them all.
    assert all(
        f.numerator % code.field("z + 1").numerator == code.field.zero.numerator
        for f in code.stream_code.check_matrix.transpose()[1]
    )
    messages, blocks = sent_stream(code, 150)
    channels = StreamChannel(code, dead=[1]), StreamChannel(code, loss=1)
    received = [channels[30 <= t < 45].send(b, t) if t < 120 else b for t, b in enumerate(blocks)]
    ticks = list(code.decode_stream(received, algorithm, budget=3000))
    assert_lost_and_found(ticks, messages, blocks, range(30, 120), slack=10)
    assert ticks[100].reason.endswith("while these nodes stay faulty: 1.")


@pytest.mark.parametrize("algorithm", ["window", "sequential", "viterbi"])
def test_an_outage_is_never_filled_by_guessing(algorithm):
    code, burst = wifi(), range(60, 80)
    messages, blocks = sent_stream(code, 200)
    received = [(None, None) if t in burst else block for t, block in enumerate(blocks)]
    ticks = list(code.decode_stream(received, algorithm))
    assert_lost_and_found(ticks, messages, blocks, burst, slack=40)
    with pytest.raises(DecodingFailure) as caught:
        code.decode(code.from_sequence(received), algorithm)
    assert caught.value.kind == "too-many-erasures"


@pytest.mark.parametrize(("name", "algorithm"), CASES)
def test_a_stream_that_was_cut_off(name, algorithm):
    code = WINDOW_CODES[name]()
    messages, blocks = sent_stream(code, 80)
    ticks = list(code.decode_stream(blocks[:50], algorithm, terminated=False))
    assert [(tick.block, tick.message) for tick in ticks] == [
        *zip(blocks, messages[:50], strict=False)
    ]
    assert ticks[0].confirmed
    assert not ticks[-1].confirmed
    taken_for_whole = blocks_of(code.decode_stream(blocks[:50], algorithm, budget=2000))
    assert taken_for_whole[:25] == blocks[:25]
    assert taken_for_whole[-1] is None


@pytest.mark.parametrize(("name", "algorithm"), CASES)
def test_damage_just_before_a_cut_is_never_confirmed_wrongly(name, algorithm):
    code, generator = WINDOW_CODES[name](), Random(5)
    blocks = sent_stream(code, 40)[1][:30]
    for seed in range(10):
        channel = StreamChannel(code, lying=[generator.randrange(code.n)], seed=seed)
        ticks = list(code.decode_stream(channel.send_stream(blocks), algorithm, False, budget=5000))
        assert len(ticks) == len(blocks)
        assert all(tick.block in (None, blocks[tick.time]) for tick in ticks if tick.confirmed)
        assert blocks_of(ticks[:10]) == blocks[:10]
