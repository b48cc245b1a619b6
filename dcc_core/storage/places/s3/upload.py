"""Writing one object, which stays invisible until it is committed."""

import errno
from base64 import b64encode
from hashlib import md5
from typing import Any

from dcc_core.storage.places.location import Writer
from dcc_core.storage.places.s3.bucket import Bucket, http_status

# S3's limits. Every part of an upload but the last must have the smallest size or more.
_SMALLEST_PART = 5 << 20
_MOST_PARTS = 10_000
_LARGEST_SINGLE_COPY = 5 << 30
# Fewer than S3 allows, since an object may turn out somewhat larger than expected.
_PLANNED_PARTS = 9_500
_COPIED_PART = 1 << 30
# A store gets one more time-out for each so many bytes that it must copy or assemble.
_BYTES_COPIED_IN_TIME = 100_000_000
_TIMEOUTS_TO_COMPLETE = 10


def put_object(bucket: Bucket, key: str, data: bytes, **conditions: Any) -> None:
    """Store `data` with one request."""
    bucket.call("put_object", Key=key, **_body(data), **conditions)


class Upload(Writer):
    """An object of about `size` bytes. One part of it is held in memory.

    All parts but the last have the same size, which Cloudflare R2 requires. An object that is
    smaller than a part is stored with one request when it is committed.
    """

    def __init__(self, bucket: Bucket, key: str, size: int) -> None:
        self._bucket = bucket
        self._key = key
        self._part_bytes = max(_SMALLEST_PART, size // _PLANNED_PARTS)
        self._buffer = bytearray()
        self._size = 0
        self._parts: list[dict[str, object]] = []
        self._upload_id: str | None = None

    @property
    def is_unfinished(self) -> bool:
        """Whether the store keeps parts that have been neither committed nor aborted."""
        return self._upload_id is not None

    def write(self, data: bytes) -> None:
        self._buffer += data
        while len(self._buffer) >= self._part_bytes:
            self._send_part()

    def seal(self) -> None:
        if self._parts and self._buffer:
            self._send_part()

    def commit(self) -> None:
        if self._parts:
            self._call(
                "complete_multipart_upload",
                MultipartUpload={"Parts": self._parts},
                timeouts=_TIMEOUTS_TO_COMPLETE + self._size // _BYTES_COPIED_IN_TIME,
            )
            self._upload_id = None
        else:
            put_object(self._bucket, self._key, bytes(self._buffer))
        self._buffer.clear()

    def abandon(self) -> None:
        self._buffer.clear()
        if self._upload_id:
            try:
                self._call("abort_multipart_upload")
            except OSError as error:
                if http_status(error) != 404:
                    raise
            self._upload_id = None

    def copy_from(self, key: str, size: int) -> None:
        """Let the store fill this object from another one of `size` bytes, and commit it."""
        source = {"Bucket": self._bucket.name, "Key": key}
        if size <= _LARGEST_SINGLE_COPY:
            timeouts = 1 + size // _BYTES_COPIED_IN_TIME
            self._bucket.call("copy_object", Key=self._key, CopySource=source, timeouts=timeouts)
            return
        step = max(_COPIED_PART, self._part_bytes)
        for start in range(0, size, step):
            response = self._call(
                "upload_part_copy",
                PartNumber=self._next_part_number(),
                CopySource=source,
                CopySourceRange=f"bytes={start}-{min(start + step, size) - 1}",
                timeouts=1 + step // _BYTES_COPIED_IN_TIME,
            )
            self._note_part(response["CopyPartResult"], min(step, size - start))
        self.commit()

    def _send_part(self) -> None:
        part = bytes(self._buffer[: self._part_bytes])
        del self._buffer[: self._part_bytes]
        response = self._call("upload_part", PartNumber=self._next_part_number(), **_body(part))
        self._note_part(response, len(part))

    def _next_part_number(self) -> int:
        if len(self._parts) == _MOST_PARTS:
            raise OSError(
                errno.EFBIG,
                f"S3 takes at most {_MOST_PARTS:,} parts, which here hold {self._size:,} bytes; "
                "split a file instead of a pipe, so that its size is known",
            )
        return len(self._parts) + 1

    def _note_part(self, response: dict[str, Any], size: int) -> None:
        self._parts.append({"PartNumber": len(self._parts) + 1, "ETag": response["ETag"]})
        self._size += size

    def _call(self, operation: str, **parameters: Any) -> Any:
        """Send a request that belongs to the multipart upload, which is started if need be."""
        if not self._upload_id:
            started = self._bucket.call("create_multipart_upload", Key=self._key)
            self._upload_id = started["UploadId"]
        return self._bucket.call(operation, Key=self._key, UploadId=self._upload_id, **parameters)


def _body(data: bytes) -> dict[str, Any]:
    """Return the arguments of `Bucket.call` that send `data`, with a sum for the store to check."""
    checksum = b64encode(md5(data, usedforsecurity=False).digest()).decode()
    return {"Body": data, "ContentMD5": checksum, "timeouts": max(1, len(data) // _SMALLEST_PART)}
