"""Several folders, several files, and the ways in which a file system lets a user down."""

import errno
import os
import shutil
import stat
import tarfile
from io import BytesIO
from itertools import combinations, permutations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.errors import InvalidInput
from dcc_core.storage import (
    RepairIncomplete,
    Unrecoverable,
    join,
    repair,
    repair_all,
    split,
    verify,
    verify_all,
)
from dcc_core.storage.spread import spare_places
from tests.storage.damage import contents, edit, flip, forge, garble, noise, scramble

DATA = noise(20_000)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs owners, modes and fcntl")


def store(places, name="f", data=DATA, k=7, m=4, **options):
    return [*map(Path, split(BytesIO(data), places, k, m, name=name, **options).written)]


def joined(places, **options):
    report = join(places, output := BytesIO(), **options)
    return output.getvalue(), report


def tree(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def disks(tmp_path):
    return [tmp_path / f"disk{number}" for number in range(3)]


@given(st.integers(1, 8), st.integers(0, 8), st.integers(1, 9))
def test_the_spare_places_are_exactly_those_that_can_be_lost(k, m, places):
    def survives(lost):
        return sum(node % places not in lost for node in range(k + m)) >= k

    spare = spare_places([(node, node % places) for node in range(k + m)], k)
    assert all(map(survives, combinations(range(places), spare)))
    assert not all(map(survives, combinations(range(places), spare + 1)))


@pytest.mark.slow
@pytest.mark.parametrize("lost", range(3))
@pytest.mark.parametrize("folder_too", [False, True])
def test_repair_refills_the_place_that_was_lost(disks, tmp_path, lost, folder_too):
    store(disks)
    before = tree(tmp_path)
    assert [len(contents(disk)) for disk in disks] == [4, 4, 3]
    for order in permutations(disks):
        shutil.rmtree(disks[lost])
        if not folder_too:
            disks[lost].mkdir()
        assert repair(order).spare_places == 1
        assert tree(tmp_path) == before


def test_repair_puts_single_shards_back_where_they_were(disks, tmp_path):
    paths = store(disks)
    before = tree(tmp_path)
    for node in (0, 2, 4, 5):
        paths[node].unlink()
    repair(disks[::-1])
    assert tree(tmp_path) == before
    for node in (2, 5, 8):
        paths[node].unlink()
    repair(paths)
    assert tree(tmp_path) == before


def test_a_place_named_twice_is_refused(tmp_path):
    with pytest.raises(InvalidInput, match="given twice"):
        store([tmp_path / "a", tmp_path / "b/../a"])


@pytest.mark.parametrize("short", ["a.txt", "b.txt"])
def test_equal_files_are_two_sets(tmp_path, version, short):
    for name in ("a.txt", "b.txt"):
        for path in store(tmp_path, name):
            edit(path, lambda shard: forge(shard, version=version))
    before = contents(tmp_path)
    (tmp_path / f"{short}.03.dcc").unlink()
    for name in ("a.txt", "b.txt"):
        data, report = joined(tmp_path, select=name)
        assert (data, report.file.name, report.healthy) == (DATA, name, name != short)
        assert verify(tmp_path, select=report.file.id).file.name == name
    report = verify(tmp_path)
    assert (report.file.name, report.missing) == (short, (3,))
    repair(tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "names",
    [
        ["数" * 80 + "1.bin", "数" * 80 + "2.bin"],
        ["x" * 2000 + "1", "x" * 2000 + "2"],
        ["a:b", "a?b"],
        [".profile", "profile"],
        ["aux.c", "_aux.c"],
        ["Makefile", "makefile"],
        ["caf\udce9", "caf\udce8"],
    ],
    ids=range(7),
)
def test_names_that_a_file_system_could_confuse_stay_apart(tmp_path, names):
    for overwrite in (False, True):
        for name in names:
            store(tmp_path, name, ascii(name).encode(), 2, 1, overwrite=overwrite)
    assert len({name.casefold() for name in contents(tmp_path)}) == 6
    for name in names:
        assert joined(tmp_path, select=name)[0] == ascii(name).encode()


def test_a_long_name_selects_its_version_1_shards(tmp_path):
    for path in store(tmp_path, "数" * 80 + ".bin"):
        edit(path, lambda shard: forge(shard, version=1, name=("数" * 65 + ".bin").encode()))
    assert joined(tmp_path, select="数" * 80 + ".bin")[0] == DATA


@pytest.mark.parametrize("name", ["aux.c", "NUL", "com1.tar.gz", "LPT¹.x", "con .txt", "CONIN$"])
def test_the_names_of_windows_devices_are_escaped(tmp_path, name):
    assert store(tmp_path, name)[0].name == f"_{name}.00.dcc"
    assert joined(tmp_path, select=name)[1].file.name == f"_{name}"
    assert store(tmp_path, "auxiliary.c")[0].name == "auxiliary.c.00.dcc"


@pytest.mark.parametrize("how", ["rewritten", "times kept", "appended", "truncated"])
def test_a_file_that_changes_during_a_split_leaves_no_shards(tmp_path, how):
    file = tmp_path / "f"
    file.write_bytes(bytes(600_000))
    os.utime(file, (1, 1))

    def change(*_):
        with file.open("r+b") as opened:
            if how == "truncated":
                opened.truncate(300_000)
            else:
                opened.seek(600_000 if how == "appended" else 0)
                opened.write(b"new")
        if how == "times kept":
            os.utime(file, (1, 1))

    with pytest.raises(InvalidInput, match="f changed while"):
        split(file, tmp_path / "shards", 1, 1, progress=change)
    assert [*tmp_path.iterdir()] == [file]


def test_a_file_that_is_only_renamed_meanwhile_is_split(tmp_path):
    (tmp_path / "f").write_bytes(DATA)
    split(tmp_path / "f", tmp_path, progress=lambda *_: (tmp_path / "f").rename(tmp_path / "g"))
    assert joined(tmp_path)[0] == DATA


def test_streams_may_give_and_take_a_little_at_a_time(tmp_path):
    class Trickle(BytesIO):
        def read(self, size):
            return super().read(min(size, 999))

        def write(self, data):
            return super().write(data[:999])

    split(Trickle(DATA), tmp_path, name="f")
    join(tmp_path, output := Trickle())
    assert output.getvalue() == DATA


@posix_only
def test_repair_keeps_the_owner_and_the_mode(disks):
    paths = store(disks)
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    edit(paths[0], garble)
    for path in paths:
        os.chown(path, *owner)
        path.chmod(0o464)
    shutil.rmtree(disks[2])
    assert len(repair(disks).written) == 4
    found = {(s.st_uid, s.st_gid, stat.S_IMODE(s.st_mode)) for s in map(Path.stat, paths)}
    assert found == {(*owner, 0o464)}
    assert disks[2].stat().st_uid == owner[0]


@pytest.fixture(params=["read-only media", "open on Windows"])
def stuck(request, disks, monkeypatch):
    """Nodes 0 and 1 are damaged, and the shard of node 1 cannot be replaced."""
    paths = store(disks)
    sound = [path.read_bytes() for path in paths]
    for path in paths[:2]:
        edit(path, garble)
    call, number = ("open", errno.EROFS) if "media" in request.param else ("replace", errno.EACCES)
    real = getattr(os, call)

    def refusing(path, *args, **options):
        if Path(path).parent == disks[1]:
            raise OSError(number, os.strerror(number), str(path))
        return real(path, *args, **options)

    monkeypatch.setattr(os, call, refusing)
    return paths, sound, os.strerror(number)


def test_a_shard_that_cannot_be_replaced_is_named_and_the_rest_are_mended(stuck, disks, tmp_path):
    paths, sound, why = stuck
    with pytest.raises(RepairIncomplete) as caught:
        repair(disks)
    assert (caught.value.filename, caught.value.report.unwritten) == (str(paths[1]), (1,))
    assert paths[0].read_bytes() == sound[0]

    edit(paths[0], garble)
    report = repair(disks, folder=tmp_path / "spare")
    assert (report.unreplaced, report.unwritten) == (((str(paths[1]), why),), ())
    assert paths[0].read_bytes() == sound[0]
    assert contents(tmp_path / "spare") == {"f.01.dcc": sound[1]}
    assert not [*tmp_path.rglob(".*")]


@posix_only
@pytest.mark.parametrize("supported", [True, False])
def test_macos_is_asked_to_flush_the_drive(tmp_path, monkeypatch, supported):
    import fcntl

    calls = []

    def control(descriptor, command):
        calls.append(command)
        if not supported:
            raise OSError(errno.ENOTSUP, "not on this volume")

    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda _: calls.append("fsync"))
    store(tmp_path, k=1, m=0)
    # Once for the shard and once for its folder.
    assert calls == ([51] if supported else [51, "fsync"]) * 2


