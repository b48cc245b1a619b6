"""What locks and reports need of a place, on this machine, over SFTP and on S3."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from dcc_core.storage.places.drafts import Draft, drafting
from dcc_core.storage.places.location import Access
from dcc_core.storage.places.session import Session

SFTP, S3 = (pytest.param(name, marks=pytest.mark.slow) for name in ("sftp", "s3"))
with_links = pytest.mark.parametrize("address", ["local", SFTP], indirect=True)
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")


@pytest.fixture(params=["local", SFTP, S3])
def address(request, tmp_path):
    if request.param == "local":
        return tmp_path
    return request.getfixturevalue(request.param).place(tmp_path)


@pytest.fixture
def folder(address):
    with Session(30) as session:
        yield session.locate(address)


def test_a_small_file_is_created_once_then_rewritten_and_removed(folder):
    lock, began = folder / "lock", time.time()
    lock.create_new(b"the first writer")
    with pytest.raises(FileExistsError):
        lock.create_new(b"the second writer")
    assert lock.read_fresh(100) == b"the first writer"
    assert began - 2 <= lock.entry().modified <= time.time() + 1
    assert abs(folder.children()["lock"].modified - lock.entry().modified) <= 1

    lock.rewrite(b"again")
    assert (lock.read_fresh(100), lock.read_fresh(2)) == (b"again", b"ag")
    lock.remove()
    for use in (lambda: lock.rewrite(b"late"), lambda: lock.read_fresh(100)):
        with pytest.raises(FileNotFoundError):
            use()
    assert lock.entry() is None
    lock.create_new(b"")
    assert lock.read_fresh(100) == b""


# moto tests a write's condition and stores the object in two steps, where S3 takes one.
@with_links
def test_one_of_several_writers_at_once_creates_the_file(address):
    start = threading.Barrier(3, timeout=30)

    def compete(name):
        with Session(30) as session:
            lock = session.locate(address) / "lock"
            lock.entry()
            start.wait()
            try:
                lock.create_new(name)
            except FileExistsError:
                return False
            return lock.read_fresh(1) == name

    with ThreadPoolExecutor(3) as pool:
        assert sorted(pool.map(compete, [b"a", b"b", b"c"])) == [False, False, True]


@posix_only
@with_links
def test_nothing_is_written_through_a_link(folder, tmp_path):
    (tmp_path / "input").write_bytes(b"precious")
    (tmp_path / "link").symlink_to("input")
    (tmp_path / "dangling").symlink_to("absent")
    for name in ("link", "dangling"):
        with pytest.raises(FileExistsError):
            (folder / name).create_new(b"lock")
        with pytest.raises(FileNotFoundError):
            (folder / name).rewrite(b"lock")
    drafts = [Draft(folder / name, Access()) for name in ("link", "dangling")]
    with drafting(drafts):
        for draft in drafts:
            draft.open()
            draft.write(b"shard")
            draft.seal()
        for draft in drafts:
            draft.publish(overwrite=True)
    found = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert found == {"input": b"precious", "link": b"shard", "dangling": b"shard"}


def test_folders_side_by_side_share_a_device_before_they_exist(folder):
    assert (folder / "a").device == (folder / "b" / "c").device == folder.device


@pytest.mark.skipif(not os.path.ismount("/dev"), reason="needs a second file system")
def test_a_link_to_another_file_system_is_on_that_device(tmp_path):
    (tmp_path / "link").symlink_to("/dev")
    with Session(30) as session:
        here, link, there = session.locate_all([tmp_path, tmp_path / "link", "/dev"])
    assert here.device != link.device == there.device
