"""Split, join, verify and repair on real folders."""

import os
import shutil
import stat
from pathlib import Path

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import Unrecoverable, join, repair, split, split_bytes, verify
from tests.storage.damage import HEADER, contents, edit, flip, forge, garble, noise, scramble

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs pipes, links and modes")


def joined(stored, shards=None):
    report = join(shards or stored.folder, stored.output)
    assert stored.output.read_bytes() == stored.data
    return report


def test_split_writes_exactly_the_shards(stored):
    shards = split_bytes(stored.data, name="data.bin")
    assert stored.original == {f"data.bin.{j:02}.dcc": shard for j, shard in enumerate(shards)}


def test_progress_rises_to_the_size(tmp_path):
    (tmp_path / "f").write_bytes(bytes(600_000))
    for action in (
        lambda report: split(tmp_path / "f", tmp_path / "s", 1, 1, progress=report),
        lambda report: join(tmp_path / "s", tmp_path / "out", progress=report),
    ):
        calls = []
        action(lambda *call, calls=calls: calls.append(call))
        assert calls == sorted(calls)
        assert len(calls) > 1
        assert calls[-1] == (600_000, 600_000)


@pytest.mark.parametrize("name", ["résumé 数据 🙂.txt", "é" * 120 + ".pdf", ".hidden", "-rf"])
def test_awkward_names(tmp_path, name):
    (tmp_path / name).write_bytes(b"content")
    split(tmp_path / name, tmp_path / "shards", 2, 1)
    report = join(tmp_path / "shards", tmp_path / "out")
    assert (tmp_path / "out").read_bytes() == b"content"
    assert report.file.name == name.lstrip(".")


@pytest.mark.parametrize("name", [b"../../x", b"/etc/x", b"C:\\x", b"..", b"\x1b[2J\n", b"a\0\xff"])
def test_a_stored_name_is_never_a_path(stored, name):
    for j, path in enumerate(stored.paths):
        edit(path, lambda shard: forge(shard, name=name))
        path.rename(stored.folder / f"piece{j}")
    (stored.folder / "piece3").unlink()
    report = repair(stored.folder)
    assert [Path(path).parent for path in report.written] == [stored.folder]
    assert report.file.name.isprintable()
    assert not set(report.file.name) & set("/\\:")
    assert verify(stored.folder).healthy


@posix_only
def test_strays_of_every_kind_are_passed_over(stored):
    (stored.folder / "folder").mkdir()
    (stored.folder / "empty").touch()
    (stored.folder / "dangling").symlink_to("nowhere")
    (stored.folder / "loop").symlink_to("loop")
    (stored.folder / "other.dcc").write_bytes(split_bytes(b"other")[0])
    os.mkfifo(stored.folder / "pipe")
    with (stored.folder / "huge").open("wb") as sparse:
        sparse.truncate(2**40)
    shutil.copy(stored.file, stored.folder)
    report = joined(stored)
    (stored.folder / "huge").unlink()
    assert report.healthy
    assert sum(shard.node is None for shard in report.shards) == 8


def test_shards_on_several_disks_one_of_them_gone(stored, tmp_path):
    (tmp_path / "disk").mkdir()
    for path in stored.paths[:5]:
        path.rename(tmp_path / "disk" / path.name)
    places = [tmp_path / "gone", tmp_path / "disk", stored.paths[5], *stored.paths[5:9]]
    assert joined(stored, places).missing == (9, 10)


def test_a_shard_that_cannot_be_read_is_one_more_loss(stored, monkeypatch):
    real = Path.open

    def failing(path, *args, **options):
        if path == stored.paths[2]:
            raise OSError(5, "Input/output error")
        return real(path, *args, **options)

    monkeypatch.setattr(Path, "open", failing)
    assert joined(stored).shards[2].detail == "cannot be read: Input/output error"
    assert [Path(path) for path, _ in repair(stored.folder).moved] == [stored.paths[2]]


@pytest.mark.slow
def test_past_capacity_nothing_is_written(stored, tmp_path):
    for j in range(5):
        edit(stored.paths[j], lambda shard, j=j: garble(shard, j))
    before = contents(stored.folder)
    with pytest.raises(Unrecoverable):
        join(stored.folder, tmp_path / "new" / "out")
    with pytest.raises(Unrecoverable):
        join(stored.folder, stored.file, overwrite=True)
    with pytest.raises(Unrecoverable):
        repair(stored.folder)
    assert not verify(stored.folder).recoverable
    assert sorted(os.listdir(tmp_path)) == ["data.bin", "shards"]  # noqa: PTH208
    assert (stored.file.read_bytes(), contents(stored.folder)) == (stored.data, before)


def test_overwriting_must_be_asked_for(stored):
    stored.output.write_bytes(b"mine")
    with pytest.raises(InvalidInput, match="already exists"):
        join(stored.folder, stored.output)
    with pytest.raises(InvalidInput, match="already exists"):
        split(stored.file, stored.folder, 2, 1)
    with pytest.raises(InvalidInput, match="one of the shards"):
        join(stored.folder, stored.paths[0], overwrite=True)
    with pytest.raises(InvalidInput, match="not a regular file"):
        join(stored.folder, stored.folder, overwrite=True)
    assert (stored.output.read_bytes(), contents(stored.folder)) == (b"mine", stored.original)

    split(stored.file, stored.folder, 2, 1, overwrite=True)
    assert len(contents(stored.folder)) == 3
    join(stored.folder, stored.output, overwrite=True)
    assert stored.output.read_bytes() == stored.data


