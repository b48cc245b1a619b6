"""From what a user calls a place to a Location, with one login for each server."""

import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from dcc_core.errors import InvalidInput
from dcc_core.extras import install_command
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.places.location import Location
from dcc_core.storage.places.remote import Client, RemoteFile, Server
from dcc_core.storage.places.url import Url, parse_url, refuse_lookalike

PathLike = str | os.PathLike[str]
Paths = PathLike | Iterable[PathLike]

_EXTRAS = {"s3": "s3", "s3a": "s3", "sftp": "sftp", "ssh": "sftp"}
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
        text = os.fspath(place)
        if text.lower().startswith("file://"):
            from urllib.request import url2pathname

            return LocalFile(Path(url2pathname(text[len("file://") :].removeprefix("localhost"))))
        if not (url := parse_url(text)):
            refuse_lookalike(text)
            return LocalFile(Path(text))
        if (login := url._replace(path="")) not in self._servers:
            self._servers[login] = Server(url, _client(url, self._timeout), self._timeout)
        return RemoteFile(self._servers[login], url.path)

    def locate_all(self, places: Paths) -> list[Location]:
        return [*map(self.locate, [places] if isinstance(places, str | os.PathLike) else places)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for server in self._servers.values():
            server.close()


def _client(url: Url, timeout: float) -> Client:
    extra = _EXTRAS.get(url.scheme)
    if extra and not url.host:
        raise InvalidInput(f"{url} names no {'bucket' if extra == 's3' else 'host'}")
    try:
        if extra == "sftp":
            from dcc_core.storage.places.sftp import SftpClient

            return SftpClient(url, timeout)
        from dcc_core.storage.places.objects import ObjectClient

        return ObjectClient(url, timeout)
    except ImportError as error:
        need = extra and f"the packages of the extra {extra}: {install_command(extra)}"
        raise InvalidInput(
            f"{url.scheme}:// needs {need if extra else f'fsspec and its back end: {error}'}"
        ) from None
    except ValueError:
        raise InvalidInput(f"fsspec knows no file system called {url.scheme}://") from None
