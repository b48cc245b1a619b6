"""Old and new versions of one name: which is taken, when the user is asked, and `remove`."""

import os
import pickle
import shutil

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import (
    ChoiceNeeded,
    join_bytes,
    remove,
    remove_leftovers,
    repair,
    repair_all,
    split_bytes,
    verify,
)
from dcc_core.storage.format.names import draft_name
from tests.cli.runner import dcc
from tests.storage.damage import contents, edit, forge, garble, noise
from tests.storage.scenes import backdate, fetch, store, tree, words

OLD, NEW = noise(9000, "old"), noise(7000, "new")


@pytest.fixture
def returned(abc):
    """Ids of an old version, of which only the third place has shards, and of the new one."""
    old = store(abc, OLD)
    backdate(abc)
    return old.file.id, store(abc[:2], NEW, overwrite=True).file.id


@pytest.fixture
def rivals(abc):
    """Ids of an old version at 2+7, and of a new one at 2+1 that was forced onto one place."""
    old = store(abc, OLD, 2, 7)
    for path in abc[1].iterdir():
        os.utime(path, (1_700_000_000,) * 2)
    backdate([abc[2]])
    return old.file.id, store(abc[0], NEW, 2, 1, overwrite=True).file.id


def test_repair_leaves_a_version_that_join_passes_over(abc, returned, tmp_path):
    old, new = returned
    before = tree(tmp_path)
    (abc[0] / "f.00.dcc").unlink()
    reports = repair_all(abc)
    assert {r.file.id: r.passed_over_for for r in reports} == {old: new, new: None}
    assert (tree(tmp_path), fetch(abc)) == (before, NEW)
    with pytest.raises(InvalidInput, match="join passes over this version"):
        repair(abc, select=old)
    assert tree(tmp_path) == before
    assert len(repair(abc, select=old, folder=tmp_path / "elsewhere").written) == 4


def test_the_commands_name_the_version_that_is_passed_over(abc, returned):
    old, new = returned
    for command, status in (("repair", 0), ("verify", 1)):
        result = dcc(f"{command} --all {words(abc)}")
        assert result.status == status
        assert f"Join passes over this version for {new}" in result.out
        assert result.out.endswith("2 files: 1 sound, 1 passed over.\n")
        assert f"f ({old}): 9,000 bytes; nodes 2, 5 of 2+4; written " in result.err
    assert dcc(f"remove {words(abc)} --select {old}").status == 0
    result = dcc(f"verify --all {words(abc)}")
    assert (result.status, "versions" in result.err) == (0, False)


@pytest.mark.slow
def test_a_returned_server_is_dealt_with_likewise(server, abc):
    places = [*abc[:2], server.place(abc[2])]
    old = store(places, OLD).file.id
    backdate(abc[2:])
    new = store(abc[:2], NEW, overwrite=True).file.id
    repair_all(places)
    assert fetch(places) == NEW
    versions = verify(places).versions
    assert [(each.file.id, bool(each.oldest)) for each in versions] == [(new, True), (old, True)]
    assert len(remove(places, old).removed) == 2
    assert server.contents(abc[2]) == {}


def test_a_complete_new_version_is_not_outvoted_by_a_larger_old_one(abc, rivals):
    with pytest.raises(ChoiceNeeded) as caught:
        fetch(abc)
    old, new = pickle.loads(pickle.dumps(caught.value)).versions
    assert (old.file.size, old.nodes, old.oldest) == (
        9000,
        (1, 2, 4, 5, 7, 8),
        "2023-11-14T22:13:20Z",
    )
    assert (new.file.size, new.nodes, new.places) == (7000, (0, 1, 2), (str(abc[0]),))
    assert new.oldest > old.newest
    assert [fetch(abc, select=each) for each in rivals] == [OLD, NEW]


def test_nor_is_it_in_memory():
    with pytest.raises(ChoiceNeeded):
        join_bytes(split_bytes(OLD, 2, 7)[3:] + split_bytes(NEW, 2, 1))


def test_nor_is_a_later_version_that_has_lost_a_shard_since(abc, rivals):
    (abc[0] / "f.00.dcc").unlink()
    with pytest.raises(ChoiceNeeded):
        fetch(abc)
    repair(abc, select=rivals[0])
    with pytest.raises(ChoiceNeeded):
        fetch(abc)


def test_a_later_version_that_is_lost_is_mentioned(abc, rivals, tmp_path):
    for node in (0, 1):
        (abc[0] / f"f.0{node}.dcc").unlink()
    result = dcc(f"join {words(abc)} -o {words([tmp_path / 'out'])}")
    assert (result.status, (tmp_path / "out").read_bytes()) == (0, OLD)
    assert f"f ({rivals[1]}): 7,000 bytes; node 2 of 2+1" in result.err


