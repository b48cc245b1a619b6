"""An argument of the wrong type is refused by name."""

from array import array
from io import BytesIO, StringIO

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import (
    Unrecoverable,
    join,
    join_bytes,
    remove,
    repair,
    split,
    split_bytes,
    verify,
    verify_all,
)

SHARDS = split_bytes(b"abc", 2, 1)


@pytest.mark.parametrize("lost", range(3))
def test_none_is_a_lost_shard(lost):
    data, report = join_bytes([None if j == lost else shard for j, shard in enumerate(SHARDS)])
    assert (data, report.missing) == (b"abc", (lost,))
    assert all(shard.path == str(shard.node) for shard in report.shards)
    with pytest.raises(Unrecoverable):
        join_bytes([None, None, SHARDS[lost]])


@pytest.mark.parametrize("kind", [bytearray, memoryview, lambda data: array("B", data)])
def test_anything_that_holds_bytes_will_do(kind):
    assert split_bytes(kind(b"abc"), 2, 1) == SHARDS
    assert join_bytes(map(kind, SHARDS))[0] == b"abc"


@pytest.mark.parametrize(
    ("call", "parameter"),
    [
        (lambda: split_bytes("abc"), "data"),
        (lambda: split_bytes(None), "data"),
        (lambda: split_bytes(5), "data"),
        (lambda: split_bytes([1, 2]), "data"),
        (lambda: split_bytes(b"", name=b"f"), "name"),
        (lambda: join_bytes(SHARDS[0]), "shards"),
        (lambda: join_bytes(None), "shards"),
        (lambda: join_bytes(["f.00.dcc"]), "shards"),
        (lambda: join_bytes(SHARDS, select=1), "select"),
        (lambda: split(b"abc", "s"), "file"),
        (lambda: split(StringIO("abc"), "s", name="f"), "file"),
        (lambda: split(BytesIO(), None, name="f"), "folder"),
        (lambda: split(BytesIO(), "s", name=1), "name"),
        (lambda: join(SHARDS, "out"), "shards"),
        (lambda: join(".", None), "output"),
        (lambda: join(".", StringIO()), "output"),
        (lambda: verify([".", None]), "shards"),
        (lambda: verify_all(7), "places"),
        (lambda: repair(".", folder=["s"]), "folder"),
        (lambda: remove(".", None), "select"),
    ],
)
def test_a_wrong_type_is_refused(call, parameter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InvalidInput, match=f"{parameter} must be") as caught:
        call()
    assert (caught.value.parameter, [*tmp_path.iterdir()]) == (parameter, [])