def test_every_file_is_checked_and_one_lost_file_stops_no_other(disks, tmp_path):
    sets = {name: store([d / name for d in disks], name, noise(9000, name)) for name in "abcd"}
    before = tree(tmp_path)
    for path in sets["a"][1:]:
        path.unlink()
        del before[path]
    edit(sets["b"][0], lambda shard: forge(scramble(shard), size=5))
    edit(sets["c"][1], lambda shard: flip(shard, len(shard) - 30))
    shutil.rmtree(disks[2])
    with pytest.raises(Unrecoverable, match="no shard was found"):
        joined(disks)

    reports = verify_all(disks, recursive=True)
    assert [(r.file.name, r.recoverable, r.faulty) for r in reports] == [
        ("a", False, ()),
        ("b", True, (0,)),
        ("c", True, (1,)),
        ("d", True, ()),
    ]
    assert [len(r.written) for r in repair_all(disks, recursive=True)] == [0, 4, 4, 3]
    assert {path: data for path, data in tree(tmp_path).items() if path.suffix == ".dcc"} == before
    assert [r.healthy for r in verify_all(disks, recursive=True)] == [False, True, True, True]


@pytest.mark.parametrize("recursive", [False, True])
def test_two_editions_of_a_file_keep_to_their_own_folders(tmp_path, recursive):
    monday, tuesday = store(tmp_path / "mon"), store(tmp_path / "tue", data=flip(DATA, 19_999))
    before = tree(tmp_path)
    for path in (monday[3], tuesday[4], monday[5]):
        edit(path, lambda shard: shard[:2000])
    tuesday[5].unlink()
    repair_all(tmp_path if recursive else tmp_path.iterdir(), recursive=recursive)
    assert tree(tmp_path) == before


def test_a_shard_under_another_files_name_survives_the_repair_of_both(tmp_path):
    first, second = store(tmp_path, "a"), store(tmp_path, "b", b"other")
    before = contents(tmp_path)
    edit(second[2], garble)
    second[2].replace(first[2])
    repair_all(tmp_path)
    assert sorted(contents(tmp_path).values()) == sorted(before.values())


def test_an_archive_of_shards_is_no_shard(tmp_path):
    paths = store(tmp_path, data=b"small")
    with tarfile.open(tmp_path / "all.tar", "w") as archive:
        archive.add(paths[0])
    (tmp_path / "appended").write_bytes(b"prefix" + paths[0].read_bytes())
    before = contents(tmp_path)
    paths[0].unlink()
    repair(tmp_path)
    assert contents(tmp_path) == before


@posix_only
def test_a_recursive_search_follows_no_link_to_a_folder(tmp_path):
    store(tmp_path / "deep/down")
    (tmp_path / "deep/loop").symlink_to(tmp_path)
    assert verify(tmp_path, recursive=True).healthy
