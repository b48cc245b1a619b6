"""The operations on a place, as SFTP requests."""

import errno
import os
import stat
from contextlib import suppress
from typing import Any

from dcc_core.storage.format.names import draft_name
from dcc_core.storage.places.location import Access, Entry, Writer
from dcc_core.storage.places.sectors import UnreadableBytes
from dcc_core.storage.places.server import Client
from dcc_core.storage.places.sftp.openssh import OpenSshChannel, ssh_command
from dcc_core.storage.places.sftp.protocol import (
    CREATE,
    EXCLUSIVE,
    READ,
    WRITE,
    Attributes,
    Channel,
    Connection,
    Packet,
    attributes,
    string,
)
from dcc_core.storage.places.url import Url

_MOST_OPEN_FILES = 64
_TRIES_TO_CREATE = 3


class SftpClient(Client):
    """One login to an SFTP server. This raises ImportError if it needs paramiko and lacks it."""

    holds_objects = False

    def __init__(self, url: Url, timeout: float) -> None:
        self._url = url
        settings = _fsspec_settings()
        self.secrets = [str(settings.get(key, "")) for key in ("password", "passphrase")]
        self._handles: dict[str, bytes] = {}
        self._channel: Channel
        # ssh cannot be handed a password, and fsspec's settings are arguments for paramiko.
        if not url.password and not settings and (command := ssh_command()):
            self._channel = OpenSshChannel(command, url)
        else:
            from dcc_core.storage.places.sftp.paramiko_channel import ParamikoChannel

            self._channel = ParamikoChannel(url, timeout, settings)

    def connect(self) -> None:
        self._channel.open()
        self._sftp = Connection(self._channel)

    def is_refusal(self, error: Exception) -> bool:
        return isinstance(error, OSError) and not isinstance(error, ConnectionError)

    def entry(self, path: str) -> Entry:
        return self._describe(path, self._stat(Packet.LSTAT, path))

    def children(self, path: str) -> dict[str, Entry]:
        listed = self._sftp.listing(_native(path))
        return {name: self._describe(f"{path}/{name}", each) for name, each in listed.items()}

    def resolved(self, path: str) -> str:
        reply = self._sftp.request(Packet.REALPATH, string(_native(path)))
        _count, real_path = reply.number(), reply.text()
        return real_path

    def read(self, path: str, offset: int, length: int) -> bytes:
        if path not in self._handles:
            if len(self._handles) >= _MOST_OPEN_FILES:
                self._close_file(next(iter(self._handles)))
            self._handles[path] = self._sftp.open(_native(path), READ)
        try:
            return self._sftp.read(self._handles[path], offset, length)
        except OSError as error:
            if _is_general_failure(error):
                raise UnreadableBytes(errno.EIO, error.strerror) from None
            raise

    def read_fresh(self, path: str, limit: int) -> bytes:
        self._close_file(path)
        with self._sftp.closing(self._sftp.open(_native(path), READ)) as handle:
            return self._sftp.read(handle, 0, limit)

    def create(self, path: str, access: Access, size: int) -> "SftpWriter":
        return SftpWriter(self._sftp, self._open_new(path, access.ceiling), access)

    def put(self, path: str, data: bytes, new: bool) -> None:
        handle = self._open_new(path, 0o666) if new else self._sftp.open(_native(path), WRITE)
        try:
            with self._sftp.closing(handle):
                self._sftp.write(handle, 0, data)
                if not new and self._stat(Packet.LSTAT, path).st_size > len(data):
                    self._sftp.request(Packet.FSETSTAT, handle, attributes(size=len(data)))
        except OSError:
            if new:
                with suppress(OSError):
                    self.remove(path)
            raise

    def move(self, path: str, target: str, overwrite: bool) -> None:
        self._close_file(path)
        self._close_file(target)
        names = string(_native(path)), string(_native(target))
        if overwrite and _try_extension(self._sftp, "posix-rename@openssh.com", *names):
            return
        if not overwrite or not self._exists(target):
            self._sftp.request(Packet.RENAME, *names)
            return
        # A plain rename replaces nothing. Under a draft's name, the old file survives a crash.
        folder, _, name = target.rpartition("/")
        aside = f"{folder}/{draft_name(name)}"
        self.move(target, aside, overwrite=False)
        try:
            self.move(path, target, overwrite=False)
        except OSError:
            with suppress(OSError):
                self.move(aside, target, overwrite=False)
            raise
        with suppress(OSError):
            self.remove(aside)

    def remove(self, path: str) -> None:
        self._close_file(path)
        self._sftp.request(Packet.REMOVE, string(_native(path)))

    def make_folder(self, path: str, access: Access) -> None:
        folder = string(_native(path))
        self._sftp.request(Packet.MKDIR, folder, attributes())
        if access.owner:
            with suppress(OSError):
                self._sftp.request(Packet.SETSTAT, folder, attributes(owner=access.owner))

    def remove_folder(self, path: str) -> None:
        self._sftp.request(Packet.RMDIR, string(_native(path)))

    def close(self) -> None:
        self._channel.close()

    def _stat(self, kind: Packet, path: str) -> Attributes:
        return self._sftp.request(kind, string(_native(path))).attributes()

    def _exists(self, path: str) -> bool:
        try:
            self._stat(Packet.LSTAT, path)
        except FileNotFoundError:
            return False
        return True

    def _describe(self, path: str, status: Attributes) -> Entry:
        # Whoever looks at a name again must go on to read the file that has the name now.
        self._close_file(path)
        if link := stat.S_ISLNK(status.st_mode):
            try:
                status = self._stat(Packet.STAT, path)
            except ConnectionError:
                raise
            except OSError as error:
                return Entry("other", link=True, problem=error)
        entry = Entry.of(status, link, self._url.address)
        if status.st_uid < 0:
            return entry._replace(access=entry.access._replace(owner=None))
        return entry

    def _open_new(self, path: str, mode: int) -> bytes:
        """Create a file and return its handle, or raise FileExistsError."""
        tries_left = _TRIES_TO_CREATE
        while True:
            try:
                return self._sftp.open(_native(path), WRITE | CREATE | EXCLUSIVE, mode)
            except OSError as error:
                # SFTP has no status for a name that is taken. Its file may be gone again by now.
                if not _is_general_failure(error):
                    raise
                if self._exists(path):
                    raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
                if not (tries_left := tries_left - 1):
                    raise

    def _close_file(self, path: str) -> None:
        if handle := self._handles.pop(path, None):
            with suppress(OSError):
                self._sftp.request(Packet.CLOSE, handle)


