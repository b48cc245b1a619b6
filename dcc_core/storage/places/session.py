"""Turns the paths and URLs that a user gives into Locations, with one login for each server."""

import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from dcc_core.errors import InvalidInput
from dcc_core.extras import install_command
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.places.location import Location
from dcc_core.storage.places.remote import RemoteFile
from dcc_core.storage.places.server import Client, Server
from dcc_core.storage.places.url import Url, file_url_path, parse_url, refuse_lookalike

PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]

_NEEDS = {
    "s3": f"the packages of the extra s3: {install_command('s3')}",
    "sftp": f"OpenSSH's ssh and a login by key, or else paramiko: {install_command('sftp')}",
}
_LONGEST_TIMEOUT = 86_400


class Session:
    """The servers of one command. Leaving the block logs out."""

    def __init__(self, timeout: float) -> None:
        number = isinstance(timeout, int | float) and math.isfinite(timeout)
        if not number or not 0 < timeout <= _LONGEST_TIMEOUT:
            raise InvalidInput(
                f"timeout must be above 0 and at most {_LONGEST_TIMEOUT:,} seconds",
                parameter="timeout",
            )
        self._timeout = timeout
        self._servers: dict[Url, Server] = {}

    def locate(self, place: PathLike) -> Location:
        """Return the Location of a path or a URL. No server is contacted yet."""
        text = os.fspath(place)
        if path := file_url_path(text):
            return LocalFile(path)
        if not (url := parse_url(text)):
            refuse_lookalike(text)
            return LocalFile(Path(text))
        if (login := url._replace(path="")) not in self._servers:
            self._servers[login] = Server(url, _client(url, self._timeout), self._timeout)
        return RemoteFile(self._servers[login], url.path)

    def locate_all(self, places: Paths) -> list[Location]:
        """Return the Locations of one place or of several."""
        return [*map(self.locate, [places] if isinstance(places, str | os.PathLike) else places)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for server in self._servers.values():
            server.close()


def _client(url: Url, timeout: float) -> Client:
    """Return a client for the URL's protocol, whose packages are imported only now."""
    if url.protocol in _NEEDS and not url.host:
        raise InvalidInput(f"{url} names no {'bucket' if url.protocol == 's3' else 'host'}")
    try:
        if url.protocol == "sftp":
            from dcc_core.storage.places.sftp.client import SftpClient

            return SftpClient(url, timeout)
        if url.protocol == "s3":
            from dcc_core.storage.places.s3.client import S3Client

            return S3Client(url, timeout)
        from dcc_core.storage.places.other_systems import FsspecClient

        return FsspecClient(url)
    except ImportError as error:
        need = _NEEDS.get(url.protocol, f"fsspec and its back end: {error}")
        raise InvalidInput(f"{url.scheme}:// needs {need}") from None
