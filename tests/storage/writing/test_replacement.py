"""A forced split loses nothing, whatever names and links lead to its places."""

import os
from pathlib import Path

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import join, repair, split, split_bytes, verify
from dcc_core.storage.places.drafts import Draft
from tests.cli.runner import dcc
from tests.storage.damage import contents, edit, garble, noise
from tests.storage.scenes import fetch, store, tree, words

OLD, NEW = noise(9000, "old"), noise(9000, "new")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links")


@pytest.fixture(params=["folder and server", "link on the server", "s3 and s3a"])
def two_names(request, tmp_path):
    """Two names of one place, and a function that returns what it holds."""
    folder = tmp_path / "place"
    folder.mkdir()
    if request.param == "s3 and s3a":
        s3 = request.getfixturevalue("s3")
        return [s3.place(folder), s3.place(folder).replace("s3:", "s3a:")], lambda: s3.contents(
            folder
        )
    sftp = request.getfixturevalue("sftp")
    (tmp_path / "link").symlink_to(folder)
    other = folder if request.param == "folder and server" else sftp.place(tmp_path / "link")
    return [sftp.place(folder), other], lambda: contents(folder)


@pytest.mark.slow
def test_two_names_of_one_place_are_refused_and_nothing_changes(two_names):
    names, held = two_names
    store(names[0], OLD)
    before = held()
    with pytest.raises(InvalidInput, match=r"given twice, also as .* only one place"):
        store(names, NEW, overwrite=True)
    assert held() == before


@pytest.mark.slow
def test_even_an_alias_that_goes_unnoticed_costs_no_shard(two_names, monkeypatch):
    names, held = two_names
    store(names[0], OLD)
    monkeypatch.setattr("dcc_core.storage.splitting._require_distinct", lambda *_: None)
    monkeypatch.setattr("dcc_core.storage.tasks.HAS_THREADS", False)
    store(names, NEW, overwrite=True)
    assert sorted(held().values()) == sorted(split_bytes(NEW, 2, 4, name="f"))


@pytest.mark.slow
def test_repair_does_not_take_two_names_of_a_shard_for_two_copies(sftp, tmp_path):
    store(tmp_path, OLD)
    before = contents(tmp_path)
    (tmp_path / "f.05.dcc").replace(tmp_path / "f.03.dcc")
    report = repair([tmp_path, sftp.place(tmp_path)])
    assert sorted(contents(tmp_path).values()) == sorted(before.values())
    assert report.spare_places == 0


@pytest.mark.slow
def test_join_does_not_write_over_a_shard_by_its_other_name(sftp, tmp_path):
    store(tmp_path, OLD)
    with pytest.raises(InvalidInput, match="one of the shards"):
        join(sftp.place(tmp_path), tmp_path / "f.00.dcc", overwrite=True)


@pytest.mark.parametrize("loss", [Path.unlink, lambda path: edit(path, lambda data: data[:-9])])
def test_the_old_set_stays_unless_the_new_one_is_seen_whole(abc, tmp_path, monkeypatch, loss):
    store(abc, OLD, 2, 7)
    before, publish = tree(tmp_path), Draft.publish

    def careless(draft, overwrite):
        publish(draft, overwrite)
        if draft.target.name == "f.01.dcc":
            loss(draft.target.path)

    monkeypatch.setattr(Draft, "publish", careless)
    with pytest.raises(OSError, match="cannot be read back whole"):
        store(abc, NEW, overwrite=True)
    assert tree(tmp_path) == before


@pytest.fixture(params=["local", pytest.param("sftp", marks=pytest.mark.slow)])
def reach(request):
    """Gives the name under which a command is to reach a local folder."""
    return str if request.param == "local" else request.getfixturevalue("sftp").place


@posix_only
@pytest.mark.parametrize("leads_to", ["input", "notes", "s/f.01.dcc", "s/f.05.dcc"])
def test_a_link_under_a_shards_name_is_not_written_through(tmp_path, reach, leads_to):
    folder = tmp_path / "s"
    store(folder, OLD)
    (tmp_path / "input").write_bytes(NEW)
    (tmp_path / "notes").write_bytes(b"notes")
    (folder / "f.00.dcc").unlink()
    (folder / "f.00.dcc").symlink_to(tmp_path / leads_to)
    split(tmp_path / "input", reach(folder), 2, 2, name="f", overwrite=True)
    assert contents(tmp_path) == {"input": NEW, "notes": b"notes"}
    assert [data for _, data in sorted(contents(folder).items())] == split_bytes(
        NEW, 2, 2, name="f"
    )