class SftpWriter(Writer):
    """A new file on an SFTP server."""

    def __init__(self, sftp: Connection, handle: bytes, access: Access) -> None:
        self._sftp = sftp
        self._handle = handle
        self._size = 0
        self._is_open = True
        # Not every server has modes and owners, and only root may give a file away.
        with suppress(OSError):
            if access.exact:
                sftp.request(Packet.FSETSTAT, handle, attributes(mode=access.mode))
            if access.owner:
                sftp.request(Packet.FSETSTAT, handle, attributes(owner=access.owner))

    def write(self, data: bytes) -> None:
        self._sftp.write(self._handle, self._size, data)
        self._size += len(data)

    def seal(self) -> None:
        _try_extension(self._sftp, "fsync@openssh.com", self._handle)
        self._close()

    def commit(self) -> None:
        """Do nothing, since the file has had its name from the start."""

    def abandon(self) -> None:
        self._close()

    def _close(self) -> None:
        # The server may give a closed handle to another file, so it must not be closed twice.
        if self._is_open:
            self._is_open = False
            self._sftp.request(Packet.CLOSE, self._handle)


def _try_extension(sftp: Connection, name: str, *fields: bytes) -> bool:
    """Send a request of one of OpenSSH's extensions. Return False if it is absent or denied."""
    if name not in sftp.extensions:
        return False
    try:
        sftp.request(Packet.EXTENDED, string(name), *fields)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EINVAL, errno.ENOSYS):
            raise
        return False
    return True


def _is_general_failure(error: OSError) -> bool:
    """Return whether the server answered "failure", as it does for EIO, EEXIST and a full disk."""
    return error.errno is None and not isinstance(error, ConnectionError)


def _fsspec_settings() -> dict[str, Any]:
    try:
        import fsspec.config
    except ImportError:
        return {}
    return dict(fsspec.config.conf.get("sftp", {}))


def _native(path: str) -> str:
    """Return the path to send to the server. As in curl, /~/ stands for the home folder."""
    return f".{path[2:]}" if f"{path}/".startswith("/~/") else path or "/"
