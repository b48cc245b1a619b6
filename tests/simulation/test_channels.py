import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core import CHANNELS, DifferentialRSCode, InvalidInput, corrupt, random_message
from tests.support import code_of

codes = st.sampled_from([code_of(5, 3), code_of(25, 4, "z"), code_of(11, 7, n=9)])


@pytest.mark.parametrize("channel", CHANNELS)
@given(codes, st.integers(0, 3), st.integers(0, 4), st.integers(0, 2), st.integers(0, 99))
def test_each_channel_does_what_it_says(channel, code, count, degree, erasures, seed):
    sent = code.encode(random_message(code))
    settings = {"degree": degree, "erasures": erasures, "seed": seed}
    hit = corrupt(code, sent, channel, count, **settings)
    intact = [j for j in range(code.n) if j not in hit.erasures]
    assert hit == corrupt(code, sent, channel, count, **settings)
    assert all(hit.received[j] == sent[j] + hit.error[j] for j in intact)
    assert not any(hit.received[j] or hit.error[j] for j in hit.erasures)
    assert len(hit.erasures) == erasures + (count if channel == "erasure" else 0)
    everywhere = len(intact) if count else 0
    weights = {"rank": everywhere, "burst": everywhere, "erasure": 0}
    assert len(hit.positions) == weights.get(channel, count)
    if channel in ("random", "dependent"):
        assert max(symbol.degree for symbol in hit.error) <= degree
    if channel == "dependent" and count > 1:
        assert code.rank_weight(hit.error) < count
    if channel == "rank":
        assert code.rank_weight(hit.error) == count
    if channel == "burst" and count:
        powers = {power for symbol in hit.error for power in symbol.laurent_terms()}
        assert max(powers) - min(powers) < count


def test_seeds_differ_and_reach_every_position():
    code = code_of(11, 7)
    hits = [corrupt(code, [0] * 11, count=2, seed=seed) for seed in range(60)]
    assert len({hit.error for hit in hits}) == 60
    assert {j for hit in hits for j in hit.positions} == set(range(11))


@pytest.mark.parametrize(
    ("arguments", "parameter"),
    [
        ({"channel": "noise"}, "channel"),
        ({"count": 6}, "count"),
        ({"count": 3, "erasures": 3}, "count"),
        ({"degree": 10**9}, "degree"),
        ({"seed": "x"}, "seed"),
        ({"channel": "burst", "count": 10**9}, "count"),
    ],
)
def test_refusals(arguments, parameter):
    with pytest.raises(InvalidInput, match=parameter):
        corrupt(code_of(5, 3), [0] * 5, **arguments)


def test_the_scalars_beside_a_lost_one_still_arrive():
    code = DifferentialRSCode(5, 3, "z")
    blocks = [list(block) for block in code.encode_stream([[1, 0, 2]] * 8)]
    sent = code.from_sequence(blocks)
    blocks[0][0] = blocks[4][1] = blocks[8][2] = None
    damage = corrupt(code, code.from_sequence(blocks), count=0, erasures=1)
    assert len(damage.erasures) == 4
    assert code.decode(damage.received, "window").codeword == sent
