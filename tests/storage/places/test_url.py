"""What a user may type for a place. No test here contacts a server."""

import os
from io import BytesIO
from pathlib import Path

import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import split
from dcc_core.storage.places.server import Server
from dcc_core.storage.places.session import Session

posix_only = pytest.mark.skipif(os.name != "posix", reason="Windows reads these names otherwise")


@pytest.fixture(autouse=True)
def offline(tmp_path, monkeypatch):
    monkeypatch.setattr(Server, "ask", lambda *_: pytest.fail("a server was contacted"))
    monkeypatch.chdir(tmp_path)


def locate(place):
    with Session(1) as session:
        return session.locate(place)


@pytest.mark.parametrize("before", ["", " ", "\t", "\u00a0", "\ufeff", "\u200b "])
@pytest.mark.parametrize("after", ["", " ", "\r\n", "/ "])
def test_padding_around_a_url_is_dropped(before, after, tmp_path):
    assert str(locate(f"{before}sftp://ana:hunter2@nas/a b{after}")) == "sftp://ana@nas/a b"
    assert locate(f"{before}{(tmp_path / 'a b').as_uri()}{after}").path == tmp_path / "a b"


@pytest.mark.parametrize(
    "place",
    [
        Path("s3://bucket/x"),
        Path(" sftp://ana:hunter2@nas/x"),
        Path("ftp://ana:hunter2@nas/x"),
        Path("backups") / "sftp://ana:hunter2@nas/x",
        "'sftp://ana:hunter2@nas/x'",
        "<s3://key:hunter2@bucket/x>",
        "./sftp://ana:hunter2@nas/x",
        "sftp//ana:hunter2@nas/x",
        "sftp:ana:hunter2@nas/x",
        "ana:hunter2@nas/x",
        "ana@nas:shards",
        "nas:/srv/shards",
        "cache::s3://key:hunter2@bucket/x",
        "nosuch://ana:hunter2@x",
        "sftp:///x",
        "file://ana:hunter2@nas/share",
        pytest.param("file://nas/share", marks=posix_only),
        pytest.param("file://localhost2/share", marks=posix_only),
    ],
    ids=repr,
)
def test_a_mistyped_url_never_becomes_a_folder_and_is_not_repeated(tmp_path, place):
    with pytest.raises(InvalidInput, match=r"://|URL") as caught:
        split(BytesIO(b"data"), place, name="f")
    assert "hunter2" not in str(caught.value)
    assert not [*tmp_path.iterdir()]


@posix_only
@pytest.mark.parametrize("name", ["2026-12-24T10:00", "ana@work", " notes", "s3", "mnt/s3//new"])
def test_an_unusual_folder_is_still_a_folder(tmp_path, name):
    split(BytesIO(b"data"), name, 1, 0, name="f")
    assert (tmp_path / name / "f.00.dcc").is_file()


@posix_only
@pytest.mark.parametrize("name", ["ana@nas:shards", "disk:", "mounts/sftp:", "a:b@c"])
def test_a_folder_that_exists_may_look_like_an_address(tmp_path, name):
    (tmp_path / name).mkdir(parents=True)
    split(BytesIO(b"data"), f"{name}/new", 1, 0, name="f")
    assert (tmp_path / name / "new/f.00.dcc").is_file()


@posix_only
@pytest.mark.parametrize("place", ["'sftp://nas/x'", "'sftp:/ana:hunter2@nas/x'"])
def test_the_folder_of_an_earlier_mistake_excuses_no_new_one(tmp_path, place):
    (tmp_path / "'sftp:").mkdir()
    with pytest.raises(InvalidInput, match="looks like a server"):
        locate(place)


@pytest.mark.parametrize("start", ["file://", "FILE://", "file://localhost"])
def test_a_file_url_is_a_folder(tmp_path, start):
    assert locate((tmp_path / "a b").as_uri().replace("file://", start)).path == tmp_path / "a b"


@pytest.mark.parametrize("names", [("s3://b/x", "s3a://b/x/"), ("sftp://h/x", "ssh://h/y/../x")])
def test_two_schemes_of_one_protocol_name_one_place(names):
    first, second = map(locate, names)
    assert (first.identity, first.device) == (second.identity, second.device)
