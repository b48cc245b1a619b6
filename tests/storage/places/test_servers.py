"""Places on OpenSSH's sshd and on moto's S3 server, in good health and bad."""

import subprocess
import sys
import threading
import tracemalloc
from io import BytesIO
from types import SimpleNamespace

import fsspec.config
import pytest

from dcc_core.errors import InvalidInput
from dcc_core.storage import join, repair, split, split_bytes, verify, verify_all
from dcc_core.storage.places.drafts import Draft
from dcc_core.storage.places.remote import RemoteFile
from dcc_core.storage.places.s3.client import S3Client
from dcc_core.storage.places.s3.upload import Upload
from dcc_core.storage.places.sftp.client import SftpClient, SftpWriter
from tests.cli.runner import dcc
from tests.storage.damage import contents, garble, noise
from tests.storage.servers import KEY_ID, LOOPBACK, SECRET, Moto, free_port
from tests.support import ROOT

# Several batches, so that a server can fail in the middle.
DATA = noise(6_000_000)
SHARDS = {f"f.{j:02}.dcc": shard for j, shard in enumerate(split_bytes(DATA, name="f"))}
# Enough for a login on a busy machine.
TIMEOUT = 3

# A user would see these as tracebacks.
pytestmark = [
    pytest.mark.slow,
    pytest.mark.usefixtures("home"),
    pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning"),
]


@pytest.fixture
def three(server, tmp_path):
    """The file `f`, and three places of which the first is on the server."""
    (tmp_path / "f").write_bytes(DATA)
    far, *near = tmp_path / "far [1]*::", tmp_path / "a", tmp_path / "b"
    return SimpleNamespace(
        file=tmp_path / "f",
        far=far,
        near=near,
        places=[server.place(far), *near],
        output=tmp_path / "out",
        held=lambda: server.contents(far) | contents(near[0]) | contents(near[1]),
    )


def once(action):
    pending = [action]
    return lambda *_: pending and pending.pop()()


def test_the_four_commands(server, three):
    assert split(three.file, three.places).spare_places == 1
    assert three.held() == SHARDS
    assert sorted(server.contents(three.far)) == [f"f.{j:02}.dcc" for j in (0, 3, 6, 9)]

    server.put(three.far / "f.03.dcc", garble(SHARDS["f.03.dcc"]))
    server.put(three.far / "f.06.dcc", b"my notes")
    server.delete(three.far / "f.09.dcc")
    report = verify(three.places)
    assert (report.faulty, report.missing) == ((3,), (6, 9))
    join(three.places, server.place(three.far.with_name("copy") / "out"))
    assert server.contents(three.far.with_name("copy")) == {"out": DATA}

    assert len(repair(three.places).written) == 3
    assert three.held() == SHARDS | {"f.06.dcc.displaced": b"my notes"}
    named = [server.place(three.far / "f.00.dcc"), *three.near]
    assert verify(named).missing == (3, 6, 9)


def test_replacing_must_be_asked_for_and_leaves_only_the_new(server, three):
    split(BytesIO(b"old"), three.places, 9, 6, name="f")
    with pytest.raises(InvalidInput, match="already exists"):
        split(three.file, three.places)
    split(three.file, three.places[::-1], overwrite=True)
    assert three.held() == SHARDS


def test_an_emptied_place_is_filled_again_and_subfolders_are_searched(server, tmp_path):
    roots = [tmp_path / "x", tmp_path / "y"]
    for name in ("one", "two"):
        split(BytesIO(name.encode()), [server.place(r / "sub") for r in roots], 1, 1, name=name)
    server.delete(roots[1] / "sub/one.01.dcc")
    places = [*map(server.place, roots)]
    assert [each.missing for each in verify_all(places, recursive=True)] == [(1,), ()]
    server.delete(roots[1] / "sub/two.01.dcc")
    assert dcc(f"repair --all --recursive {' '.join(places)}").status == 0
    assert sorted(server.contents(roots[1] / "sub")) == ["one.01.dcc", "two.01.dcc"]


