"""Files on a server. Every request has a time-out, after which the server counts as down."""

from __future__ import annotations

import errno
import os
import posixpath
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from threading import Lock
from typing import Protocol, TypeVar

from dcc_core.storage.places.location import Access, Entry, Location, Unreachable, Writer, reason
from dcc_core.storage.places.url import Url
from dcc_core.storage.tasks import Task

Result = TypeVar("Result")

_KEY_VARIABLES = ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")
# An object store renames by copying, and gets one more time-out for each so many bytes.
_BYTES_COPIED_IN_TIME = 100_000_000


class Client(Protocol):
    """A protocol's own calls. Any of them may hang, or raise anything."""

    holds_objects: bool
    secrets: list[str]

    def connect(self) -> None: ...
    def is_refusal(self, error: Exception) -> bool:
        """Whether the server itself answered with this error, and can be asked again."""

    def entry(self, path: str) -> Entry: ...
    def children(self, path: str) -> dict[str, Entry]: ...
    def resolved(self, path: str) -> str: ...
    def read(self, path: str, offset: int, length: int) -> bytes: ...
    def create(self, path: str, access: Access, size: int) -> Writer: ...
    def put(self, path: str, data: bytes, new: bool) -> None: ...
    def read_fresh(self, path: str, limit: int) -> bytes: ...
    def move(self, path: str, target: str, overwrite: bool) -> None: ...
    def remove(self, path: str) -> None: ...
    def make_folder(self, path: str, access: Access) -> None: ...
    def remove_folder(self, path: str) -> None: ...
    def close(self) -> None: ...


class Server:
    """One login, made on first use."""

    def __init__(self, url: Url, client: Client, timeout: float) -> None:
        self.url = url
        self.client = client
        self._timeout = timeout
        self._connected = False
        self._down = ""
        self._connecting = Lock()
        # One channel takes one request at a time; an object store takes many.
        self._turn: AbstractContextManager[object] = (
            nullcontext() if client.holds_objects else Lock()
        )

    def ask(self, request: Callable[[], Result], path: str, timeouts: int = 1) -> Result:
        with self._connecting:
            if not self._connected:
                self._wait(self.client.connect, path, self._timeout)
                self._connected = True
        with self._turn:
            return self._wait(request, path, self._timeout * timeouts)

    def close(self) -> None:
        self._down = self._down or "the connection was closed"
        with suppress(Exception):
            self.client.close()

    def _wait(self, request: Callable[[], Result], path: str, seconds: float) -> Result:
        if not self._down:
            task = Task(request)
            try:
                if task.done.wait(seconds):
                    return task.result()
                self._down = f"no answer within {seconds:g} s"
            except Exception as error:
                if self._connected and self.client.is_refusal(error):
                    kind = type(error) if isinstance(error, OSError) else OSError
                    number = getattr(error, "errno", None)
                    raise kind(number, self._without_secrets(error), self.url.shown(path)) from None
                self._down = self._without_secrets(error)
            except BaseException:
                # An interrupted request still holds the channel, and must end before the clean-up.
                task.done.wait(seconds)
                raise
        raise Unreachable(errno.EHOSTUNREACH, self._down, self.url.shown(path))

    def _without_secrets(self, error: Exception) -> str:
        text = reason(error)
        secrets = [self.url.password, *self.client.secrets, *map(os.getenv, _KEY_VARIABLES)]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            text = text.replace(secret, "***")
        return " ".join(text.split())


class RemoteFile(Location):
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
        return self._server.url.shown(posixpath.normpath("/" + self.path.lstrip("/")))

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
        self._ask(self._client.put, data, True)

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
        if not overwrite and (found := target.entry()):
            raise found.problem or FileExistsError(errno.EEXIST, "File exists", str(target))
        copied = entry.size if self.holds_objects and (entry := self.entry()) else 0
        request = partial(self._client.move, self.path, target.path, overwrite)
        self._server.ask(request, self.path, 1 + copied // _BYTES_COPIED_IN_TIME)

    def remove(self) -> None:
        with suppress(FileNotFoundError):
            self._ask(self._client.remove)

    def make_folder(self, access: Access) -> None:
        self._ask(self._client.make_folder, access if access.server == self.server else Access())

    def remove_folder(self) -> None:
        self._ask(self._client.remove_folder)

    def _ask(self, request: Callable[..., Result], *arguments: object) -> Result:
        return self._server.ask(partial(request, self.path, *arguments), self.path)


class _RemoteWriter:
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
