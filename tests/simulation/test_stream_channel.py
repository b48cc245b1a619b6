from collections import Counter
from fractions import Fraction
from itertools import count, islice, product
from math import comb, prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import InvalidInput, StreamChannel
from tests.support import code_of, examples, skew_of

CODE = code_of(7, 5, "z")
ZEROS = [[0] * 7] * 3000
chances = st.sampled_from([0, 0.01, 0.125, 0.5, 0.9, 1])


def test_a_seed_gives_the_released_damage():
    """Links hold seeds, so these draws are a stored format."""
    channel = StreamChannel(CODE, 0.3, 0.1, dead=[6], lying=[0], seed=1)
    assert list(channel.send_stream(ZEROS[:3])) == [
        (4, 0, 3, 0, 5, 0, None),
        (4, 2, 0, 5, None, 0, None),
        (3, None, 4, 0, 0, 0, None),
    ]


def test_scalars_are_hit_as_often_as_asked_and_wrong_values_are_uniform():
    blocks = StreamChannel(CODE, 0.2, 0.1, seed=3).send_stream(ZEROS)
    seen, total = Counter(c for block in blocks for c in block), 7 * len(ZEROS)
    expected = {None: 0.1, 0: 0.9 * 0.8} | dict.fromkeys(range(1, 7), 0.9 * 0.2 / 6)
    for value, chance in expected.items():
        assert abs(seen[value] - total * chance) < 4 * (total * chance * (1 - chance)) ** 0.5


@pytest.mark.parametrize("code", [CODE, code_of(25, 3), skew_of(8, 5)], ids=repr)
def test_dead_nodes_lose_everything_and_lying_nodes_are_always_wrong(code):
    sent = [[(t + j) % code.q for j in range(code.n)] for t in range(100)]
    received = StreamChannel(code, dead=[1], lying=[0]).send_stream(sent)
    for before, after in zip(sent, received, strict=True):
        assert after[0] in set(range(code.q)) - {before[0]}
        assert after[1:] == (None, *before[2:])


@given(chances, chances, chances, st.integers(0, 99), st.integers(-5, 10**9))
def test_raising_a_probability_only_adds_damage(low, high, loss, seed, time):
    low, high = sorted([low, high])
    mild = StreamChannel(CODE, low, seed=seed).send([0] * 7, time)
    harsh = StreamChannel(CODE, high, loss, seed=seed).send([0] * 7, time)
    assert all(after in (before, None) for before, after in zip(mild, harsh, strict=True) if before)


def test_it_is_lazy_and_can_start_anywhere():
    channel, times = StreamChannel(CODE, 0.5, seed=2), count()
    first = list(islice(channel.send_stream([0] * 7 for _ in times), 10))
    assert next(times) == 10
    assert list(channel.send_stream(ZEROS[:4], start=6)) == first[6:]
    assert channel.send([None] * 7, 0) == (None,) * 7


@examples(30)
@given(chances, chances, st.sets(st.integers(0, 1)), st.sets(st.integers(2, 3)), st.integers(2, 5))
def test_the_block_code_rate_is_the_sum_over_all_damage(error, loss, dead, lying, d):
    channel = StreamChannel(code_of(5, d), error, loss, dead=dead, lying=lying)

    def chance(node, scalar):
        lost, wrong = Fraction(node in dead or loss), Fraction(node in lying or error)
        return lost if scalar is None else (1 - lost) * (wrong if scalar else 1 - wrong)

    tick = sum(
        prod(chance(*pair) for pair in enumerate(block))
        for block in product([0, 1, None], repeat=5)
        if channel.block_code_recovers([0] * 5, block)
    )
    for ticks in (0, 1, 13):
        frame = tick**ticks
        assert channel.block_code_rate(ticks) == pytest.approx(float(frame), 1e-12, 0)
        assert channel.block_code_failure_rate(ticks) == pytest.approx(float(1 - frame), 1e-12, 0)


def test_a_tiny_failure_rate_keeps_its_digits():
    failure = StreamChannel(CODE, 1e-9).block_code_failure_rate(100)
    assert failure == pytest.approx(100 * comb(7, 3) * 1e-27, 1e-6, 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"probability": 8}, "as in 0.08 for 8%"),
        ({"probability": float("nan")}, "from 0 to 1"),
        ({"loss": -0.1}, "loss must be from 0 to 1"),
        ({"loss": "0.1"}, "must be a number"),
        ({"dead": [7]}, "dead must be from 0 to 6"),
        ({"dead": 1}, "list of nodes"),
        ({"dead": [1], "lying": [1]}, "both dead and lying"),
        ({"seed": -1}, "seed"),
        ({"code": None}, "code must be a code"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InvalidInput, match=message):
        StreamChannel(**{"code": CODE} | settings)


@pytest.mark.parametrize("block", [[0] * 6, None, [7] * 7, "0000000"])
def test_a_bad_block_is_refused_with_its_time(block):
    with pytest.raises(InvalidInput, match="at tick 1"):
        list(StreamChannel(CODE).send_stream([[0] * 7, block]))
