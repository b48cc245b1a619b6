"""One writer for a name in a place, and no lock that blocks for ever."""

import errno
import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from io import BytesIO
from types import SimpleNamespace

import pytest

from dcc_core.storage import (
    NameInUse,
    remove,
    remove_leftovers,
    repair,
    repair_all,
    split,
    split_bytes,
    verify,
)
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.writing import locks
from tests.cli.runner import dcc
from tests.storage.damage import contents, noise
from tests.storage.scenes import fetch, in_child, kill, once, store, tree, words
from tests.support import ROOT

OLD, NEW = noise(9000, "old"), noise(9000, "new")
# The name of the lock for "f", as docs/shard-format.md defines it.
LOCK = f".dcc-{sha256(b'f').hexdigest()[:16]}.lock"
VERSION_1 = (ROOT / "tests/storage/lock1/held.lock").read_bytes()
needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(locks, "PATIENCE", 0.2)


@pytest.fixture(
    params=["local", *(pytest.param(name, marks=pytest.mark.slow) for name in ("sftp", "s3"))]
)
def place(request, tmp_path):
    """A place of each kind, and a function that returns what it holds."""
    if request.param == "local":
        return tmp_path, lambda: contents(tmp_path)
    server = request.getfixturevalue(request.param)
    return server.place(tmp_path), lambda: server.contents(tmp_path)


def is_exactly(held, data):
    return [shard for _, shard in sorted(held().items())] == split_bytes(data, 2, 1, name="f")


def test_a_second_writer_is_told_who_holds_the_name(place):
    where, held = place
    store(where, OLD, 2, 1)

    def compete():
        record = json.loads(held()[LOCK])
        assert record.keys() == json.loads(VERSION_1).keys()
        with pytest.raises(
            NameInUse, match=rf"locked by dcc split of .*process {os.getpid()}, since"
        ):
            store(where, b"rival", overwrite=True)
        with pytest.raises(NameInUse):
            remove(where, "f", force=True)
        assert remove_leftovers(where).removed == ()
        assert fetch(where) == OLD

    store(where, NEW, 2, 1, overwrite=True, progress=once(compete))
    assert is_exactly(held, NEW)


def test_other_names_are_not_held_up(tmp_path):
    store(tmp_path, OLD, progress=once(lambda: store(tmp_path, NEW, name="g")))
    assert (fetch(tmp_path, select="f"), fetch(tmp_path, select="g")) == (OLD, NEW)


@pytest.mark.parametrize("abandoned", [False, True])
def test_of_splits_that_start_together_each_succeeds_whole_or_not_at_all(
    place, abandoned, monkeypatch, tmp_path
):
    where, held = place
    if abandoned:
        with monkeypatch.context() as patch:
            patch.setattr(locks.Locks, "_release", lambda *_: None)
            store(where, OLD, 2, 1)
        assert LOCK in held()
    monkeypatch.setattr(locks, "PATIENCE", 2.0)
    start = threading.Barrier(3, timeout=60)

    def write(data):
        start.wait()
        try:
            store(where, data, 2, 1, overwrite=True)
        except NameInUse:
            return None
        return data

    with ThreadPoolExecutor(3) as pool:
        written = [data for data in pool.map(write, [b"x", b"y", b"z"], timeout=120) if data]
    assert any(is_exactly(held, data) for data in written)


def test_a_repair_that_is_overtaken_by_a_split_writes_nothing(place, tmp_path):
    where, held = place
    store([where, tmp_path / "lost"], OLD, 2, 1)
    (tmp_path / "lost/f.01.dcc").unlink()
    (tmp_path / "lost").rmdir()
    overtake = once(lambda: store(where, NEW, 2, 1, overwrite=True))
    with pytest.raises(NameInUse, match=r"another command changed f.0"):
        repair(where, progress=overtake)
    assert is_exactly(held, NEW)


def test_a_split_cannot_overtake_a_repair_that_is_writing(stored):
    stored.paths[0].unlink()
    passes = []

    def compete(*_):
        passes.append(None)
        if len(passes) == 2:
            with pytest.raises(NameInUse, match="dcc repair"):
                store(stored.folder, NEW, name="data.bin", overwrite=True)

    repair(stored.folder, progress=compete)
    assert (len(passes), contents(stored.folder)) == (2, stored.original)


def test_two_repairs_make_no_second_copy(stored):
    stored.paths[0].unlink()
    with pytest.raises(NameInUse):
        repair(stored.folder, progress=once(lambda: repair(stored.folder)))
    assert contents(stored.folder) == stored.original


def test_a_locked_name_does_not_stop_the_repair_of_others(tmp_path):
    for name in "fg":
        store(tmp_path, OLD + name.encode(), name=name)
        (tmp_path / f"{name}.00.dcc").unlink()
    (tmp_path / LOCK).write_bytes(VERSION_1)
    assert [(r.unwritten, len(r.written)) for r in repair_all(tmp_path)] == [((0,), 0), ((), 1)]
    result = dcc(f"repair --all {words([tmp_path])}")
    assert (result.status, "ana on laptop" in result.err, "-o" in result.err.split()) == (2, 1, 0)


