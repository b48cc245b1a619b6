"""Version 3 of the SFTP protocol (draft-ietf-secsh-filexfer-02), over any channel of bytes.

paramiko's client is not used, for three reasons. It drops the status code of an error, it cannot
list a folder in which one name is not UTF-8, and it waits for ever after one failed read.
"""

import errno
import os
import stat
import struct
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from itertools import count
from typing import NamedTuple, Protocol

from dcc_core.storage.places.deadline import renew_deadline

# Flags for opening a file.
READ, WRITE, CREATE, EXCLUSIVE = 0x01, 0x02, 0x08, 0x20

# Every server accepts this much data in one request.
_CHUNK_BYTES = 32_768
_REQUESTS_IN_FLIGHT = 64
_LONGEST_REPLY = 1 << 24
_HAS_SIZE, _HAS_OWNER, _HAS_MODE, _HAS_TIMES, _HAS_EXTRAS = 1, 2, 4, 8, 1 << 31
_OK, _END_OF_FILE = 0, 1
# The protocol has one status, "failure", for most errors. It gets no error number.
_ERROR_NUMBERS = {2: errno.ENOENT, 3: errno.EACCES, 5: errno.EINVAL, 8: errno.ENOSYS}


class Packet(IntEnum):
    """The types of request and reply."""

    INIT = 1
    VERSION = 2
    OPEN = 3
    CLOSE = 4
    READ = 5
    WRITE = 6
    LSTAT = 7
    SETSTAT = 9
    FSETSTAT = 10
    OPENDIR = 11
    READDIR = 12
    REMOVE = 13
    MKDIR = 14
    RMDIR = 15
    REALPATH = 16
    STAT = 17
    RENAME = 18
    STATUS = 101
    EXTENDED = 200


class Channel(Protocol):
    """A connection to the server's SFTP subsystem. Once open, it fails with ConnectionError."""

    def open(self) -> None:
        """Connect and log in."""

    def send(self, data: bytes) -> None:
        """Send all of `data`."""

    def receive(self, limit: int) -> bytes:
        """Wait for at least one byte, and return at most `limit`."""

    def close(self) -> None:
        """Disconnect. This also ends a call that waits in another thread."""


class Attributes(NamedTuple):
    """What a server says of a file, under the names of `os.stat_result`. An unknown owner is -1."""

    st_mode: int
    st_size: int
    st_uid: int
    st_gid: int
    st_mtime: int | None


def string(value: str | bytes) -> bytes:
    """Encode a string field. A name that was not UTF-8 gets its original bytes back."""
    data = value.encode("utf-8", "surrogateescape") if isinstance(value, str) else value
    return struct.pack(">I", len(data)) + data


def attributes(
    *, size: int | None = None, owner: tuple[int, int] | None = None, mode: int | None = None
) -> bytes:
    """Encode the attributes to set on a file."""
    flags, fields = 0, b""
    if size is not None:
        flags, fields = _HAS_SIZE, struct.pack(">Q", size)
    if owner is not None:
        flags, fields = flags | _HAS_OWNER, fields + struct.pack(">II", *owner)
    if mode is not None:
        flags, fields = flags | _HAS_MODE, fields + struct.pack(">I", mode)
    return struct.pack(">I", flags) + fields


class Reply:
    """A packet from the server, whose fields are read in turn."""

    def __init__(self, packet: bytes) -> None:
        self.kind = packet[0]
        self._packet = packet
        self._offset = 1

    @property
    def exhausted(self) -> bool:
        """Whether every field has been read."""
        return self._offset >= len(self._packet)

    def number(self, size: int = 4) -> int:
        """Read an unsigned integer of `size` bytes."""
        return int.from_bytes(self._take(size), "big")

    def data(self) -> bytes:
        """Read a string field as bytes."""
        return self._take(self.number())

    def text(self) -> str:
        """Read a string field as text, keeping bytes that are not UTF-8 as `os.listdir` does."""
        return self.data().decode("utf-8", "surrogateescape")

    def attributes(self) -> Attributes:
        """Read the attributes of a file. A server may leave out any of them."""
        flags = self.number()
        size = self.number(8) if flags & _HAS_SIZE else 0
        user, group = (self.number(), self.number()) if flags & _HAS_OWNER else (-1, -1)
        mode = self.number() if flags & _HAS_MODE else stat.S_IFREG | 0o666
        _, modified = (self.number(), self.number()) if flags & _HAS_TIMES else (None, None)
        for _ in range(2 * self.number() if flags & _HAS_EXTRAS else 0):
            self.data()
        return Attributes(mode, size, user, group, modified)

    def checked(self) -> "Reply":
        """Return this reply, or raise the EOFError or OSError that its status stands for."""
        if self.kind != Packet.STATUS or (status := self.number()) == _OK:
            return self
        if status == _END_OF_FILE:
            raise EOFError
        if number := _ERROR_NUMBERS.get(status):
            raise OSError(number, os.strerror(number))
        message = "" if self.exhausted else self.data().decode("utf-8", "replace")
        raise OSError(None, f"the server reports: {message or 'Failure'}")

    def _take(self, size: int) -> bytes:
        self._offset += size
        if self._offset > len(self._packet):
            raise ConnectionError("the server sent a malformed SFTP reply")
        return self._packet[self._offset - size : self._offset]


