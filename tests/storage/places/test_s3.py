"""S3: accounts, policies, and stores that are slow, strict or failing."""

import threading
import time
from io import BytesIO
from urllib.request import Request, urlopen

import pytest

from dcc_core.storage import join, repair, split, verify
from dcc_core.storage.places.location import Access, Unreachable
from dcc_core.storage.places.s3 import upload
from dcc_core.storage.places.s3.bucket import Bucket
from dcc_core.storage.places.session import Session
from tests.storage.damage import noise
from tests.storage.places.faults import S3Front, why_unreachable
from tests.storage.servers import KEY_ID, SECRET

PART = 5 << 20

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning"),
]


@pytest.fixture
def front(s3, monkeypatch):
    with S3Front(s3) as front:
        monkeypatch.setenv("AWS_ENDPOINT_URL", front.endpoint)
        yield front
        front.shutdown()


@pytest.fixture
def folder(front, s3, tmp_path):
    with Session(30) as session:
        yield session.locate(s3.place(tmp_path))


def write(file, *chunks):
    writer = file.create(Access(), 0)
    for chunk in chunks:
        writer.write(chunk)
    writer.seal()
    writer.commit()


def is_completion(request):
    return request.method == "POST" and "uploadId" in request.query


def test_a_refused_login_and_a_missing_bucket_are_named(s3, tmp_path):
    def demand_a_login_after(requests):
        url = f"{s3.endpoint}/moto-api/reset-auth"
        urlopen(Request(url, requests, {"Content-Type": "text/plain"}), timeout=30).close()

    for place in ("s3://absent/shards", "s3://absent"):
        assert "bucket does not exist" in why_unreachable(place, tmp_path)
    demand_a_login_after(b"0")
    try:
        assert "Access Key" in why_unreachable(s3.place(tmp_path), tmp_path)
    finally:
        demand_a_login_after(b"inf")


def test_a_profile_names_an_account_and_its_endpoint(s3, tmp_path, monkeypatch):
    keys = f"aws_access_key_id = {KEY_ID}\naws_secret_access_key = {SECRET}\n"
    (tmp_path / "config").write_text(f"[profile other]\n{keys}")
    monkeypatch.setenv("AWS_CONFIG_FILE", str(tmp_path / "config"))
    assert split(BytesIO(b"data"), f"s3://other@{s3.BUCKET}{tmp_path}", 1, 1, name="f").healthy
    assert "nobody" in why_unreachable(f"s3://nobody@{s3.BUCKET}{tmp_path}", tmp_path)


def test_parts_are_equal_and_carry_no_newer_checksum(front, folder, s3, tmp_path):
    data = noise(2 * PART + 1000)
    write(folder / "f", data[:3_000_001], data[3_000_001:-10], data[-10:])
    puts = [request for request in front.requests if request.method == "PUT"]
    assert [request.size for request in puts] == [PART, PART, 1000]
    assert all(request.headers["Content-MD5"] for request in puts)
    assert not [name for request in puts for name in request.headers if "checksum" in name.lower()]
    assert s3.contents(tmp_path) == {"f": data}


def test_a_large_object_is_renamed_in_parts(front, folder, s3, tmp_path, monkeypatch):
    monkeypatch.setattr(upload, "_LARGEST_SINGLE_COPY", PART)
    monkeypatch.setattr(upload, "_COPIED_PART", PART)
    s3.put(tmp_path / "f", data := noise(PART + 1))
    (folder / "f").move(folder / "g", overwrite=False)
    assert sum("partNumber" in request.query for request in front.requests) == 2
    assert s3.contents(tmp_path) == {"g": data}


def test_a_stream_with_too_many_parts_is_refused_with_advice(folder, monkeypatch):
    monkeypatch.setattr(upload, "_MOST_PARTS", 1)
    with pytest.raises(OSError, match="split a file instead of a pipe"):
        write(folder / "f", bytes(PART + 1))
    assert (folder / "f").entry() is None


@pytest.mark.parametrize(("source", "attempts"), [(None, 3), ("variable", 1), ("profile", 4)])
def test_the_users_number_of_attempts_holds(front, folder, home, monkeypatch, source, attempts):
    monkeypatch.setattr("random.random", lambda: 0.001)
    if source == "variable":
        monkeypatch.setenv("AWS_MAX_ATTEMPTS", str(attempts))
    if source == "profile":
        (home / ".aws").mkdir()
        (home / ".aws/config").write_text(f"[default]\nmax_attempts = {attempts}\n")
    front.rule = lambda request: (503, "SlowDown")
    with pytest.raises(Unreachable, match="SlowDown"):
        folder.children()
    assert len(front.requests) == attempts