@pytest.mark.parametrize("mishap", ["hang", "kill"])
def test_a_server_that_fails_during_a_join_counts_as_missing(server, three, mishap):
    split(three.file, three.places)
    fail = once(getattr(server, mishap))
    # In the middle of the first, and from the start of the second.
    for timeout in (TIMEOUT, 1):
        report = join(three.places, three.output, overwrite=True, progress=fail, timeout=timeout)
        assert three.output.read_bytes() == DATA
        assert (report.missing, report.faulty) == ((0, 3, 6, 9), ())
        reasons = {shard.detail for shard in report.shards if shard.status == "unreachable"}
        assert all(reasons)
        assert len(reasons) == 1
        assert mishap == "kill" or reasons == {f"no answer within {timeout} s"}

    result = dcc(f"repair '{three.places[0]}' {three.near[0]} {three.near[1]} --timeout 1")
    assert (result.status, verify(three.near).healthy) == (0, True)
    assert "unreachable" in result.out
    assert "no place may be lost" in result.err


@pytest.mark.parametrize("mishap", ["hang", "kill"])
def test_a_server_that_fails_during_a_split_leaves_the_old_shards_alone(server, three, mishap):
    split(BytesIO(b"old"), three.places, name="f")
    before = three.held()
    fail = once(getattr(server, mishap))
    with pytest.raises(OSError, match="far") as caught:
        split(three.file, three.places, overwrite=True, progress=fail, timeout=TIMEOUT)
    assert mishap == "kill" or caught.value.strerror == f"no answer within {TIMEOUT} s"
    server.revive()
    after = {name: data for name, data in three.held().items() if name.endswith(".dcc")}
    # A moto that is killed forgets what it held.
    assert after == before or (isinstance(server, Moto) and after.items() < before.items())
    assert not [name for place in three.near for name in contents(place) if name not in before]


def test_a_failure_as_the_new_shards_are_named_brings_back_the_old(server, three, monkeypatch):
    split(BytesIO(b"old"), three.places, name="f")
    before, publish = three.held(), Draft.publish

    def failing(draft, overwrite):
        if draft.target.name == "f.06.dcc":
            raise OSError("refused")
        publish(draft, overwrite)

    monkeypatch.setattr(Draft, "publish", failing)
    with pytest.raises(OSError, match="refused"):
        split(BytesIO(b"new"), three.places, name="f", overwrite=True)
    assert three.held() == before
    fresh = three.far.with_name("fresh")
    with pytest.raises(OSError, match="refused"):
        split(BytesIO(b"new"), server.place(fresh), name="f")
    assert server.contents(fresh) == {}


def test_a_server_that_dies_between_two_renames_keeps_the_old_file(sftp, tmp_path, monkeypatch):
    places, move = [tmp_path / "near", sftp.place(tmp_path / "far")], RemoteFile.move
    split(BytesIO(b"old"), places, 4, 0, name="f")
    with monkeypatch.context() as patch:
        patch.setattr(RemoteFile, "move", lambda *args, **how: (move(*args, **how), sftp.kill()))
        with pytest.raises(OSError, match="far"):
            split(BytesIO(b"new"), places, 4, 0, name="f", overwrite=True)
    sftp.revive()
    repair(places)
    assert join(tmp_path.glob("*/*.dcc"), output := BytesIO()).healthy
    assert output.getvalue() == b"old"


def test_a_server_that_hangs_during_a_repair_harms_nothing(server, three):
    split(three.file, three.places)
    server.put(three.far / "f.00.dcc", garble(SHARDS["f.00.dcc"]))
    before, calls = three.held(), []

    def hang_in_the_second_pass(done, total):
        if (total, total) in calls:
            server.hang()
        calls.append((done, total))

    with pytest.raises(OSError, match="no answer") as caught:
        repair(three.places, progress=hang_in_the_second_pass, timeout=TIMEOUT)
    assert caught.value.report.unwritten == (0,)
    server.revive()
    assert {name: data for name, data in three.held().items() if name.endswith(".dcc")} == before


