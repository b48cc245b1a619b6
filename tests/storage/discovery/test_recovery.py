"""Within 2 x wrong + missing <= m the file comes back, however nodes lie; never another file."""

import hashlib
import pickle
import random
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.errors import InvalidInput
from dcc_core.storage import Unrecoverable, join_bytes, split_bytes
from dcc_core.storage.format import blocks
from tests.storage.damage import (
    FRAME,
    HEADER,
    body_end,
    flip,
    forge,
    forge_frames,
    garble,
    noise,
    overwrite,
    parse,
    scramble,
    scramble_stripe,
    shards_of,
)
from tests.support import examples

DATA = noise(20_000)
SHARDS = split_bytes(DATA, 7, 4)


@pytest.fixture
def shards(version):
    return shards_of(DATA, version=version)


def recovered(shards, data=DATA):
    joined, report = join_bytes(shards)
    assert joined == data
    return report


@pytest.mark.slow
@pytest.mark.parametrize(
    "data", [b"", b"\0", b"\0\0abc\0\0", bytes(4000), b"\xff" * 4000, bytes(range(256)) * 9]
)
@pytest.mark.parametrize(("k", "m"), [(1, 2), (7, 4), (1, 31), (30, 2), (16, 16), (200, 55)])
def test_awkward_contents_survive_the_most_losses_and_the_most_lies(data, k, m, version):
    shards = shards_of(data, k, m, version=version)
    assert recovered(shards[m:], data).missing == tuple(range(m))
    received = [scramble(shard, j) if j < m // 2 else shard for j, shard in enumerate(shards)]
    wrong = tuple(j for j in range(k + m) if received[j] != shards[j])
    assert recovered(received, data).faulty == wrong


@pytest.mark.slow
def test_every_pattern_within_capacity_at_7_plus_4():
    data = noise(200)
    shards = split_bytes(data, 7, 4)
    for count in range(3):
        for wrong in combinations(range(11), count):
            for lost in combinations(sorted(set(range(11)) - set(wrong)), 4 - 2 * count):
                received = [scramble(s, j) if j in wrong else s for j, s in enumerate(shards)]
                report = recovered([s for j, s in enumerate(received) if j not in lost], data)
                assert (report.faulty, report.missing) == (wrong, lost)


def lie(shard, data, k, m, node, rng):
    """One of the ways in which a node can be wrong and self-consistent."""
    other = noise(len(data), "other")
    theirs = shards_of(other, k, m, "true name", parse(shard).version)[node]
    body = rng.choice([shard, scramble(shard, node), theirs])
    return rng.choice(
        [
            garble(shard, node),
            scramble(shard, node),
            theirs,
            split_bytes(other + b"longer", 1, 4)[node % 5],
            split_bytes(b"", 1, 1)[0],
            forge(shard, frames=parse(theirs).frames),
            forge(body, node=rng.randrange(k + m)),
            forge(body, size=rng.choice([0, len(data) + 1, 2**64 - 1])),
            forge(body, digest=hashlib.sha256(other).digest()),
            forge(body, name=b"../../other"),
            forge(body, k=rng.randrange(256)),
            forge(body, k=1, m=0, node=0),
            forge(body, m=rng.randrange(256)),
            forge(body, version=rng.choice([1, 2, 7])),
            overwrite(body, rng.randrange(HEADER), noise(rng.randrange(300), node)),
            body[: rng.randrange(len(body))],
        ]
    )


@examples(300)
@given(
    st.sampled_from([1, 2]),
    st.integers(1, 8),
    st.integers(2, 8),
    st.integers(0, 4000),
    st.integers(),
)
def test_self_consistent_liars_within_capacity(version, k, m, size, seed):
    rng = random.Random(seed)
    data = rng.choice([noise(size, seed), bytes(size), b"abc" * (size // 3)])
    shards = shards_of(data, k, m, "true name", version)
    nodes = rng.sample(range(k + m), k + m)
    wrong = rng.randint(1, m // 2)
    liars, honest = nodes[:wrong], nodes[m - wrong :]
    received = [lie(shards[j], data, k, m, j, rng) for j in liars] + [shards[j] for j in honest]
    report = recovered(received, data)
    assert report.file.name == "true name"
    for shard, verdict in zip(received, report.shards, strict=True):
        assert (verdict.status == "ok") == (shard in shards)


@examples(150)
@given(
    st.sampled_from([1, 2]),
    st.integers(1, 8),
    st.integers(0, 5),
    st.integers(1, 3000),
    st.integers(),
)
def test_past_capacity_there_is_the_right_file_or_none(version, k, m, size, seed):
    rng = random.Random(seed)
    data = noise(size, seed)
    shards = shards_of(data, k, m, version=version)
    received = list(shards)
    for j in rng.sample(range(k + m), rng.randint(m // 2 + 1, k + m)):
        spot = rng.randrange(len(shards[j]))
        received[j] = rng.choice(
            [garble(shards[j], j), scramble(shards[j], j), flip(shards[j], spot), b""]
        )
    try:
        report = recovered(received, data)
    except Unrecoverable:
        return
    for shard, verdict in zip(received, report.shards, strict=True):
        assert (verdict.status == "ok") == (shard in shards)


@pytest.mark.parametrize(("k", "m"), [(7, 4), (2, 7), (12, 20)])
@pytest.mark.parametrize("whole_frames", [True, False])
def test_damage_that_moves_in_every_stripe(k, m, whole_frames, version, monkeypatch):
    monkeypatch.setattr(blocks, "_FRAMES_IN_MEMORY", 1)
    data, rng = noise(255 * k * 30), random.Random(1)
    shards = shards_of(data, k, m, version=version)
    lost = m % 2
    hits = [0] * (k + m)
    for stripe in range(30):
        for j in rng.sample(range(lost, k + m), m // 2):
            spot = stripe * FRAME + rng.choice([0, 1, 2, rng.randrange(FRAME)])
            if whole_frames:
                shards[j] = scramble_stripe(shards[j], stripe, j)
            else:
                shards[j] = forge_frames(shards[j], lambda frames, spot=spot: flip(frames, spot))
            hits[j] += 1
    report = recovered(shards[lost:], data)
    assert len(report.faulty) > m // 2
    for shard in report.shards:
        count = hits[shard.node]
        assert shard.detail.partition(",")[0] == (
            f"wrong in {count} of 30 stripes" if count else ""
        )


def test_columns_within_the_bound_suffice_when_every_node_is_hit_in_one_stripe(shards):
    shards = [overwrite(s, HEADER + 1 + 20 * j, noise(40, j + 1)) for j, s in enumerate(shards)]
    assert recovered(shards).faulty == tuple(range(11))


def test_a_truncated_shard_serves_the_stripes_it_has(shards):
    shards[:4] = [shard[: HEADER + 5 * FRAME + 9] for shard in shards[:4]]
    shards[5], shards[9] = scramble_stripe(shards[5], 4), scramble_stripe(shards[9], 4, 1)
    assert recovered(shards).faulty == (0, 1, 2, 3, 5, 9)


@pytest.mark.parametrize("offset", [0, 8, 9, 10, 11, 12, 19, 30, 52, 200, 255])
def test_a_shard_with_a_damaged_header_still_counts(offset, shards):
    report = recovered([flip(shards[4], offset), *shards[5:]])
    assert (report.shards[0].node, report.shards[0].detail) == (4, "damaged header")


@pytest.mark.parametrize("offset", [1, 5, 9, 20, 45, 51, 52, 54, 62])
def test_a_shard_with_a_damaged_trailer_still_counts(offset):
    report = recovered([flip(SHARDS[4], len(SHARDS[4]) - offset), *SHARDS[5:]])
    assert (report.shards[0].node, report.shards[0].detail) == (4, "damaged trailer")


def without_ends(shard):
    return (bytes(HEADER) + shard[HEADER : body_end(shard)]).ljust(len(shard), b"\0")


def test_a_shard_with_no_ends_left_is_known_by_its_content(shards):
    shards[:2] = scramble_stripe(shards[0], 2), scramble_stripe(shards[1], 2, 1)
    shards[6] = without_ends(shards[6])
    assert recovered(shards).faulty == (0, 1, 6)


def test_a_shard_with_no_ends_left_can_be_the_kth(shards):
    assert recovered([without_ends(shards[3]), *shards[5:]]).faulty == (3,)


def test_every_header_damaged_in_a_different_place(shards):
    shards = [flip(shard, 5 * j) for j, shard in enumerate(shards)]
    assert recovered(shards).faulty == tuple(range(11))


def test_order_and_duplicates_do_not_matter():
    assert recovered(SHARDS[::-1] + SHARDS[:5]).healthy
    with pytest.raises(Unrecoverable, match="only 6 can be used"):
        join_bytes(SHARDS[:6] * 2)


@pytest.mark.parametrize("bad_first", [True, False])
def test_conflicting_duplicates_with_no_redundancy_left(bad_first, shards):
    bad = [scramble(shards[4]), flip(shards[8], 999)]
    report = recovered(bad + shards[4:] if bad_first else shards[4:] + bad)
    assert report.faulty == (4, 8)


def test_nodes_that_swap_their_numbers_are_put_back(shards):
    shards[:2] = forge(shards[0], node=1), forge(shards[1], node=0)
    assert recovered(shards).shards[0].detail.startswith("its header claims node 1")


def test_damage_that_the_hash_cannot_see_is_still_reported(version):
    shards = shards_of(b"short", version=version)
    for offset in (0, 1):
        wrong = forge_frames(shards[6], lambda frames, offset=offset: flip(frames, offset))
        assert recovered([*shards[:6], wrong], b"short").faulty == (6,)
    assert recovered([*shards[:6], shards[6] + b"tail"], b"short").faulty == (6,)


@pytest.mark.parametrize(
    ("shards", "reason"),
    [
        ([], "no shard was found"),
        (SHARDS[5:], "7 of the 11 shards are needed.* 6 .*missing: nodes 0, 1, 2, 3, 4"),
        ([SHARDS[4][:-67], *SHARDS[5:]], "cut short: node 4"),
        ([garble(SHARDS[4]), *SHARDS[5:]], "SHA-256.*nodes 0, 1, 2, 3 missing"),
        ([*map(garble, SHARDS[3:5], (0, 1)), *SHARDS[5:]], "stripe 0 .*lacks nodes 0, 1, 2 "),
        ([*map(scramble, SHARDS[:5], range(5)), *SHARDS[5:]], "at least 3 wrong nodes"),
        ([forge(shard, size=2**64 - 1) for shard in SHARDS], "cut short"),
    ],
)
def test_past_capacity_the_reason_says_what_is_lacking(shards, reason):
    with pytest.raises(Unrecoverable, match=reason) as caught:
        join_bytes(shards)
    assert pickle.loads(pickle.dumps(caught.value)).report == caught.value.report
    assert "ok" not in {shard.status for shard in caught.value.report.shards}


def test_a_forged_file_does_not_stand_in_for_one_past_capacity():
    with pytest.raises(Unrecoverable) as caught:
        join_bytes(SHARDS[:6] + split_bytes(b"forged", 1, 0, name="forged"))
    assert [file.name for file in caught.value.report.other_files] == ["forged"]


@pytest.mark.parametrize(("k", "m"), [(7, 4), (2, 1), (1, 0), (10, 10)])
def test_two_recoverable_files_need_a_choice(k, m):
    heap = SHARDS + split_bytes(b"second", k, m, name="second.txt")
    with pytest.raises(InvalidInput, match=r"more than one file.*second\.txt"):
        join_bytes(heap)
    assert join_bytes(heap, select="second.txt")[0] == b"second"
    assert join_bytes(heap, select=hashlib.sha256(DATA).hexdigest()[:8])[0] == DATA
    with pytest.raises(InvalidInput, match="no shard belongs to"):
        join_bytes(heap, select="third")


def test_wrong_nodes_that_hold_a_whole_file_are_outvoted_but_mentioned():
    shards = split_bytes(DATA, 2, 4)[2:] + split_bytes(b"rival", 2, 4, name="rival")[:2]
    assert [file.name for file in recovered(shards).other_files] == ["rival"]


def test_one_file_split_twice_is_no_dilemma():
    assert recovered(SHARDS + split_bytes(DATA, 2, 1)).healthy
    assert recovered(SHARDS + split_bytes(DATA, 7, 4, name="twin")).healthy
    assert recovered(SHARDS[:6] + split_bytes(DATA, 2, 1)).file.k == 2


def test_version_1_still_borrows_the_shards_of_a_twin():
    report = recovered(shards_of(DATA, version=1)[:6] + shards_of(DATA, 7, 4, "twin", 1)[6:])
    assert report.missing == (6, 7, 8, 9, 10)


def test_an_older_version_of_the_file_is_not_mixed_in():
    older = split_bytes(flip(DATA, 9000), 7, 4)
    report = recovered(older[:4] + SHARDS[4:])
    assert [shard.status for shard in report.shards[:4]] == ["foreign"] * 4


@pytest.mark.parametrize(("k", "m"), [(0, 1), (1, -1), (250, 6), (2.0, 1), ("2", 1), (10**30, 1)])
def test_bad_parameters(k, m):
    with pytest.raises(InvalidInput, match=r"^[km] must be"):
        split_bytes(b"", k, m)
