"""The operations on a place, as S3 requests.

A folder is a prefix of keys. No request needs more than the right to list, read, write and delete
under the prefix of the place, so a policy may be limited to `PREFIX/*`.
"""

import errno
import os
from contextlib import suppress
from typing import Any

import fsspec.config

from dcc_core.storage.places.location import Access, Entry
from dcc_core.storage.places.s3.bucket import Bucket, http_status, response_of
from dcc_core.storage.places.s3.upload import Upload, put_object
from dcc_core.storage.places.server import Client
from dcc_core.storage.places.url import Url
from dcc_core.storage.tasks import Task

# These answers concern the whole bucket or the login. Any other concerns one request.
_STATUSES_OF_A_STORE_THAT_IS_DOWN = {301, 401, 502, 503, 504}
_CODES_OF_A_STORE_THAT_IS_DOWN = {
    "AccountProblem",
    "AllAccessDisabled",
    "AuthorizationHeaderMalformed",
    "ExpiredToken",
    "InvalidAccessKeyId",
    "InvalidBucketName",
    "InvalidToken",
    "NoSuchBucket",
    "RequestTimeTooSkewed",
    "SignatureDoesNotMatch",
}
_SECONDS_TO_ABORT = 3


class S3Client(Client):
    """One login to a bucket. Several threads may use it at once."""

    holds_objects = True

    def __init__(self, url: Url, timeout: float) -> None:
        self._url = url
        self._timeout = timeout
        self._uploads: list[Upload] = []
        settings = fsspec.config.conf.get("s3", {})
        self.secrets = [url.user] if url.password is not None else []
        self.secrets += [str(settings.get(key, "")) for key in ("key", "secret", "token")]

    def connect(self) -> None:
        self._bucket = Bucket(self._url, self._timeout)

    def is_refusal(self, error: Exception) -> bool:
        if response := response_of(error):
            return (
                http_status(error) not in _STATUSES_OF_A_STORE_THAT_IS_DOWN
                and response.get("Error", {}).get("Code") not in _CODES_OF_A_STORE_THAT_IS_DOWN
            )
        raised_here = (errno.ENOENT, errno.EEXIST, errno.EFBIG, errno.EILSEQ)
        return getattr(error, "errno", None) in raised_here and error.__cause__ is None

    def entry(self, path: str) -> Entry:
        key = _key(path)
        denied = None
        try:
            if key and (found := self._object(key)):
                return found
        except PermissionError as error:
            # A policy for dcc/* refuses every question about dcc itself.
            if not self.is_refusal(denied := error):
                raise
        try:
            page = self._list(_prefix(path), MaxKeys=1)
        except PermissionError as error:
            if denied or not key or not self.is_refusal(error):
                raise
            page = {}
        if not key or page.get("Contents") or page.get("CommonPrefixes"):
            return Entry("folder")
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))

    def children(self, path: str) -> dict[str, Entry]:
        prefix = _prefix(path)
        found: dict[str, Entry] = {}
        position: dict[str, str] = {}
        while True:
            page = self._list(prefix, **position)
            for each in page.get("CommonPrefixes", []):
                found.setdefault(each["Prefix"][len(prefix) : -1], Entry("folder"))
            for each in page.get("Contents", []):
                found[each["Key"][len(prefix) :]] = _file(each["Size"], each)
            if not page.get("IsTruncated"):
                # A web console makes a folder by storing an empty object under its prefix.
                found.pop("", None)
                return found
            position = {"ContinuationToken": page["NextContinuationToken"]}

    def resolved(self, path: str) -> str:
        return path

    def read(self, path: str, offset: int, length: int) -> bytes:
        return self._bucket.read(_key(path), offset, length)

    def read_fresh(self, path: str, limit: int) -> bytes:
        return self.read(path, 0, limit)

    def create(self, path: str, access: Access, size: int) -> Upload:
        self._uploads.append(upload := Upload(self._bucket, _key(path), size))
        return upload

    def put(self, path: str, data: bytes, new: bool) -> None:
        try:
            put_object(self._bucket, _key(path), data, **({"IfNoneMatch": "*"} if new else {}))
        except OSError as error:
            if new and http_status(error) == 501:
                # This store has no conditional writes.
                put_object(self._bucket, _key(path), data)
            elif not new or http_status(error) not in (409, 412):
                raise
            # After a retry, the object may be from our first attempt. The caller reads it back.
            elif not response_of(error)["ResponseMetadata"].get("RetryAttempts"):
                raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None

    def move(self, path: str, target: str, overwrite: bool) -> None:
        size = self.entry(path).size
        self.create(target, Access(), size).copy_from(_key(path), size)
        self.remove(path)

    def remove(self, path: str) -> None:
        self._bucket.call("delete_object", Key=_key(path))

    def make_folder(self, path: str, access: Access) -> None:
        """Do nothing, since writing an object makes its folder."""

    def remove_folder(self, path: str) -> None:
        """Do nothing, since a folder vanishes with its last object."""

    def close(self) -> None:
        # Unfinished uploads are billed, so this is worth a try even if the store counts as down.
        if unfinished := [upload for upload in self._uploads if upload.is_unfinished]:
            Task(lambda: _abandon_all(unfinished)).done.wait(_SECONDS_TO_ABORT)

    def _object(self, key: str) -> Entry | None:
        """Return the entry of the object with this key, or None if there is none."""
        try:
            head = self._bucket.call("head_object", Key=key)
        except OSError as error:
            if http_status(error) == 404:
                return None
            if http_status(error) not in (400, 403):
                raise
            # HEAD gives no reason, and a limited policy makes it answer 403 for a missing key.
            listed = self._list(key, MaxKeys=1).get("Contents", [])
            return next((_file(each["Size"], each) for each in listed if each["Key"] == key), None)
        return _file(head["ContentLength"], head)

    def _list(self, prefix: str, **parameters: Any) -> Any:
        return self._bucket.call("list_objects_v2", Prefix=prefix, Delimiter="/", **parameters)


def _abandon_all(uploads: list[Upload]) -> None:
    for upload in uploads:
        with suppress(OSError):
            upload.abandon()


def _file(size: int, description: dict[str, Any]) -> Entry:
    date = description.get("LastModified")
    return Entry("file", size, modified=date.timestamp() if date else None)


def _key(path: str) -> str:
    try:
        path.encode()
    except UnicodeEncodeError:
        raise OSError(errno.EILSEQ, "S3 takes only names that are valid UTF-8") from None
    return path.removeprefix("/")


def _prefix(path: str) -> str:
    return _key(f"{path}/")