@posix_only
def test_a_link_to_the_same_node_in_another_of_the_places_is_replaced(abc, reach):
    store(abc[1], OLD)
    abc[0].mkdir()
    (abc[0] / "f.00.dcc").symlink_to(abc[1] / "f.00.dcc")
    store([reach(abc[0]), abc[1]], NEW, overwrite=True)
    assert not (abc[0] / "f.00.dcc").is_symlink()
    assert (fetch(abc[0]), fetch(abc[1])) == (NEW, NEW)


@posix_only
def test_a_shard_that_was_moved_to_another_disk_and_linked_stays_there(abc, reach):
    store(abc[0], OLD)
    abc[1].mkdir()
    (abc[0] / "f.02.dcc").rename(abc[1] / "far")
    (abc[0] / "f.02.dcc").symlink_to(abc[1] / "far")
    store(reach(abc[0]), NEW, overwrite=True)
    assert contents(abc[1]) == {"far": split_bytes(NEW, 2, 4, name="f")[2]}
    assert verify(abc[0]).healthy


@posix_only
def test_the_input_is_not_replaced_by_its_own_shard(tmp_path, reach):
    (tmp_path / "f.00.dcc").write_bytes(NEW)
    (tmp_path / "f").symlink_to("f.00.dcc")
    with pytest.raises(InvalidInput, match="is the file to be split"):
        split(tmp_path / "f", reach(tmp_path), overwrite=True)
    assert contents(tmp_path) == {"f": NEW, "f.00.dcc": NEW}


@posix_only
@pytest.mark.parametrize("as_long_as_a_shard", [False, True])
def test_repair_does_not_write_through_a_link_to_a_users_file(stored, as_long_as_a_shard):
    stored.output.write_bytes(mine := noise(stored.paths[0].stat().st_size * as_long_as_a_shard))
    stored.paths[0].unlink()
    stored.paths[0].symlink_to(stored.output)
    repair(stored.folder)
    assert stored.output.read_bytes() == mine
    assert verify(stored.folder).healthy


@posix_only
@pytest.mark.parametrize(("link", "real"), [(0, 1), (5, 1)])
def test_repair_restores_a_shard_that_is_only_a_link_to_another(tmp_path, reach, link, real):
    store(tmp_path, OLD)
    sound = contents(tmp_path)
    (tmp_path / f"f.0{link}.dcc").unlink()
    (tmp_path / f"f.0{link}.dcc").symlink_to(f"f.0{real}.dcc")
    assert verify(reach(tmp_path)).missing == (link,)
    repair(reach(tmp_path))
    assert {*contents(tmp_path).values()} == {*sound.values()}


def test_a_forced_split_also_replaces_shards_that_are_cut_short_or_renamed_by_repair(tmp_path):
    store(tmp_path, OLD)
    edit(tmp_path / "f.05.dcc", lambda shard: garble(shard)[:1000])
    (tmp_path / "f.04.dcc").rename(tmp_path / "f.04-2.dcc")
    (tmp_path / "f.03.dcc").rename(tmp_path / "f.03.dcc.bak")
    (tmp_path / "f.02.dcc.displaced").write_bytes(b"notes")
    report = store(tmp_path, NEW, 1, 1, overwrite=True)
    assert {*contents(tmp_path)} == {"f.00.dcc", "f.01.dcc", "f.03.dcc.bak", "f.02.dcc.displaced"}
    assert [(each.file.size, each.nodes) for each in report.replaced] == [(9000, (0, 1, 2, 4))]


@pytest.mark.parametrize("flags", ["", "--json"])
def test_an_empty_pipe_gets_a_warning(tmp_path, flags):
    store(tmp_path, OLD)
    command = f"split - --name f -f -o {words([tmp_path])} {flags}"
    assert dcc(command, NEW).err == ""
    result = dcc(command, b"")
    assert result.status == 0
    assert (
        "warning: the input was empty, and it replaced a stored file of 9,000 bytes" in result.err
    )