class Connection:
    """An SFTP session, for one thread at a time.

    Attributes:
        extensions: The names of the extensions that the server offers.
    """

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._ids = count()
        self._early_replies: dict[int, Reply] = {}
        self._send(Packet.INIT, struct.pack(">I", 3))
        reply = self._receive()
        if reply.kind != Packet.VERSION or reply.number() != 3:
            raise ConnectionError("the server does not speak version 3 of SFTP")
        self.extensions: set[str] = set()
        while not reply.exhausted:
            self.extensions.add(reply.text())
            reply.data()

    def request(self, kind: Packet, *fields: bytes) -> Reply:
        """Send one request and return its reply. A refusal is raised as an OSError."""
        return self._reply_to(self._start(kind, b"".join(fields))).checked()

    def open(self, path: str, flags: int, mode: int | None = None) -> bytes:
        """Open a file and return its handle, encoded as a field for later requests."""
        fields = string(path), struct.pack(">I", flags), attributes(mode=mode)
        return string(self.request(Packet.OPEN, *fields).data())

    @contextmanager
    def closing(self, handle: bytes) -> Iterator[bytes]:
        """Close a handle at the end of the block, without hiding an error raised in it."""
        try:
            yield handle
        except OSError:
            with suppress(OSError):
                self.request(Packet.CLOSE, handle)
            raise
        self.request(Packet.CLOSE, handle)

    def listing(self, path: str) -> dict[str, Attributes]:
        """Return the attributes of everything in a folder. Symbolic links are not followed."""
        found = {}
        handle = string(self.request(Packet.OPENDIR, string(path)).data())
        with self.closing(handle), suppress(EOFError):
            while True:
                reply = self.request(Packet.READDIR, handle)
                for _ in range(reply.number()):
                    name, _line_of_ls = reply.text(), reply.data()
                    found[name] = reply.attributes()
        return {name: each for name, each in found.items() if name not in (".", "..")}

    def read(self, handle: bytes, offset: int, length: int) -> bytes:
        """Return `length` bytes from `offset` on, or fewer where the file ends."""
        end = offset + length
        wanted = [(at, min(_CHUNK_BYTES, end - at)) for at in range(offset, end, _CHUNK_BYTES)]
        parts: dict[int, bytes] = {}
        while wanted:
            replies = self._pipeline(Packet.READ, (handle + struct.pack(">QI", *w) for w in wanted))
            asked, wanted = wanted, []
            for (at, size), reply in zip(asked, replies, strict=True):
                try:
                    parts[at] = data = reply.checked().data()[:size]
                except EOFError:
                    data = b""
                if not data:
                    end = min(end, at)
                elif len(data) < size:
                    # A server may send less than it was asked for, even before the file ends.
                    wanted.append((at + len(data), size - len(data)))
        return b"".join(parts[at] for at in sorted(parts) if at < end)

    def write(self, handle: bytes, offset: int, data: bytes) -> None:
        """Write `data` at `offset`, and wait until the server has accepted all of it."""
        requests = (
            handle + struct.pack(">Q", offset + at) + string(data[at : at + _CHUNK_BYTES])
            for at in range(0, len(data), _CHUNK_BYTES)
        )
        for reply in self._pipeline(Packet.WRITE, requests):
            reply.checked()

    def _pipeline(self, kind: Packet, requests: Iterable[bytes]) -> list[Reply]:
        """Send requests without waiting for each reply, and return all the replies unchecked."""
        in_flight: deque[int] = deque()
        replies = []
        for fields in requests:
            if len(in_flight) == _REQUESTS_IN_FLIGHT:
                replies.append(self._reply_to(in_flight.popleft()))
            in_flight.append(self._start(kind, fields))
        return [*replies, *map(self._reply_to, in_flight)]

    def _start(self, kind: Packet, fields: bytes) -> int:
        request_id = next(self._ids) % 2**32
        self._send(kind, struct.pack(">I", request_id) + fields)
        return request_id

    def _reply_to(self, request_id: int) -> Reply:
        while request_id not in self._early_replies:
            reply = self._receive()
            self._early_replies[reply.number()] = reply
        return self._early_replies.pop(request_id)

    def _send(self, kind: Packet, body: bytes) -> None:
        self._channel.send(struct.pack(">IB", len(body) + 1, kind) + body)
        renew_deadline()

    def _receive(self) -> Reply:
        length = int.from_bytes(self._receive_exactly(4), "big")
        if not 0 < length <= _LONGEST_REPLY:
            raise ConnectionError("the server sent text, perhaps from a login script, and not SFTP")
        return Reply(self._receive_exactly(length))

    def _receive_exactly(self, length: int) -> bytes:
        parts = []
        while length:
            parts.append(self._channel.receive(length))
            length -= len(parts[-1])
            renew_deadline()
        return b"".join(parts)
