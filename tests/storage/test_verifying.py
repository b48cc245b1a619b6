"""Verify never calls a lost file sound, and says what else is amiss."""

import errno
import shutil

import pytest

from dcc_core.storage import repair, repair_all, verify, verify_all
from dcc_core.storage.discovery import headless, identification
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.places.sectors import UnreadableBytes
from tests.cli.runner import dcc
from tests.storage.damage import contents, edit, forge, noise
from tests.storage.places.faults import S3Front
from tests.storage.scenes import fetch, once, store, tree, words

DATA = noise(9000)
RUINS = {
    "cut short": lambda shard: shard[:2000],
    "cut in the header": lambda shard: shard[:100],
    "zeroed": lambda shard: bytes(len(shard)),
    "empty": lambda shard: b"",
    "a later format": lambda shard: forge(shard, version=9),
}


@pytest.fixture
def two_files(abc, monkeypatch):
    """The files `good` and `lost` on the places a, b and c of the working folder."""
    monkeypatch.chdir(abc[0].parent)
    store(abc, DATA, 4, 2, "good")
    store(abc, DATA[::-1], 4, 2, "lost")
    return [*abc[0].parent.glob("*/lost.*")]


@pytest.mark.slow
@pytest.mark.parametrize("ruin", RUINS.values(), ids=RUINS)
def test_a_file_whose_shards_are_all_ruined_is_named(abc, two_files, ruin, tmp_path):
    for path in two_files:
        edit(path, ruin)
    before = tree(tmp_path)
    for every in (verify_all, repair_all):
        good, lost = every(abc)
        assert (good.healthy, lost.recoverable, lost.apparent_name) == (True, False, "lost")
        assert len(lost.shards) == 6
    for command in ("verify", "repair"):
        result = dcc(f"{command} --all a b c")
        assert (result.status, "lost cannot be recovered" in result.err) == (1, True)
        assert result.out.endswith("2 files: 1 sound, 1 not recoverable.\n")
        record = dcc(f"{command} --all a b c --json").json
        assert (record["healthy"], record["recoverable"]) == (False, False)
    assert tree(tmp_path) == before


def test_ruined_shards_are_known_by_their_header_or_their_folder(tmp_path):
    for folder in ("kept", "renamed", "zeroed"):
        store(
            tmp_path / folder, noise(len(folder) * 1000), name="g" if folder == "renamed" else "f"
        )
    for number, path in enumerate([*(tmp_path / "renamed").iterdir()]):
        edit(path.rename(path.with_name(f"piece{number}")), RUINS["cut short"])
    for path in (tmp_path / "zeroed").iterdir():
        edit(path, RUINS["zeroed"])
    found = [(r.apparent_name, r.healthy) for r in verify_all(tmp_path, recursive=True)]
    assert found == [(None, True), ("f", False), ("g", False)]


@pytest.mark.slow
def test_a_file_that_s3_has_archived_is_named(s3, tmp_path, monkeypatch):
    place = s3.place(tmp_path)
    for name in ("good", "lost"):
        store(place, name.encode(), 2, 1, name)
    with S3Front(s3) as front:
        monkeypatch.setenv("AWS_ENDPOINT_URL", front.endpoint)
        front.rule = lambda request: "/lost." in request.key and (403, "InvalidObjectState")
        results = [dcc(f"{command} --all '{place}'") for command in ("verify", "repair")]
        front.shutdown()
    for result in results:
        assert result.status == 1
        assert "lost cannot be recovered" in result.err
        assert "InvalidObjectState" in result.err


def test_a_place_that_does_not_exist_fails_the_check_of_all(two_files):
    assert dcc("verify --all a b c").status == 0
    result = dcc("verify --all a b c unmounted")
    assert (result.status, "could not check unmounted: does not exist" in result.err) == (1, True)
    assert result.out.endswith("2 files: 2 sound. 1 place could not be checked.\n")
    record = dcc("verify --all a b c unmounted --json").json
    assert (record["healthy"], record["unchecked_places"]) == (
        False,
        [["unmounted", "does not exist"]],
    )
    assert not any(report.healthy for report in verify_all([*"abc", "unmounted"]))