def test_a_place_that_forges_its_nodes_is_still_outvoted(abc):
    store(abc, OLD)
    backdate(abc)
    for node in (2, 5):
        (abc[2] / f"f.0{node}.dcc").write_bytes(split_bytes(NEW, 2, 4, name="f")[node])
    assert fetch(abc) == OLD
    repair_all(abc)
    assert (fetch(abc), verify(abc).healthy) == (OLD, True)


def test_a_forged_shard_among_the_others_is_no_version(stored):
    edit(stored.paths[0], lambda shard: forge(shard, k=1, m=0))
    assert fetch(stored.folder) == stored.data


@pytest.mark.parametrize("command", ["join -o -", "verify", "repair", "remove --select f"])
def test_whoever_must_choose_sees_sizes_nodes_and_dates(abc, rivals, command, monkeypatch):
    monkeypatch.chdir(abc[0].parent)
    command = command.replace("-o -", "-o out")
    result = dcc(f"{command} a b c")
    assert result.status == 2
    assert (
        "9,000 bytes; nodes 1, 2, 4, 5, 7, 8 of 2+7; written 2023-11-14T22:13:20Z to " in result.err
    )
    assert "dcc remove --select" in result.err
    versions = dcc(f"{command} a b c --json").json["error"]["versions"]
    assert [(each["file"]["id"], each["places"]) for each in versions] == [
        (rivals[0], ["b", "c"]),
        (rivals[1], ["a"]),
    ]


@pytest.mark.parametrize("unwanted", [0, 1])
def test_removing_either_version_leaves_the_other(abc, rivals, unwanted, tmp_path):
    store(abc[0], OLD, name="same content")
    (abc[1] / "notes").write_bytes(b"notes")
    before = tree(tmp_path)
    removal = remove(abc, rivals[unwanted])
    assert len(removal.removed) == (6, 3)[unwanted]
    assert [each.file.id for each in removal.kept] == [rivals[1 - unwanted]]
    assert tree(tmp_path) == {
        p: data for p, data in before.items() if str(p) not in removal.removed
    }
    assert fetch(abc, select="f") == (NEW, OLD)[unwanted]


@pytest.mark.parametrize("other", ["not named", "rotten"])
def test_the_last_good_version_is_removed_only_by_force(abc, rivals, tmp_path, other):
    for path in abc[0].iterdir() if other == "rotten" else ():
        edit(path, garble)
    places = words(abc if other == "rotten" else abc[1:])
    before = tree(tmp_path)
    result = dcc(f"remove {places} --select {rivals[0]}")
    assert (result.status, tree(tmp_path)) == (2, before)
    assert "no other version of f can be recovered" in result.err
    assert len(dcc(f"remove {places} --select {rivals[0]} -f --json").json["removed"]) == 6


def test_remove_names_a_place_that_it_could_not_see(abc, rivals):
    shutil.rmtree(abc[2])
    result = dcc(f"remove {words(abc)} --select {rivals[0]}")
    assert (result.status, f"{abc[2]}: does not exist" in result.err) == (1, True)


def test_a_draft_is_removed_only_when_its_file_is_healthy_without_it(stored):
    draft = stored.paths[0].rename(stored.folder / f".dcc-{'0' * 16}.part")
    removal = remove_leftovers(stored.folder)
    assert (removal.removed, [path for path, _ in removal.spared]) == ((), [str(draft)])
    repair(stored.folder)
    assert remove_leftovers(stored.folder).removed == (str(draft),)
    assert contents(stored.folder) == stored.original


@pytest.mark.parametrize("hidden", [False, True])
def test_drafts_never_make_the_latest_version_give_way_to_an_earlier_one(tmp_path, hidden):
    store(tmp_path, OLD)
    backdate([tmp_path])
    (tmp_path / draft_name("f.00.dcc")).write_bytes((tmp_path / "f.00.dcc").read_bytes())
    for node, shard in enumerate(split_bytes(NEW, 2, 1, name="f")):
        (tmp_path / draft_name("f.00.dcc", retired=True)).write_bytes(shard)
        if not hidden:
            (tmp_path / f"f.0{node}-2.dcc").write_bytes(shard)
    remove_leftovers(tmp_path)
    with pytest.raises(ChoiceNeeded):
        fetch(tmp_path)


def test_the_draft_of_a_join_is_removed_only_when_it_is_old(tmp_path):
    (tmp_path / f".dcc-{'0' * 16}.part").write_bytes(OLD)
    assert remove_leftovers(tmp_path).removed == ()
    backdate([tmp_path], 7200)
    assert len(remove_leftovers(tmp_path).removed) == 1