@pytest.mark.parametrize(
    ("content", "holder"),
    [
        (VERSION_1, r"dcc split of ana on laptop \(process 4242, since 2026-12-24T14:03:11Z\)"),
        (VERSION_1.replace(b'lock": 1', b'lock": 2'), "another command"),
        (VERSION_1.replace(b"4242", b'"x"'), "another command"),
        (b"[" * 9999, "another command"),
    ],
    ids=["version 1", "a later version", "wrong type", "not JSON"],
)
def test_another_machines_lock_holds_until_it_expires(tmp_path, content, holder):
    (tmp_path / LOCK).write_bytes(content)
    os.utime(tmp_path / LOCK, (time.time() - 280,) * 2)
    with pytest.raises(NameInUse, match=f"locked by {holder};.* within 5 minutes"):
        store(tmp_path, NEW)
    assert contents(tmp_path) == {LOCK: content}
    os.utime(tmp_path / LOCK, (time.time() - 320,) * 2)
    store(tmp_path, NEW)
    assert len(contents(tmp_path)) == 6


@pytest.mark.slow
def test_a_lock_on_a_server_expires_by_the_servers_clock(server, tmp_path, monkeypatch):
    server.put(tmp_path / LOCK, VERSION_1)
    monkeypatch.setattr(locks, "time", fast_clock())
    with pytest.raises(NameInUse, match="ana on laptop"):
        store(server.place(tmp_path), NEW, 2, 1)
    monkeypatch.setattr(locks, "EXPIRY", 0.5)
    monkeypatch.setattr(locks, "PATIENCE", 2.0)
    store(server.place(tmp_path), NEW, 2, 1)
    assert is_exactly(lambda: server.contents(tmp_path), NEW)


def fast_clock():
    """The module `time` on a machine whose clock is a year ahead."""
    return SimpleNamespace(**vars(time) | {"time": lambda: time.time() + 365 * 86_400})


@needs_fork
def test_a_killed_writer_blocks_nobody_and_its_leftovers_go_with_the_next(abc, tmp_path):
    store(abc, OLD)
    assert in_child(lambda: store(abc, NEW, overwrite=True, progress=lambda *_: kill())) == -9
    assert len(verify(abc).leftovers) == 3 + 6
    store(abc, NEW, overwrite=True)
    assert sorted(tree(tmp_path).values()) == sorted(split_bytes(NEW, 2, 4, name="f"))


def test_a_lock_that_was_never_filled_blocks_nobody(tmp_path):
    (tmp_path / LOCK).touch()
    (tmp_path / LOCK.replace(".lock", ".clear.lock")).touch()
    store(tmp_path, NEW)
    assert len(contents(tmp_path)) == 6


def test_a_slow_writer_renews_its_lock(tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "RENEWAL_INTERVAL", 0.02)

    def dawdle():
        os.utime(tmp_path / LOCK, (1000, 1000))
        deadline = time.monotonic() + 30
        while (tmp_path / LOCK).stat().st_mtime == 1000:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    assert store(tmp_path, NEW, progress=once(dawdle)).healthy


def test_a_writer_whose_lock_expired_publishes_nothing(tmp_path):
    def sleep_through_another_split():
        os.utime(tmp_path / LOCK, (1000, 1000))
        store(tmp_path, NEW, 2, 1, overwrite=True)

    with pytest.raises(NameInUse, match="expired"):
        store(tmp_path, OLD, overwrite=True, progress=once(sleep_through_another_split))
    assert is_exactly(lambda: contents(tmp_path), NEW)


def test_a_disk_too_full_for_a_lock_can_still_be_cleared(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    store(tmp_path, OLD)
    monkeypatch.setattr(LocalFile, "create_new", full)
    assert len(remove(tmp_path, "f", force=True).removed) == 6


@pytest.mark.slow
@needs_fork
@pytest.mark.parametrize("nohup", [False, True])
def test_a_closed_terminal_leaves_nothing_behind(tmp_path, nohup):
    command = [sys.executable, "-m", "dcc_core", "split", "-", "--name=f", "-o", tmp_path / "s"]
    action = signal.SIG_IGN if nohup else signal.SIG_DFL
    options = {"cwd": ROOT, "preexec_fn": lambda: signal.signal(signal.SIGHUP, action)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, **options) as process:
        # This is more than a pipe holds, so the command is at work when it returns.
        process.stdin.write(bytes(3_000_000))
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, len(tree(tmp_path))) == ((0, 11) if nohup else (130, 0))


def test_a_failed_split_releases_its_locks(abc, tmp_path):
    class Broken(BytesIO):
        def read(self, _):
            raise OSError(errno.EIO, "Input/output error")

    with pytest.raises(OSError, match="Input/output"):
        split(Broken(), abc, name="f")
    assert [*tmp_path.iterdir()] == []