def test_a_file_that_appears_meanwhile_is_not_overwritten(stored):
    with pytest.raises(InvalidInput, match="already exists"):
        join(stored.folder, stored.output, progress=lambda *_: stored.output.write_bytes(b"mine"))
    assert stored.output.read_bytes() == b"mine"


@posix_only
def test_a_private_file_stays_private(stored, tmp_path):
    stored.file.chmod(0o600)
    first, *rest = split(stored.file, tmp_path / "private").written
    Path(first).unlink()
    written = repair(rest).written + join(rest, stored.output).written
    assert {stat.S_IMODE(Path(path).stat().st_mode) for path in (*written, *rest)} == {0o600}


SPOILS = {
    "wrong body": garble,
    "forged": scramble,
    "last byte": lambda shard: flip(shard, len(shard) - 1),
    "one bit": lambda shard: flip(shard, 1000),
    "damaged header": lambda shard: flip(shard, 11),
    "no header": lambda shard: bytes(HEADER) + shard[HEADER:],
    "all noise": lambda shard: noise(len(shard), 5),
    "cut in the body": lambda shard: shard[:1000],
    "cut in the header": lambda shard: shard[:20],
    "empty": lambda shard: b"",
    "too long": lambda shard: shard + b"more",
    "another name": lambda shard: forge(shard, name=b"x"),
    "another node": lambda shard: forge(shard, node=5),
    "another node and body": lambda shard: forge(scramble(shard), node=5),
}


@pytest.mark.parametrize("spoil", SPOILS.values(), ids=SPOILS)
def test_verify_names_the_node_and_repair_restores_it(stored, spoil, version):
    edit(stored.paths[2], spoil)
    stored.paths[7].unlink()
    stored.paths[0].unlink()
    report = verify(stored.folder)
    assert (report.faulty, report.missing, report.recoverable) == ((2,), (0, 7), True)
    untouched = stored.paths[1].stat().st_ino
    assert len(repair(stored.folder).written) == 3
    assert contents(stored.folder) == stored.original
    assert stored.paths[1].stat().st_ino == untouched
    assert repair(stored.folder).written == ()


@pytest.mark.parametrize(
    "intruder",
    [b"my notes", split_bytes(noise(20_000, 1), name="data.bin")[3], split_bytes(b"x", 9, 9)[0]],
    ids=["text", "same shape", "other shape"],
)
def test_repair_moves_aside_what_is_not_its_own(stored, intruder):
    stored.paths[3].write_bytes(intruder)
    (stored.folder / "data.bin.03.dcc.displaced").write_bytes(b"earlier")
    repair(stored.folder)
    assert contents(stored.folder) == stored.original | {
        "data.bin.03.dcc.displaced": b"earlier",
        "data.bin.03.dcc-2.displaced": intruder,
    }
    assert verify(stored.folder).healthy


def test_repair_leaves_the_original_file_alone_though_it_looks_like_a_shard(tmp_path):
    data = bytes(range(256)) * 100
    (tmp_path / "f").write_bytes(data)
    Path(split(tmp_path / "f", tmp_path).written[1]).unlink()
    repair(tmp_path)
    assert (tmp_path / "f").read_bytes() == data


def test_repair_keeps_the_only_copy_of_a_shard_under_a_wrong_name(stored):
    stored.paths[5].replace(stored.paths[3])
    repair(stored.folder)
    assert stored.paths[3].read_bytes() == stored.original["data.bin.05.dcc"]
    assert sorted(contents(stored.folder).values()) == sorted(stored.original.values())


def test_repair_replaces_a_spare_copy_under_a_wrong_name(stored):
    shutil.copy(stored.paths[5], stored.paths[3])
    repair(stored.folder)
    assert contents(stored.folder) == stored.original


def test_repair_keeps_one_of_two_misnamed_copies(stored):
    shutil.copy(stored.paths[5], stored.paths[2])
    stored.paths[5].replace(stored.paths[3])
    repair(stored.folder)
    assert sorted(contents(stored.folder).values()) == sorted(stored.original.values())


def test_repair_touches_nothing_that_it_was_not_shown(stored):
    stored.paths[0].write_bytes(b"unseen")
    stored.paths[1].unlink()
    stored.paths[1].mkdir()
    repair(stored.paths[1:])
    assert stored.paths[0].read_bytes() == b"unseen"
    assert stored.paths[1].is_dir()
    assert verify(stored.folder).healthy


def test_repair_puts_missing_shards_where_asked(stored, tmp_path):
    stored.paths[4].unlink()
    repair(stored.folder, folder=tmp_path / "new")
    assert contents(tmp_path / "new") == {"data.bin.04.dcc": stored.original["data.bin.04.dcc"]}


@posix_only
def test_repair_follows_a_link_to_its_own_shard_but_to_nothing_else(stored, tmp_path):
    far, notes = tmp_path / "far", tmp_path / "notes"
    far.write_bytes(garble(stored.paths[0].read_bytes()))
    notes.write_bytes(b"notes")
    for path, target in zip(stored.paths, (far, notes), strict=False):
        path.unlink()
        path.symlink_to(target)
    repair(stored.folder)
    assert far.read_bytes() == stored.original["data.bin.00.dcc"]
    assert notes.read_bytes() == b"notes"
    assert verify(stored.folder).healthy
