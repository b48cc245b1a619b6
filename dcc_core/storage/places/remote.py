"""Files on a server."""

from __future__ import annotations

import errno
import os
import posixpath
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from dcc_core.storage.places.location import Access, Entry, Location, Writer
from dcc_core.storage.places.server import Server

Result = TypeVar("Result")


class RemoteFile(Location):
    """The name of a file or folder on a server."""

    def __init__(self, server: Server, path: str) -> None:
        self.holds_objects = server.client.holds_objects
        self.server = server.url.address
        self.path = path
        self._server = server
        self._client = server.client

    def __str__(self) -> str:
        return self._server.url.shown(self.path)

    @property
    def name(self) -> str:
        return posixpath.basename(self.path)

    @property
    def parent(self) -> RemoteFile:
        return RemoteFile(self._server, self.path.rpartition("/")[0])

    def __truediv__(self, name: str) -> RemoteFile:
        return RemoteFile(self._server, f"{self.path}/{name}")

    def resolved(self) -> RemoteFile:
        if self.holds_objects or not (entry := self.entry()) or not entry.link:
            return self
        return RemoteFile(self._server, self._ask(self._client.resolved))

    @property
    def identity(self) -> Hashable:
        url = self._server.url._replace(scheme=self._server.url.protocol)
        return url.shown(posixpath.normpath("/" + self.path.lstrip("/")))

    @property
    def device(self) -> Hashable:
        url = self._server.url
        # Two profiles may have buckets of one name in different stores.
        return (url.address, url.user) if self.holds_objects else url.address

    @property
    def lane(self) -> Hashable:
        return str(self) if self.holds_objects else self._server

    def entry(self) -> Entry | None:
        try:
            return self._ask(self._client.entry)
        except FileNotFoundError:
            return None
        except OSError as error:
            return Entry("other", problem=error)

    def children(self) -> dict[str, Entry]:
        return self._ask(self._client.children)

    def read(self, offset: int, length: int) -> bytes:
        return self._ask(self._client.read, offset, length)

    def read_fresh(self, limit: int) -> bytes:
        return self._ask(self._client.read_fresh, limit)

    def create_new(self, data: bytes) -> None:
        # Some servers ignore the demand that a name be new, so look before and afterwards too.
        self._require_free()
        self._ask(self._client.put, data, True)
        if self.read_fresh(len(data) + 1) != data:
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(self))

    def rewrite(self, data: bytes) -> None:
        entry = self._ask(self._client.entry)
        if entry.link or entry.kind != "file":
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(self))
        self._ask(self._client.put, data, False)

    def create(self, access: Access, size: int) -> Writer:
        if access.server != self.server:
            access = access._replace(owner=None)
        return _RemoteWriter(self._ask(self._client.create, access, size), self._server, self.path)

    def move(self, target: RemoteFile, overwrite: bool) -> None:
        if not overwrite:
            target._require_free()
        self._ask(self._client.move, target.path, overwrite)

    def remove(self) -> None:
        with suppress(FileNotFoundError):
            self._ask(self._client.remove)

    def make_folder(self, access: Access) -> None:
        self._ask(self._client.make_folder, access if access.server == self.server else Access())

    def remove_folder(self) -> None:
        self._ask(self._client.remove_folder)

    def _require_free(self) -> None:
        if found := self.entry():
            if found.problem and not found.link:
                raise found.problem
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(self))

    def _ask(self, request: Callable[..., Result], *arguments: object) -> Result:
        return self._server.ask(partial(request, self.path, *arguments), self.path)


class _RemoteWriter:
    """Puts each call to a client's writer under the server's time-out."""

    def __init__(self, writer: Writer, server: Server, path: str) -> None:
        self._writer = writer
        self._ask: Callable[[Callable[[], None]], None] = partial(server.ask, path=path)

    def write(self, data: bytes) -> None:
        self._ask(partial(self._writer.write, data))

    def seal(self) -> None:
        self._ask(self._writer.seal)

    def commit(self) -> None:
        self._ask(self._writer.commit)

    def abandon(self) -> None:
        self._ask(self._writer.abandon)
