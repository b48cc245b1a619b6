"""The bytes of a shard, against the format's description and the general code."""

import hashlib
import shutil
import subprocess
import sys
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dcc_core
from dcc_core.storage import (
    Unrecoverable,
    join_bytes,
    repair,
    split_bytes,
)
from dcc_core.storage.format import frames, frames_numpy
from tests.storage.damage import (
    Shard,
    contents,
    edit,
    flip,
    forge,
    frames_of,
    noise,
    scramble,
    symbols,
)
from tests.support import ROOT, examples

both_kernels = pytest.mark.parametrize("kernel", [frames, frames_numpy], ids=["pure", "numpy"])


def described_shards(data, k, m, name, version=2):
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
    digest = hashlib.sha256(data).digest()
    return [
        Shard(version, k, m, j, len(data), digest, name.encode(), frames_of(node)).to_bytes()
        for j, node in enumerate(nodes)
    ]


@pytest.mark.parametrize(("k", "m"), [(1, 0), (1, 3), (3, 2), (7, 4), (2, 9)])
@pytest.mark.parametrize("size", [0, 1, 254, 765, 1785, 1786, 4080, 12_241])
def test_shards_are_what_the_document_describes(k, m, size, arithmetic):
    data, name = noise(size), "año " * (size % 100)
    assert split_bytes(data, k, m, name=name) == described_shards(data, k, m, name)


def test_checksums_count_on_from_batch_to_batch(arithmetic):
    data = noise(255 * 1100)
    assert split_bytes(data, 1, 1) == described_shards(data, 1, 1, "file")


def test_stored_shards_open_and_are_repaired_byte_for_byte(version, tmp_path):
    fixture = ROOT / "tests" / "storage" / f"version{version}"
    data = (fixture / "content.bin").read_bytes()
    folder = shutil.copytree(fixture, tmp_path / "copy")
    paths = sorted(folder.glob("*.dcc"))
    shards = [path.read_bytes() for path in paths]
    assert shards == described_shards(data, 3, 2, "sample.bin", version)
    assert any(256 in symbols(shard) for shard in shards)
    assert join_bytes(shards[2:])[0] == data
    assert join_bytes(shards)[1].healthy
    for lost in range(5):
        paths[lost].unlink()
        edit(paths[lost - 1], lambda shard: flip(shard, 300, 1))
        assert len(repair(folder).written) == 2
        assert contents(folder) == contents(fixture)


def test_a_later_version_is_named_and_not_misread():
    with pytest.raises(Unrecoverable, match="format version 3"):
        join_bytes([forge(shard, version=3) for shard in split_bytes(b"abc", 2, 1)])


def as_word(code, shards):
    field = code.field
    return code.word([field.polynomial(symbols(s)) * field.z**j for j, s in enumerate(shards)])


@pytest.mark.parametrize(("k", "m", "wrong"), [(7, 4, (0, 9)), (2, 3, (1,)), (3, 4, (2, 6))])
def test_shards_are_codewords_and_algorithm_2_names_the_same_nodes(k, m, wrong):
    code = dcc_core.DifferentialRSCode(q=257, d=m + 1, delta="1", alpha="1/z", n=k + m)
    shards = split_bytes(noise(300 * k), k, m)
    assert any(256 in symbols(shard) for shard in shards)
    assert as_word(code, shards) in code

    received = [scramble(shard, j) if j in wrong else shard for j, shard in enumerate(shards)]
    assert as_word(code, received) not in code
    result = code.decode(as_word(code, received), algorithm="pgz-full")
    assert tuple(result.positions) == join_bytes(received)[1].faulty == wrong
    assert result.codeword == as_word(code, shards)


@pytest.mark.parametrize("n", [1, 2, 11, 32])
def test_size_bound_for_every_k(n):
    for k in range(1, n + 1):
        for data in (b"", b"x", b"\xff" * 255 * k, noise(255 * k + 1)):
            total = sum(map(len, split_bytes(data, k, n - k)))
            assert total <= 1.005 * n / k * len(data) + (256 + 58 + len("file") + 6) * n


def test_a_large_file_takes_half_a_percent_over_the_ideal():
    assert len(split_bytes(bytes(7_000_000))[10]) < 1.0053 * 1_000_000


def test_parity_that_is_256_throughout_takes_no_more_room():
    # At 2+1 the one check is c_0 − c_1 + 2·c_2 = 0.
    data = (b"\2" * 255 + b"\0" * 255) * 5
    shards = split_bytes(data, 2, 1)
    assert set(symbols(shards[2])) == {256}
    assert len(shards[2]) == len(shards[0])
    assert join_bytes(shards[1:])[0] == data


@both_kernels
@pytest.mark.parametrize("marker", [1, 31, 32, 33, 255])
def test_a_frame_whose_small_values_are_all_taken(kernel, marker):
    frame = frames_of([256, *range(1, marker), *[0] * (255 - marker)])
    assert frame[0] == marker
    assert kernel.combine([[1]], [frame]) == [frame]


SYMBOL = st.sampled_from([0, 1, 255, 256]) | st.integers(0, 256)


@both_kernels
@examples(60)
@given(st.lists(st.tuples(SYMBOL, st.lists(SYMBOL, min_size=5, max_size=5)), min_size=1))
def test_packed_sums_agree_with_plain_arithmetic(kernel, terms):
    nodes = [frames_of(values * 102) for _, values in terms]
    expected = [sum(c * values[i] for c, values in terms) % 257 for i in range(5)]
    assert kernel.combine([[c for c, _ in terms]], nodes) == [frames_of(expected * 102)]


@both_kernels
def test_the_largest_sum_is_exact(kernel):
    assert kernel.combine([[256] * 255], [frames_of([256] * 255)] * 255) == [frames_of([255] * 255)]


@examples(25)
@given(st.integers(1, 40), st.integers(1, 300), st.integers())
def test_both_kernels_agree_on_any_bytes(k, stripes, seed):
    nodes = [noise(256 * stripes, seed + j) for j in range(k)]
    rows = [[*noise(k, seed - i)] for i in range(3)]
    assert frames_numpy.combine(rows, nodes) == frames.combine(rows, nodes)
    data = frames.gather(nodes)
    assert frames_numpy.gather(nodes) == data
    assert frames_numpy.deal(data, k) == frames.deal(data, k)


def test_nothing_optional_is_imported_for_a_small_file_or_needed_for_a_large_one():
    script = """
import sys
from dcc_core.storage import join_bytes, split_bytes
join_bytes(split_bytes(bytes(10_000)))
assert not {"numpy", "fsspec", "paramiko"} & set(sys.modules)
sys.modules["numpy"] = None
assert join_bytes(split_bytes(bytes(3_000_000))[4:])[0] == bytes(3_000_000)
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)
