"""A kill or a full disk, at every step that touches the disk, loses nothing."""

import errno
import hashlib
import os
import shutil
import signal
from itertools import count

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import join, repair, split, verify
from tests.storage.damage import contents, garble, noise

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals"),
]

STEPS = ("open", "fsync", "link", "rename", "replace", "unlink")


def in_child(action):
    """The exit code of a process that runs `action`: 0, an errno, or minus a signal."""
    if not (child := os.fork()):
        code = 255
        try:
            action()
            code = 0
        except OSError as error:
            code = error.errno
        finally:
            os._exit(code)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


def interruptions(root, action, mishap):
    """Run `action` with the mishap at each step in turn, always from the same start."""
    saved = root.with_name(f"{root.name}-saved")
    shutil.copytree(root, saved)

    def sabotaged(fatal):
        calls = count()
        for name in STEPS:

            def step(*args, real=getattr(os, name), **options):  # noqa: B008
                if next(calls) == fatal:
                    mishap()
                return real(*args, **options)

            setattr(os, name, step)
        action()
        if next(calls) <= fatal:
            os._exit(100)

    for fatal in count():
        code = in_child(lambda fatal=fatal: sabotaged(fatal))
        if code == 100:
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
        try:
            join(stored.folder, stored.output)
        except InvalidInput:
            # Both sets are whole, and either can be chosen.
            join(stored.folder, stored.output, select=hashlib.sha256(newer).hexdigest())
        assert stored.output.read_bytes() in (stored.data, newer)
        repair(stored.folder, select=hashlib.sha256(stored.output.read_bytes()).hexdigest())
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
