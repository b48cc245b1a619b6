"""The requests to one bucket, sent through s3fs with the user's AWS and fsspec settings."""

import os
from typing import Any

import botocore.session
import fsspec.config
import s3fs
from botocore.exceptions import ClientError

from dcc_core.storage.places.deadline import renew_deadline
from dcc_core.storage.places.url import Url

# Our own deadline ends each wait. botocore's must outlast the completion of a large upload.
_READ_TIMEOUT = 3600
# Each of these botocore options would outrank the AWS setting that it is listed under.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "max_attempts": {"retries": {"total_max_attempts": 3}},
    # Some stores refuse botocore's CRC32 checksums. Uploads carry an MD5 sum instead.
    "request_checksum_calculation": {"request_checksum_calculation": "when_required"},
    "response_checksum_validation": {"response_checksum_validation": "when_required"},
}


class Bucket:
    """A client for the bucket that `url` names."""

    def __init__(self, url: Url, timeout: float) -> None:
        self.name = url.host
        settings = fsspec.config.conf.get("s3", {})
        login: dict[str, str] = {}
        if url.password is not None:
            login = {"key": url.user, "secret": url.password}
        elif url.user:
            login = {"profile": url.user}
        profile = login.get("profile", settings.get("profile"))
        in_profile = botocore.session.Session(profile=profile).get_scoped_config()
        config = {"connect_timeout": timeout + 1, "read_timeout": max(timeout + 1, _READ_TIMEOUT)}
        for setting, options in _DEFAULTS.items():
            if setting not in in_profile and not os.getenv(f"AWS_{setting.upper()}"):
                config |= options
        self._fs = s3fs.S3FileSystem(
            skip_instance_cache=True,
            use_listings_cache=False,
            config_kwargs=config | settings.get("config_kwargs", {}),
            **login,
        )
        # s3fs would repeat all of botocore's attempts.
        self._fs.retries = 1
        # Each of the attempts that the user allows gets a time-out of its own.
        self._fs.connect().meta.events.register("before-send.s3", lambda **_: renew_deadline())

    def call(self, operation: str, *, timeouts: float = 1, **parameters: object) -> Any:
        """Return the response to a boto3 operation, which may take `timeouts` time-outs."""
        renew_deadline(timeouts)
        return self._fs.call_s3(operation, Bucket=self.name, **parameters)

    def read(self, key: str, offset: int, length: int) -> bytes:
        """Return a range of an object, or the part of the range that exists."""
        request = {"path": f"{self.name}/{key}", "start": offset, "end": offset + length}
        try:
            try:
                return bytes(self._fs.cat_file(**request))
            except s3fs.core.S3_RETRYABLE_ERRORS:
                # botocore does not try again if the connection breaks within the response's body.
                return bytes(self._fs.cat_file(**request))
        except OSError as error:
            if http_status(error) == 416:
                return b""
            raise


def response_of(error: BaseException) -> dict[str, Any]:
    """Return the store's response that caused `error`, which is empty if it did not answer."""
    cause = error.__cause__
    return dict(cause.response) if isinstance(cause, ClientError) else {}


def http_status(error: BaseException) -> int | None:
    """Return the HTTP status that caused `error`, or None if the store did not answer."""
    status: int | None = response_of(error).get("ResponseMetadata", {}).get("HTTPStatusCode")
    return status