def test_an_abandoned_upload_leaves_nothing_on_the_server(server, tmp_path):
    def interrupt(done, _):
        if done == len(DATA):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        split(BytesIO(DATA), server.place(tmp_path / "new"), 1, 1, name="f", progress=interrupt)
    assert server.contents(tmp_path / "new") == {}


def test_the_command_ends_although_a_server_hangs(server, three):
    split(three.file, three.places)
    server.hang()
    command = [sys.executable, "-m", "dcc_core", "join", *three.places, "-o", "-", "--timeout", "1"]
    done = subprocess.run(command, capture_output=True, timeout=60, cwd=ROOT)
    assert (done.returncode, done.stdout == DATA) == (0, True)
    assert b"no answer within 1 s" in done.stderr
    assert b"Traceback" not in done.stderr


def test_places_work_side_by_side(sftp, s3, tmp_path, monkeypatch):
    """Each server's requests wait for the other's, which could not come if they took turns."""
    meeting = threading.Barrier(2, timeout=20)

    def meet_at(kind, method):
        real = getattr(kind, method)
        monkeypatch.setattr(kind, method, lambda *args: (meeting.wait(), real(*args))[1])

    for writer in (Upload, SftpWriter):
        meet_at(writer, "write")
    places = [sftp.place(tmp_path), s3.place(tmp_path)]
    split(BytesIO(noise(5000)), places, 1, 1, name="f")
    for client in (S3Client, SftpClient):
        meet_at(client, "read")
    assert verify(places).healthy


def test_memory_does_not_grow_with_the_file(server, tmp_path):
    def peak(size):
        with (tmp_path / "f").open("wb") as sparse:
            sparse.truncate(size)
        tracemalloc.start()
        try:
            split(tmp_path / "f", server.place(tmp_path / "s"), 1, 0, overwrite=True)
            join(server.place(tmp_path / "s"), tmp_path / "out", overwrite=True)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(11_000_000) + 8_000_000 > peak(27_000_000)


@pytest.mark.parametrize("password", ["hun@%2Fter2", "22/hun"])
def test_no_password_is_shown(server, tmp_path, password, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f").write_bytes(b"data")
    place = server.place(tmp_path / "far", password)
    commands = [
        f"split {tmp_path}/f -k 1 -m 1 --to {place}",
        f"split {tmp_path}/f --to {place} --to {place}",
        f"split {tmp_path}/f --to {tmp_path}/near {place}",
        f"split {place} -o {tmp_path}/near",
        f"join {place} -o {place}/f.00.dcc",
        f"verify {place}",
        f"repair {place}/absent",
        f"verify cache::{place}",
        f"split {tmp_path}/f --name g --to ' {place}'",
        f"split {tmp_path}/f --to {place.replace('://', '//')}",
        f"split {tmp_path}/f --to file://{place.partition('://')[2]}",
        f"verify {place.replace('://', ':/')}",
    ]
    for command in commands:
        for flags in ("", " --json"):
            shown = "".join(dcc(command + flags)[1:])
            assert shown
            assert not [secret for secret in ("hun", "ter2", KEY_ID, SECRET) if secret in shown]


@pytest.mark.parametrize(
    ("extra", "module"), [("s3", "s3fs"), ("s3", "fsspec"), ("sftp", "paramiko")]
)
def test_a_missing_extra_is_named(extra, module):
    place = f"{extra}://user:password@{LOOPBACK}:{free_port()}/shards"
    script = (
        f"import sys; sys.modules[{module!r}] = None; from dcc_core.cli import main; exit(main())"
    )
    command = [sys.executable, "-c", script, "verify", place]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 2
    assert module in done.stderr.partition("pip install")[2]


def test_any_other_file_system_of_fsspec_serves(tmp_path):
    place = f"memory://{tmp_path}"
    for data in (b"old", b"new"):
        written = split(BytesIO(data), place, 2, 1, name="f", overwrite=True).written
    fsspec.filesystem("memory").rm_file(written[0])
    assert repair(place).written == written[:1]
    assert join(place, output := BytesIO()).healthy
    assert output.getvalue() == b"new"
