"""A kill or a full disk, at every step that touches the disk, loses nothing."""

import errno
import os
import re
import shutil
import signal
import subprocess
import sys
from itertools import count

import pytest

from dcc_core.storage import join, repair, split, split_bytes, verify
from tests.cli.runner import dcc
from tests.storage.damage import contents, garble, noise
from tests.storage.scenes import (
    NOT_REACHED,
    fetch,
    fill_disk,
    in_child,
    interrupted,
    kill,
    store,
    tree,
    words,
)
from tests.support import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals"),
]


def interruptions(root, action, mishap):
    """Run `action` with the mishap at each step in turn, always from the same start."""
    saved = root.with_name(f"{root.name}-saved")
    shutil.copytree(root, saved)

    for fatal in count():
        code = interrupted(action, fatal, mishap)
        if code == NOT_REACHED:
            assert fatal > 2
            return
        assert code in (0, -signal.SIGKILL, errno.ENOSPC)
        yield code
        shutil.rmtree(root)
        shutil.copytree(saved, root)


mishaps = pytest.mark.parametrize("mishap", [kill, fill_disk])


@mishaps
def test_split_never_leaves_a_partial_shard(stored, tmp_path, mishap):
    whole = split(stored.file, tmp_path / "whole", 2, 1).written
    folder = tmp_path / "new"
    for _ in interruptions(tmp_path, lambda: split(stored.file, folder, 2, 1), mishap):
        for path in folder.glob("*.dcc"):
            assert path.read_bytes() == (tmp_path / "whole" / path.name).read_bytes()
        assert stored.file.read_bytes() == stored.data
    assert len(contents(folder)) == len(whole)


@mishaps
def test_split_over_old_shards_leaves_the_old_file_or_the_new(stored, tmp_path, mishap):
    split(stored.file, stored.folder, 4, 1, overwrite=True)
    newer = noise(5000, "newer")
    stored.file.write_bytes(newer)

    def action():
        split(stored.file, stored.folder, 4, 1, overwrite=True)

    old = contents(stored.folder)
    for code in interruptions(tmp_path, action, mishap):
        if code == errno.ENOSPC:
            assert contents(stored.folder) == old
        assert fetch(stored.folder) in (stored.data, newer)
        repair(stored.folder)
        assert verify(stored.folder.glob("*.dcc")).healthy


@mishaps
def test_join_leaves_the_old_output_or_the_whole_file(stored, tmp_path, mishap):
    stored.output.write_bytes(b"old")
    for _ in interruptions(
        tmp_path, lambda: join(stored.folder, stored.output, overwrite=True), mishap
    ):
        assert stored.output.read_bytes() in (b"old", stored.data)
        assert contents(stored.folder) == stored.original


@mishaps
def test_repair_at_full_capacity_can_always_be_finished(stored, tmp_path, mishap):
    stored.paths[0].write_bytes(garble(stored.paths[0].read_bytes()))
    stored.paths[1].write_bytes(b"my notes")
    stored.paths[2].unlink()
    for _ in interruptions(tmp_path, lambda: repair(stored.folder), mishap):
        repair(stored.folder)
        after = contents(stored.folder)
        assert stored.original.items() <= after.items()
        assert b"my notes" in after.values()


def test_a_disk_that_fills_while_writing_leaves_no_trace(stored, tmp_path):
    import resource

    stored.paths[0].unlink()
    before = contents(tmp_path), contents(stored.folder)
    for action in (
        lambda: split(stored.file, tmp_path / "new"),
        lambda: split(stored.file, stored.folder, 3, 1, overwrite=True),
        lambda: join(stored.folder, stored.output),
        lambda: repair(stored.folder),
    ):

        def limited(action=action):
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
            action()

        assert in_child(limited) == errno.EFBIG
        assert (contents(tmp_path), contents(stored.folder)) == before
    assert not (tmp_path / "new").exists()


OLD, NEW = noise(9000, "old"), noise(7000, "new")


def follow_the_manual(places):
    """Run the commands that docs/storage.md gives for a killed split, on these places."""
    section = (
        (ROOT / "docs/storage.md").read_text("utf-8").partition("## After a killed command")[2]
    )
    commands = re.findall(r"^dcc (.*)", section.split("```")[1], re.MULTILINE)
    assert len(commands) == 3
    for command in commands:
        result = dcc(command.replace("disk0 disk1 disk2", words(places)))
        # A new version that got fewer than k shards is reported, beside the old one repaired.
        left_a_fragment = "2 files: 1 repaired, 1 not recoverable" in result.out
        assert result.status == int(left_a_fragment), (command, result)
    assert "leftover" not in result.err


@pytest.mark.parametrize(
    ("old", "new"), [((2, 1), (2, 1)), ((1, 4), (2, 1)), ((2, 1), (1, 3))], ids=str
)
@pytest.mark.parametrize("data", [NEW, OLD], ids=["other content", "same content"])
def test_the_manuals_steps_after_a_killed_split_leave_one_whole_set(abc, tmp_path, old, new, data):
    store(abc, OLD, *old)
    sets = [sorted(split_bytes(OLD, *old, name="f")), sorted(split_bytes(data, *new, name="f"))]
    outcomes = []
    for _ in interruptions(tmp_path, lambda: store(abc, data, *new, overwrite=True), kill):
        joined = fetch(abc)
        follow_the_manual(abc)
        outcomes.append(sorted(tree(tmp_path).values()))
        assert outcomes[-1] in sets
        assert fetch(abc) == joined
    assert (outcomes[0], outcomes[-1]) == (sets[0], sets[1])


KILLED_ON_A_SERVER = """
import os, sys
from dcc_core.cli import main
from dcc_core.storage.places.drafts import Draft
from dcc_core.storage.places.remote import RemoteFile

kind = {"move": RemoteFile, "publish": Draft, "remove": RemoteFile}[method := sys.argv[1]]
real = getattr(kind, method)
setattr(kind, method, lambda *args, **options: (real(*args, **options), os._exit(9)))
main(sys.argv[2:])
"""


@pytest.mark.parametrize("after", ["move", "publish", "remove"])
def test_the_manuals_steps_work_on_a_server(server, abc, after):
    places = [*map(server.place, abc)]
    store(places, OLD)
    split_f = ["split", "-", "--name=f", "-k2", "-m4", "-f", *(f"--to={each}" for each in places)]
    command = [sys.executable, "-c", KILLED_ON_A_SERVER, after, *split_f]
    assert subprocess.run(command, input=NEW, cwd=ROOT, timeout=120).returncode == 9
    follow_the_manual(places)
    files = [item for folder in abc for item in server.contents(folder).items()]
    held = [shard for name, shard in files if not str(name).endswith(".displaced")]
    assert (data := fetch(places)) in (OLD, NEW)
    assert sorted(held) == sorted(split_bytes(data, 2, 4, name="f"))
