"""The bytes of a shard, against the format's description and the general code."""

import hashlib
import zlib
from math import factorial
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dcc_core
from dcc_core.storage import Unrecoverable, join_bytes, split_bytes
from dcc_core.storage.frames import combine, pack, unpack
from tests.storage.damage import HEADER, forge, garble, noise, symbols

FIXTURE = Path(__file__).parent / "version1"


def frames_of(values):
    frames = []
    for start in range(0, len(values), 255):
        frame = values[start : start + 255]
        marker = min(set(range(1, 256)) - set(frame)) if 256 in frame else 0
        frames.append(bytes([marker] + [marker if value == 256 else value for value in frame]))
    return frames


def described_shards(data, k, m, name):
    """A slow writer that follows docs/shard-format.md and shares no code with the library."""
    nodes = [[] for _ in range(k)]
    for start in range(0, len(data), 255 * k):
        stripe = data[start : start + 255 * k]
        width = -(-len(stripe) // k)
        for j, node in enumerate(nodes):
            node += stripe.ljust(width * k, b"\0")[j * width : (j + 1) * width]
    rows = [[(-1) ** j * factorial(j) * j**i for j in range(k + m)] for i in range(m)]
    for i in range(m):
        rows[i] = [entry * pow(rows[i][k + i], -1, 257) % 257 for entry in rows[i]]
        for other in set(range(m)) - {i}:
            factor = rows[other][k + i]
            rows[other] = [a - factor * b for a, b in zip(rows[other], rows[i], strict=True)]
    columns = list(zip(*nodes, strict=True))
    nodes += [[-sum(row[j] * c[j] for j in range(k)) % 257 for c in columns] for row in rows]
    shards = []
    for j, node in enumerate(nodes):
        head = b"\x89DCC\r\n\x1a\n" + bytes([1, k, m, j]) + len(data).to_bytes(8, "little")
        head += hashlib.sha256(data).digest() + name.encode().ljust(200, b"\0")
        shards.append(head + zlib.crc32(head).to_bytes(4, "little") + b"".join(frames_of(node)))
    return shards


@pytest.mark.parametrize(("k", "m"), [(1, 0), (1, 3), (3, 2), (7, 4), (2, 9)])
@pytest.mark.parametrize("size", [0, 1, 254, 765, 1785, 1786, 5000])
def test_shards_are_what_the_document_describes(k, m, size):
    data = noise(size)
    assert split_bytes(data, k, m, name="año.txt") == described_shards(data, k, m, "año.txt")


def test_version_1_shards_are_still_read_and_written():
    data = (FIXTURE / "content.bin").read_bytes()
    shards = [path.read_bytes() for path in sorted(FIXTURE.glob("*.dcc"))]
    assert any(256 in symbols(shard) for shard in shards)
    assert join_bytes(shards[2:])[0] == data
    assert join_bytes(shards)[1].healthy
    assert split_bytes(data, 3, 2, name="sample.bin") == shards


def test_a_later_version_is_named_and_not_misread():
    with pytest.raises(Unrecoverable, match="format version 2"):
        join_bytes([forge(shard, version=2) for shard in split_bytes(b"abc", 2, 1)])


def as_word(code, shards):
    field = code.field
    return code.word([field.polynomial(symbols(s)) * field.z**j for j, s in enumerate(shards)])


@pytest.mark.parametrize(("k", "m", "wrong"), [(7, 4, (0, 9)), (2, 3, (1,)), (3, 4, (2, 6))])
def test_shards_are_codewords_and_algorithm_2_names_the_same_nodes(k, m, wrong):
    code = dcc_core.DifferentialRSCode(q=257, d=m + 1, delta="1", alpha="1/z", n=k + m)
    shards = split_bytes(noise(300 * k), k, m)
    assert any(256 in symbols(shard) for shard in shards)
    assert as_word(code, shards) in code

    received = [garble(shard, j) if j in wrong else shard for j, shard in enumerate(shards)]
    assert as_word(code, received) not in code
    result = code.decode(as_word(code, received), algorithm="pgz-full")
    assert tuple(result.positions) == join_bytes(received)[1].faulty == wrong
    assert result.codeword == as_word(code, shards)


@pytest.mark.parametrize("n", [1, 2, 11, 32])
def test_size_bound_for_every_k(n):
    for k in range(1, n + 1):
        for data in (b"", b"x", b"\xff" * 255 * k, noise(255 * k + 1)):
            body = sum(len(shard) - HEADER for shard in split_bytes(data, k, n - k))
            assert body <= 1.004 * n / k * len(data) + 2 * n


def test_parity_that_is_256_throughout_takes_no_more_room():
    # At 2+1 the one check is c_0 − c_1 + 2·c_2 = 0.
    data = (b"\2" * 255 + b"\0" * 255) * 5
    shards = split_bytes(data, 2, 1)
    assert set(symbols(shards[2])) == {256}
    assert len(shards[2]) == len(shards[0])
    assert join_bytes(shards[1:])[0] == data


def test_a_frame_that_leaves_one_marker_free():
    values = [256, *range(1, 255)]
    [frame] = frames_of(values)
    assert frame[0] == 255
    assert pack(unpack([frame]), 1) == (frame,)


SYMBOL = st.sampled_from([0, 1, 255, 256]) | st.integers(0, 256)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.tuples(SYMBOL, st.lists(SYMBOL, min_size=5, max_size=5)), min_size=1))
def test_packed_sums_agree_with_plain_arithmetic(terms):
    nodes = [unpack(frames_of(values * 102)) for _, values in terms]
    expected = [sum(c * values[i] for c, values in terms) % 257 for i in range(5)]
    total = combine([c for c, _ in terms], nodes, 2)
    assert list(pack(total, 2)) == frames_of(expected * 102)


def test_the_largest_sum_fits_in_a_lane():
    total = combine([256] * 255, [unpack(frames_of([256] * 255))] * 255, 1)
    assert list(pack(total, 1)) == frames_of([255] * 255)