def test_an_empty_mount_point_and_a_place_that_repair_cannot_see_are_mentioned(two_files, tmp_path):
    (tmp_path / "mount").mkdir()
    result = dcc("verify --all a b c mount")
    assert (result.status, "mount holds no shard" in result.err) == (0, True)
    assert "could not check mount/disk/dcc" in dcc("repair --all a b c mount/disk/dcc").err
    shutil.rmtree("c")
    assert dcc("repair --all a b c")[::2] == (0, "")


def test_a_file_that_is_replaced_meanwhile_is_not_said_to_be_lost_for_good(tmp_path):
    store(tmp_path, noise(600_000), 1, 1)
    replace = once(lambda: store(tmp_path, DATA, 1, 1, overwrite=True))
    assert "changed while they were being read" in verify(tmp_path, progress=replace).reason


@pytest.mark.slow
def test_a_server_that_is_down_fails_the_check_of_all(two_files, sftp, tmp_path):
    sftp.kill()
    result = dcc(f"verify --all a b c '{sftp.place(tmp_path)}'")
    assert (result.status, "could not check sftp://" in result.err) == (1, True)


@pytest.mark.parametrize("spoil", [lambda path: path.unlink(), lambda path: path.write_bytes(b"")])
def test_plain_verify_mentions_another_file_that_is_lost(two_files, spoil):
    for path in two_files[1:]:
        spoil(path)
    result = dcc("verify a b c")
    assert (result.status, "Every shard of good is sound." in result.out) == (0, True)
    assert "too few usable shards of lost" in result.err
    assert verify([*"abc"]).lost_files == ("lost",)


@pytest.mark.parametrize("flag", ["--all", "--select good"])
def test_leftovers_are_mentioned(two_files, abc, flag):
    (abc[1] / (name := f".dcc-{'0' * 16}.part")).write_bytes(b"unfinished")
    result = dcc(f"verify a b c {flag}")
    assert (result.status, name in result.err, "dcc remove --leftovers" in result.err) == (0, 1, 1)
    assert len(dcc(f"verify a b c {flag} --json").json["leftovers"]) == 1


def test_a_file_that_is_left_only_in_drafts_is_not_overlooked(two_files, abc):
    for number, path in enumerate(two_files):
        path.rename(path.with_name(f".dcc-{number:016}.part"))
    assert [len(report.missing) for report in verify_all(abc)] == [0, 6]
    repair_all(abc)
    assert all(path.exists() for path in two_files)


@pytest.mark.parametrize("flag", ["", "--all"])
def test_after_a_repair_onto_fewer_places_a_new_one_restores_the_margin(abc, flag, tmp_path):
    store(abc, DATA, 4, 2)
    shards = sorted(tree(tmp_path).values())
    assert verify(abc).spare_places == 1
    shutil.rmtree(abc[2])
    repair(abc[:2])
    result = dcc(f"verify {flag} {words(abc[:2])}")
    assert (result.status, "no place may be lost" in result.err) == (0, True)
    assert verify(abc[:2]).spare_places == 0

    abc[2].mkdir()
    result = dcc(f"repair {flag} {words(abc)}")
    assert (result.status, result.out.count("Moved "), result.err) == (0, 2, "")
    assert (verify(abc).spare_places, sorted(tree(tmp_path).values())) == (1, shards)
    assert all(fetch([place for place in abc if place != lost]) == DATA for lost in abc)
    assert repair(abc).written == ()


@pytest.mark.slow
def test_shards_are_spread_onto_a_new_server(server, abc):
    store(abc[:2], DATA, 4, 2)
    report = repair([*abc[:2], server.place(abc[2])])
    assert (report.spare_places, len(server.contents(abc[2]))) == (1, 2)
    assert fetch([abc[0], server.place(abc[2])]) == DATA