def test_a_policy_may_be_limited_to_one_prefix(front, s3, tmp_path):
    prefix = f"{str(tmp_path)[1:]}/dcc/"

    def policy(request):
        allowed = (request.key or request.query.get("prefix", "")).startswith(prefix)
        # Without the right to list the whole bucket, S3 does not admit that a key is missing.
        if allowed and request.method == "HEAD":
            allowed = request.key.removeprefix(prefix) in s3.contents(tmp_path / "dcc")
        return None if allowed else (403, "AccessDenied")

    front.rule = policy
    place = s3.place(tmp_path / "dcc")
    for data in (b"old", b"new"):
        split(BytesIO(data), place, 1, 1, name="f", overwrite=True)
    s3.delete(tmp_path / "dcc/f.00.dcc")
    assert repair(place).written == (f"{place}/f.00.dcc",)
    assert join(f"{place}/f.00.dcc", output := BytesIO()).recoverable
    assert output.getvalue() == b"new"
    with pytest.raises(PermissionError):
        split(BytesIO(b"data"), s3.place(tmp_path / "elsewhere"), 1, 1, name="f")


@pytest.mark.parametrize(
    "refusal",
    [(403, "InvalidObjectState"), (403, "AccessDenied"), (400, "KMS.DisabledException")],
    ids=lambda refusal: refusal[1],
)
def test_one_refused_object_costs_only_itself(front, s3, tmp_path, refusal):
    split(BytesIO(b"data"), s3.place(tmp_path), 2, 1, name="f")
    front.rule = lambda request: refusal if request.key.endswith("f.00.dcc") else None
    report = join(s3.place(tmp_path), output := BytesIO())
    assert (output.getvalue(), report.healthy) == (b"data", False)
    [refused] = [shard for shard in report.shards if shard.status != "ok"]
    assert refused.status != "unreachable"
    assert refusal[1] in refused.detail


def test_each_page_of_a_listing_and_a_completion_get_their_own_time(
    front, s3, tmp_path, monkeypatch
):
    call = Bucket.call

    def with_small_pages(bucket, operation, **parameters):
        pages = {"MaxKeys": 1} if operation == "list_objects_v2" else {}
        return call(bucket, operation, **pages | parameters)

    names = [*"abcde"]
    for name in names:
        s3.put(tmp_path / name, b"")
    monkeypatch.setattr(Bucket, "call", with_small_pages)
    with Session(2) as session:
        folder = session.locate(s3.place(tmp_path))
        front.rule = lambda request: time.sleep(0.5)
        assert sorted(folder.children()) == names
        front.rule = lambda request: time.sleep(2.5) if is_completion(request) else None
        write(folder / "f", bytes(PART))
        assert (folder / "f").entry().size == PART


@pytest.mark.parametrize("failure", [(400, "InvalidPart"), (503, "ServiceUnavailable"), "silence"])
def test_a_failed_upload_is_aborted(front, s3, tmp_path, monkeypatch, failure):
    monkeypatch.setenv("AWS_MAX_ATTEMPTS", "1")
    ended = threading.Event()

    def fail_at_the_end(request):
        if failure == "silence" and request.query.get("partNumber") == "2":
            ended.wait(60)
            return 400, "RequestTimeout"
        return failure if is_completion(request) else None

    front.rule = fail_at_the_end
    with pytest.raises(OSError, match=r"f\.00\.dcc"):
        split(BytesIO(bytes(PART)), s3.place(tmp_path), 1, 0, name="f", timeout=3)
    ended.set()
    assert [name for name in s3.contents(tmp_path) if name.startswith("f.")] == []


def test_the_store_decides_between_two_writers_of_a_new_name(front, folder, s3, tmp_path):
    def overtake(request):
        if request.method == "PUT":
            s3.put(tmp_path / "lock", b"the other writer")

    front.rule = overtake
    with pytest.raises(FileExistsError):
        (folder / "lock").create_new(b"this writer")
    assert s3.contents(tmp_path) == {"lock": b"the other writer"}


def test_a_store_may_lack_conditional_writes(front, folder):
    front.rule = lambda request: request.headers["If-None-Match"] and (501, "NotImplemented")
    (folder / "lock").create_new(b"first")
    with pytest.raises(FileExistsError):
        (folder / "lock").create_new(b"second")
    assert (folder / "lock").read_fresh(100) == b"first"


def test_a_lost_answer_does_not_cost_a_writer_its_own_file(front, folder, s3, tmp_path):
    def store_but_report_failure(request):
        if request.method == "PUT" and not s3.contents(tmp_path):
            s3.put(tmp_path / "lock", b"mine")
            return 500, "InternalError"
        return None

    front.rule = store_but_report_failure
    (folder / "lock").create_new(b"mine")
    assert [request.method for request in front.requests].count("PUT") == 2


def test_the_empty_object_of_a_web_consoles_folder_is_no_file(s3, tmp_path):
    s3.put(f"{tmp_path}/", b"")
    split(BytesIO(b"data"), s3.place(tmp_path), 1, 1, name="f")
    assert [shard.status for shard in verify(s3.place(tmp_path)).shards] == ["ok", "ok"]
