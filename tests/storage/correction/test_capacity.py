"""What the parity pays for, block by block: accidents, lone forgers and forgers in concert."""

import random
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.storage import Unrecoverable, join_bytes, split_bytes
from tests.storage.damage import (
    FRAME,
    HEADER,
    STORED_BLOCK,
    body_end,
    flip,
    forge,
    forge_frames,
    frames_of,
    garble,
    garble_block,
    noise,
    overwrite,
    parse,
    scramble,
    shards_of,
    symbols,
)
from tests.support import examples

pytestmark = pytest.mark.slow

BLOCKS = 5
DATA = noise(7 * 4080 * BLOCKS - 999)
SHARDS = split_bytes(DATA)
CODES = [(7, 4), (4, 1), (1, 1), (2, 6), (20, 12)]


def recovered(shards, data=DATA):
    joined, report = join_bytes(shards)
    assert joined == data
    return report


def spoiled(shards, nodes, change):
    return [change(shard, j) if j in nodes else shard for j, shard in enumerate(shards)]


def shifted(shard, errors):
    """The shard with these amounts added to the symbols at these places."""
    values = symbols(shard)
    for place, error in errors.items():
        values[place] = (values[place] + error) % 257
    return forge(shard, frames=frames_of(values))


@pytest.mark.parametrize(("k", "m"), CODES)
def test_any_m_nodes_may_be_damaged_in_each_block(k, m, arithmetic):
    data, rng = noise(k * 4080 * 12 - 1), random.Random(k)
    shards, hits = split_bytes(data, k, m), [0] * (k + m)
    for block in range(12):
        for j in rng.sample(range(k + m), m):
            shards[j] = garble_block(shards[j], block, j)
            hits[j] += 1
    report = recovered(shards, data)
    assert report.forged == ()
    details = [f"fails the checksum in {count} of 12 blocks" if count else "" for count in hits]
    assert [shard.detail for shard in report.shards] == details


@pytest.mark.parametrize(("k", "m", "lost"), [(4, 1, 0), (1, 1, 0), (7, 4, 3)])
def test_one_flipped_bit_anywhere_with_no_parity_to_spare(k, m, lost, version):
    data, rng = noise(30_000), random.Random(0)
    shards = shards_of(data, k, m, version=version)[lost:]
    for j, shard in enumerate(shards):
        ends = [0, 11, 30, 255, HEADER, HEADER + 1, body_end(shard) - 1, -40, -1]
        for offset in ends + rng.sample(range(len(shard)), 5):
            received = list(shards)
            received[j] = flip(shard, offset % len(shard), 1 << rng.randrange(8))
            report = recovered(received, data)
            assert (report.faulty, report.forged, report.other_files) == ((j + lost,), (), ())


def test_version_1_mends_bits_flipped_in_several_shards_at_4_plus_1():
    shards = shards_of(DATA, 4, 1, version=1)
    for j in range(5):
        shards[j] = flip(shards[j], 1000 + 5000 * j, 1 << j)
    assert recovered(shards).faulty == (0, 1, 2, 3, 4)


@pytest.mark.parametrize("wrong", range(5))
def test_the_digest_names_a_forger_that_one_parity_node_cannot(wrong, version):
    shards = shards_of(DATA, 4, 1, version=version)
    assert recovered(spoiled(shards, [wrong], scramble)).faulty == (wrong,)


def test_a_block_in_the_wrong_place_or_of_another_node_or_file_is_an_accident():
    def block(shard, number):
        return shard[HEADER + number * STORED_BLOCK :][:STORED_BLOCK]

    other = split_bytes(noise(len(DATA), 1), name="other")
    strangers = [block(SHARDS[0], 2), block(SHARDS[2], 1), block(other[2], 1), bytes(STORED_BLOCK)]
    shards = spoiled(
        SHARDS, range(4), lambda s, j: overwrite(s, HEADER + STORED_BLOCK, strangers[j])
    )
    report = recovered(shards)
    assert (report.faulty, report.forged) == ((0, 1, 2, 3), ())


def test_every_three_forgers_at_7_plus_4(version):
    data = noise(2000)
    shards = shards_of(data, version=version)
    for wrong in combinations(range(11), 3):
        report = recovered(spoiled(shards, wrong, scramble), data)
        assert (report.faulty, report.forged) == (wrong, wrong if version == 2 else ())


