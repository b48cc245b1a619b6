"""Files on this machine."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Hashable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from dcc_core.storage.places.location import Access, Entry, Location, Writer, reason
from dcc_core.storage.places.sectors import UnreadableBytes

_BYTES_BETWEEN_FLUSHES = 4 << 20
_WRITE = os.O_WRONLY | getattr(os, "O_BINARY", 0)


class LocalFile(Location):
    """The name of a file or folder on this machine."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def __str__(self) -> str:
        return str(self.path)

    @property
    def name(self) -> str:
        return self.path.name

    @cached_property
    def parent(self) -> LocalFile:
        return LocalFile(self.path.parent)

    def __truediv__(self, name: str) -> LocalFile:
        return LocalFile(self.path / name)

    def resolved(self) -> LocalFile:
        return LocalFile(Path(os.path.realpath(self.path)))

    @cached_property
    def identity(self) -> Hashable:
        return self.resolved().path

    @property
    def device(self) -> Hashable:
        # A folder that is yet to be made will be on the device of the nearest one above it.
        path = self.resolved().path
        for each in (path, *path.parents):
            with suppress(OSError):
                return each.stat().st_dev
        return path.anchor

    def entry(self) -> Entry | None:
        link = False
        try:
            status = self.path.lstat()
            if link := stat.S_ISLNK(status.st_mode):
                status = self.path.stat()
        except OSError as error:
            gone = isinstance(error, FileNotFoundError | NotADirectoryError) and not link
            return None if gone else Entry("other", link=link, problem=error)
        return Entry.of(status, link)

    def children(self) -> dict[str, Entry]:
        found = {path.name: LocalFile(path).entry() for path in self.path.iterdir()}
        return {name: entry for name, entry in found.items() if entry}

    def read(self, offset: int, length: int) -> bytes:
        # Opened for each read, so that a folder may hold any number of files.
        # A buffer would read past the end of the range, perhaps into a bad sector.
        with self.path.open("rb", buffering=0) as file:
            file.seek(offset)
            parts = []
            try:
                while length > 0 and (part := file.read(length)):
                    parts.append(part)
                    length -= len(part)
            except OSError as error:
                raise UnreadableBytes(error.errno, reason(error), str(self)) from None
        return b"".join(parts)

    def create(self, access: Access, size: int) -> LocalWriter:
        return LocalWriter(self.path, access)

    def create_new(self, data: bytes) -> None:
        # On Windows, O_EXCL follows a link that leads nowhere.
        if self.path.is_symlink():
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(self))
        descriptor = os.open(self.path, _WRITE | os.O_CREAT | os.O_EXCL, 0o666)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(data)
        except BaseException:
            with suppress(OSError):
                self.remove()
            raise

    def rewrite(self, data: bytes) -> None:
        if not stat.S_ISREG(self.path.lstat().st_mode):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(self))
        with os.fdopen(os.open(self.path, _WRITE | getattr(os, "O_NOFOLLOW", 0)), "wb") as file:
            file.write(data)
            file.truncate()

    def move(self, target: LocalFile, overwrite: bool) -> None:
        if overwrite:
            self.path.replace(target.path)
        else:
            _move_to_new_name(self.path, target.path)
        # Not every system can open or sync a folder.
        with suppress(OSError):
            descriptor = os.open(target.path.parent, os.O_RDONLY)
            try:
                sync(descriptor)
            finally:
                os.close(descriptor)

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)

    def make_folder(self, access: Access) -> None:
        self.path.mkdir(exist_ok=True)
        _give(self.path, access)

    def remove_folder(self) -> None:
        self.path.rmdir()


class LocalWriter(Writer):
    """A new file on this machine."""

    def __init__(self, path: Path, access: Access) -> None:
        flags = _WRITE | os.O_CREAT | os.O_EXCL
        self._file = os.fdopen(os.open(path, flags, access.ceiling), "wb")
        self._access = access
        self._flushed = 0

    def write(self, data: bytes) -> None:
        self._file.write(data)
        pending = self._file.tell() - self._flushed
        if pending >= _BYTES_BETWEEN_FLUSHES and hasattr(os, "posix_fadvise"):
            # This starts the disk on what is written, which leaves little for the last sync.
            with suppress(OSError):
                os.posix_fadvise(self._file.fileno(), self._flushed, 0, os.POSIX_FADV_DONTNEED)
            self._flushed += pending

    def seal(self) -> None:
        self._file.flush()
        descriptor = self._file.fileno()
        _give(descriptor, self._access)
        if self._access.exact and hasattr(os, "fchmod"):
            # Some file systems have no modes.
            with suppress(OSError):
                os.fchmod(descriptor, self._access.mode)
        sync(descriptor)
        self._file.close()

    def commit(self) -> None:
        """Do nothing, since the file has had its name from the start."""

    def abandon(self) -> None:
        self._file.close()


def sync(descriptor: int) -> None:
    """Wait until the file is on the disk. On macOS, plain fsync stops at the drive's cache."""
    try:
        import fcntl

        fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)  # type: ignore[attr-defined, unused-ignore]
    except (ImportError, AttributeError):
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.ENOTSUP, errno.ENOTTY, errno.EINVAL):
            raise
        os.fsync(descriptor)


def _give(file: Path | int, access: Access) -> None:
    """Set the owner and the group, as far as this user may. Only root may set the owner."""
    if access.owner and access.server is None and hasattr(os, "chown"):
        user, group = access.owner
        for owner in ((-1, group), (user, -1)):
            with suppress(OSError):
                os.chown(file, *owner)


def _move_to_new_name(path: Path, target: Path) -> None:
    """Rename, but never over a file, even one that appeared a moment ago."""
    try:
        os.link(path, target, follow_symlinks=False)
    except (OSError, NotImplementedError, AttributeError):
        # The name is taken, or this file system has no hard links.
        if os.path.lexists(target):
            raise FileExistsError(errno.EEXIST, "File exists", str(target)) from None
        path.rename(target)
    else:
        path.unlink()
