"""One login to a server. A request that exceeds the time-out makes the server count as down."""

import errno
import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from threading import Lock
from typing import Protocol, TypeVar

from dcc_core.storage.places.deadline import Deadline
from dcc_core.storage.places.location import Access, Entry, Unreachable, Writer, reason
from dcc_core.storage.places.url import Url
from dcc_core.storage.tasks import Task

Result = TypeVar("Result")

_KEY_VARIABLES = ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN")


class Client(Protocol):
    """The operations of `Location` in one network protocol. Each may hang, or raise anything.

    Attributes:
        holds_objects: Whether the server is an object store, which takes many requests at once.
        secrets: Passwords and keys that must be removed from error messages.
    """

    holds_objects: bool
    secrets: list[str]

    def connect(self) -> None:
        """Log in. This is called once, before any other operation."""

    def is_refusal(self, error: Exception) -> bool:
        """Return whether the error concerns only one request, so that others may be sent."""

    def entry(self, path: str) -> Entry:
        """Return what has this name, or raise FileNotFoundError."""

    def children(self, path: str) -> dict[str, Entry]:
        """Return the entries of a folder by name."""

    def resolved(self, path: str) -> str:
        """Return the path that a symbolic link leads to."""

    def read(self, path: str, offset: int, length: int) -> bytes:
        """Return a part of a file, which may stay open for the next call."""

    def read_fresh(self, path: str, limit: int) -> bytes:
        """Return the start of the file that has this name right now."""

    def create(self, path: str, access: Access, size: int) -> Writer:
        """Start a new file of about `size` bytes."""

    def put(self, path: str, data: bytes, new: bool) -> None:
        """Write a small file. If it must be `new`, ask the server to refuse a name that exists."""

    def move(self, path: str, target: str, overwrite: bool) -> None:
        """Rename a file. Without `overwrite`, the caller has seen that `target` is free."""

    def remove(self, path: str) -> None:
        """Delete a file."""

    def make_folder(self, path: str, access: Access) -> None:
        """Create a folder, if the server has folders."""

    def remove_folder(self, path: str) -> None:
        """Delete an empty folder, if the server has folders."""

    def close(self) -> None:
        """Log out. This must return within a few seconds, even if the server hangs."""


class Server:
    """A login that is made on first use. Once the server is down, no more requests are sent."""

    def __init__(self, url: Url, client: Client, timeout: float) -> None:
        self.url = url
        self.client = client
        self._timeout = timeout
        self._connected = False
        self._why_down = ""
        self._connecting = Lock()
        self._turn: AbstractContextManager[object] = (
            nullcontext() if client.holds_objects else Lock()
        )

    def ask(self, request: Callable[[], Result], path: str) -> Result:
        """Return the result of `request`, a call to the client about `path`.

        Raises:
            Unreachable: The server is down.
            OSError: The server refused this request. No error's text holds a secret.
        """
        with self._connecting:
            if not self._connected:
                self._run(self.client.connect, path)
                self._connected = True
        with self._turn:
            return self._run(request, path)

    def close(self) -> None:
        """Log out."""
        self._why_down = self._why_down or "the connection was closed"
        with suppress(Exception):
            self.client.close()

    def _run(self, request: Callable[[], Result], path: str) -> Result:
        if not self._why_down:
            deadline = Deadline(self._timeout)
            task = Task(partial(deadline.run, request))
            try:
                if deadline.wait_for(task.done):
                    return task.result()
                self._why_down = f"no answer within {deadline.allowed:g} s"
            except Exception as error:
                if self._connected and self.client.is_refusal(error):
                    kind = type(error) if isinstance(error, OSError) else OSError
                    number = getattr(error, "errno", None)
                    raise kind(number, self._without_secrets(error), self.url.shown(path)) from None
                self._why_down = self._without_secrets(error)
            except BaseException:
                # An interrupted request still holds the channel, and must end before the clean-up.
                if not task.done.wait(self._timeout):
                    self._why_down = f"no answer within {self._timeout:g} s"
                raise
        raise Unreachable(errno.EHOSTUNREACH, self._why_down, self.url.shown(path))

    def _without_secrets(self, error: Exception) -> str:
        text = reason(error)
        secrets = [self.url.password, *self.client.secrets, *map(os.getenv, _KEY_VARIABLES)]
        for secret in sorted(filter(None, secrets), key=len, reverse=True):
            text = text.replace(secret, "***")
        return " ".join(text.split())
