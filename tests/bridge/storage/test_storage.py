import json
import zipfile
from io import BytesIO
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_LZMA, ZIP_STORED, ZipFile

import pytest

from dcc_core.bridge import Call, handle
from dcc_core.storage import split_bytes
from tests.storage.damage import contents, flip, garble, noise, parse

DATA = noise(5000)
SHARDS = split_bytes(DATA, 3, 2, name="a.bin")


@pytest.fixture
def ask(tmp_path_factory):
    def ask(command, blobs, **params):
        inputs, outputs = tmp_path_factory.mktemp("in"), tmp_path_factory.mktemp("out")
        paths = tuple(inputs / str(number) for number in range(len(blobs)))
        for path, blob in zip(paths, blobs, strict=True):
            path.write_bytes(blob)
        params = {"names": [path.name for path in paths], "limit": 10**6} | params
        request = json.dumps({"command": f"storage.{command}", "params": params})
        answer = json.loads(handle(request, Call(paths, outputs)))
        return answer.get("result", answer), contents(outputs)

    return ask


def zipped(entries, method=ZIP_STORED):
    buffer = BytesIO()
    with ZipFile(buffer, "w", method) as archive:
        for name, data in entries.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def test_split_zip_and_join(ask):
    result, files = ask("split", [DATA], name="a.bin", k=3, m=2)
    assert [files[name] for name in result["names"]] == SHARDS
    archive = ask("zip", SHARDS[1:], names=result["names"][1:])[1]["shards.zip"]
    result, files = ask("join", [archive])
    assert (result["report"]["missing"], files) == ([0], {"file": DATA})


def test_past_capacity_no_file_comes_back(ask):
    result, files = ask("join", [garble(SHARDS[2]), *SHARDS[3:]])
    assert "SHA-256" in result["report"]["reason"]
    assert files == {}


def test_two_files_are_offered_as_choices(ask):
    heap = SHARDS + split_bytes(b"other", 1, 1, name="b")
    result, files = ask("join", heap)
    assert ([each["name"] for each in result["choices"]], files) == (["a.bin", "b"], {})
    assert ask("join", heap, select=result["choices"][1]["id"])[1] == {"file": b"other"}


def test_an_entry_that_fails_the_archives_checksum_still_serves(ask):
    archive = zipped({f"../../{j}": shard for j, shard in enumerate(SHARDS)})
    for j, shard in enumerate(SHARDS):
        archive = flip(archive, archive.index(shard) + 300 + 256 * j)
    result, files = ask("join", [archive])
    assert (result["report"]["faulty"], files) == ([0, 1, 2, 3, 4], {"file": DATA})


def test_a_broken_archive_is_a_stray_and_a_huge_one_is_refused(ask):
    result, files = ask("join", [zipped({"x": DATA})[:99], *SHARDS])
    assert "cannot be opened" in result["report"]["shards"][0]["detail"]
    assert files == {"file": DATA}
    result, _ = ask("join", [SHARDS[0], zipped({"x": bytes(2 * 10**6)}, ZIP_DEFLATED), SHARDS[1]])
    assert (result["error"]["parameter"], result["error"]["position"]) == ("inputs", 1)
    assert "1 MB of shards" in result["error"]["message"]


METHODS = [ZIP_DEFLATED, ZIP_BZIP2, ZIP_LZMA, getattr(zipfile, "ZIP_ZSTANDARD", None)]


@pytest.mark.slow
@pytest.mark.parametrize("method", [*filter(None, METHODS)])
def test_a_damaged_entry_is_one_more_bad_shard_whatever_its_compression(ask, method):
    archive = zipped({str(j): shard for j, shard in enumerate(SHARDS)}, method)
    for offset in (*range(4, 60), 200, 1000):
        assert ask("join", [flip(archive, offset, 0xFF)])[1] == {"file": DATA}


def test_a_forgery_passes_its_checksums_and_is_found(ask):
    forged = ask("forge", [SHARDS[1]])[1]["shard"]
    assert parse(forged).to_bytes() == forged != SHARDS[1]
    result, files = ask("join", [SHARDS[0], forged, *SHARDS[2:]])
    assert (result["report"]["forged"], files) == ([1], {"file": DATA})


def test_reading_without_correction_shows_the_damage(ask):
    wrong = garble(SHARDS[2])
    file = {"k": 3, "m": 2, "size": len(DATA)}
    blobs = [SHARDS[0], wrong, SHARDS[4]]
    _, files = ask("read_uncorrected", blobs, file=file, nodes=[0, 2, 4], length=800)
    assert files["file"] == DATA[:255] + bytes(255) + parse(wrong).frames[1:256] + DATA[765:800]