def test_shards_are_not_moved_for_nothing_or_among_other_files(abc, tmp_path):
    store(abc[0], DATA, 7, 4, "wide")
    store(abc[1], DATA[1:], 1, 1, "apart")
    store(abc[1], DATA[2:], 7, 4, "too wide")
    before = tree(tmp_path)
    repair_all(abc[:2])
    repair([abc[0], abc[2]])
    assert (tree(tmp_path), abc[2].exists()) == (before, False)


def test_split_mentions_a_shared_device_and_an_unused_place(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = dcc("split - --name f -k 1 -m 1 --to a --to b --to c", DATA)
    assert "But a and b are on one device, and no device may be lost." in result.out
    assert "warning: c got no shard" in result.err
    report = store([*"abc"], DATA, 1, 1, overwrite=True)
    assert (report.spare_places, report.spare_devices) == (1, 0)
    assert (report.shared_devices, report.unused_places) == ((("a", "b"),), ("c",))
    monkeypatch.setattr(LocalFile, "device", property(str))
    assert "device" not in dcc("verify a b").out


def test_the_comparisons_grow_in_proportion_to_the_files(tmp_path, monkeypatch):
    def comparisons(files):
        folder = tmp_path / str(files)
        for number in range(files):
            store(folder, noise(50, number), 1, 1, f"file{number:03}")
            (folder / f"other{number}").write_bytes(noise(500, number))
        calls.clear()
        assert [report.healthy for report in verify_all(folder)] == [True] * files
        return len(calls)

    calls, mentions = [], headless.mentions
    for module in (headless, identification):
        monkeypatch.setattr(module, "mentions", lambda *args: calls.append(0) or mentions(*args))
    # Comparing each other file with each stored one would take 900.
    assert comparisons(30) < 30


def add_bad_sectors(monkeypatch, sector_of):
    """Make reads fail that touch the sector with the number `sector_of(path)`."""
    read = LocalFile.read

    def failing(file, offset, length):
        if offset // 4096 <= sector_of(file.path) <= (offset + length - 1) // 4096:
            raise UnreadableBytes(errno.EIO, "Input/output error")
        return read(file, offset, length)

    monkeypatch.setattr(LocalFile, "read", failing)


@pytest.mark.parametrize("data", [noise(200_000), bytes(200_000)], ids=["noise", "zeros"])
def test_a_bad_sector_in_every_shard_costs_only_its_blocks(tmp_path, monkeypatch, version, data):
    store(tmp_path, data, 4, 2)
    for path in tmp_path.iterdir():
        edit(path, lambda shard: forge(shard, version=version))
    sound = contents(tmp_path)
    # Node 0 loses its header, and node 5 its end.
    sectors = {
        (tmp_path / f"f.0{j}.dcc").stat().st_ino: at for j, at in enumerate([0, 3, 5, 5, 9, 12])
    }
    add_bad_sectors(monkeypatch, lambda path: sectors.get(path.stat().st_ino, -1))
    assert fetch(tmp_path) == data
    report = verify(tmp_path)
    assert report.faulty == tuple(range(6))
    assert all("sectors that cannot be read" in shard.detail for shard in report.shards)
    repair(tmp_path)
    assert sound.items() <= contents(tmp_path).items()
    assert verify(tmp_path).healthy


@pytest.mark.slow
def test_over_sftp_too(sftp, tmp_path, monkeypatch):
    from tests.storage.places.test_sftp import add_fault

    store([tmp_path / "far", tmp_path / "near"], data := noise(200_000), 1, 1)
    add_fault(monkeypatch, "bad-sector")
    add_bad_sectors(monkeypatch, lambda path: 20)
    places = [sftp.place(tmp_path / "far"), tmp_path / "near"]
    assert (fetch(places), verify(places).faulty) == (data, (0, 1))