@examples(60)
@given(st.integers(1, 30), st.integers(2, 24), st.sampled_from([1, 2]), st.integers())
def test_forgers_need_one_parity_node_more_than_accidents(k, m, version, seed):
    rng = random.Random(seed)
    data = noise(k * rng.randint(100, 9000), seed)
    nodes = rng.sample(range(k + m), m - 1)
    cut = rng.randrange(m - 1)
    gone, damaged, forgers = nodes[:cut:2], nodes[1:cut:2], nodes[cut:]
    shards = spoiled(
        spoiled(shards_of(data, k, m, version=version), damaged, garble), forgers, scramble
    )
    report = recovered([shard for j, shard in enumerate(shards) if j not in gone], data)
    assert report.faulty == tuple(sorted(damaged + forgers))
    assert report.forged == (tuple(sorted(forgers)) if version == 2 else ())


@pytest.mark.parametrize(("k", "m"), [(7, 4), (20, 12)])
@pytest.mark.parametrize("sparse", [False, True])
def test_other_forgers_in_each_block(k, m, sparse, version, arithmetic):
    """Sparse ones change one symbol of each stripe, so that only the whole block names them."""
    data, rng = bytes(k * 4080 * 6), random.Random(m)
    errors = [{} for _ in range(k + m)]
    for start in range(0, 4080 * 6, 4080):
        for j in rng.sample(range(k + m), m - 1):
            for place in range(start, start + 4080, 255 if sparse else 1):
                errors[j][place] = rng.randrange(1, 256)
    shards = [*map(shifted, shards_of(data, k, m, version=version), errors)]
    assert recovered(shards, data).faulty == tuple(j for j in range(k + m) if errors[j])


@pytest.mark.parametrize(("k", "m"), [(7, 4), (3, 7), (20, 12)])
def test_half_the_parity_withstands_forgers_in_concert(k, m, version):
    """They hold another file's frames, which differ from ours in the fewest nodes possible."""
    data = noise(k * 255 * 40)
    other = bytes(byte ^ (at % (255 * k) < 255) for at, byte in enumerate(data))
    shards, theirs = shards_of(data, k, m, version=version), split_bytes(other, k, m)
    wrong = (0, *range(k, k + m // 2 - 1))
    received = spoiled(shards, wrong, lambda s, j: forge(s, frames=parse(theirs[j]).frames))
    assert recovered(received, data).faulty == wrong

    most = (0, *range(k, k + m - 1))
    received = spoiled(shards, most, lambda s, j: forge(s, frames=parse(theirs[j]).frames))
    with pytest.raises(Unrecoverable, match="SHA-256"):
        join_bytes(received)


def test_two_in_concert_cannot_hide_behind_three_suspects_of_other_blocks(version):
    # The codeword of one data symbol lies on nodes 0, 7, 8, 9 and 10.
    data = bytes(7 * 4080 * 2)
    codeword = [symbols(shard)[0] for shard in split_bytes(b"\1" + bytes(6))]
    shards = shards_of(data, version=version)
    for j in (8, 9, 10):
        shards[j] = forge_frames(
            shards[j], lambda frames, j=j: overwrite(frames, 0, noise(4096, j))
        )
    for j in (0, 7):
        shards[j] = shifted(shards[j], {4080: codeword[j]})
    assert recovered(shards, data).faulty == (0, 7, 8, 9, 10)


def test_more_than_m_failed_checksums_still_leave_the_code():
    shards = [flip(shard, HEADER + 9 + 20 * j) for j, shard in enumerate(SHARDS)]
    assert recovered(shards).faulty == tuple(range(11))


def test_a_forger_beside_m_slightly_damaged_nodes():
    shards = spoiled(SHARDS, range(4), lambda shard, j: flip(shard, HEADER + 1 + j * FRAME))
    report = recovered(spoiled(shards, [5], scramble))
    assert (report.faulty, report.forged) == ((0, 1, 2, 3, 5), (5,))


def test_of_two_copies_each_block_comes_from_the_sound_one():
    copies = [garble_block(SHARDS[4], 1), garble_block(SHARDS[4], 3)]
    assert recovered(copies + SHARDS[5:]).faulty == (4,)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda shard, j: flip(shard, len(shard) - 1 - 5 * j),
        lambda shard, j: shard + bytes(10_000),
        lambda shard, j: shard if j == 10 else shard[: body_end(shard)],
        lambda shard, j: bytes(HEADER) + shard[HEADER:],
    ],
    ids=["each trailer damaged", "padded", "one trailer left", "no header left"],
)
def test_the_ends_of_every_shard_may_suffer(spoil):
    assert len(recovered(spoiled(SHARDS, range(11), spoil)).faulty) >= 10


def test_one_node_too_many_in_one_block_is_named():
    with pytest.raises(Unrecoverable, match=r"stripe 32 .* checksum on nodes 0, 1, 2, 3, 4"):
        join_bytes(spoiled(SHARDS, range(5), lambda shard, j: garble_block(shard, 2, j)))
