"""The operations that every kind of place offers, and the errors that they raise.

A *place* is a folder that holds shards: on this machine, on an SFTP server or in an object store.
An operation that fails raises one of three kinds of `OSError`:

- `Unreachable` means that the whole place is down.
- `sectors.UnreadableBytes` means that the file is there, but a part of it cannot be read.
- Any other error concerns that one file, which is missing, forbidden or archived, for example.
"""

from __future__ import annotations

import stat
from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Literal, NamedTuple, Protocol, Self

from dcc_core.storage.places.sectors import read_around_bad_sectors


class Unreachable(OSError):
    """The server is down, too slow, or refuses the login."""


class Access(NamedTuple):
    """The mode and the owner to give a new file.

    Attributes:
        mode: The permission bits. Unless `exact` is set, the umask lowers them.
        owner: The numbers of the user and the group, if they are to be set.
        exact: Whether the file gets exactly `mode`.
        server: Where `owner` was read, since its numbers mean nothing on another machine.
    """

    mode: int = 0o666
    owner: tuple[int, int] | None = None
    exact: bool = False
    server: Hashable = None

    @property
    def ceiling(self) -> int:
        """The mode to create a file with: never executable, and always open to its owner."""
        return self.mode & 0o666 | 0o600


class Status(Protocol):
    """The part of `os.stat_result` that an SFTP server reports too."""

    @property
    def st_mode(self) -> int:
        """The type of the file and its permission bits."""

    @property
    def st_size(self) -> int:
        """The size in bytes."""

    @property
    def st_uid(self) -> int:
        """The number of the owner."""

    @property
    def st_gid(self) -> int:
        """The number of the group."""

    @property
    def st_mtime(self) -> float | None:
        """The time of the last write, in seconds since 1970."""


class Entry(NamedTuple):
    """What a name in a folder stands for. For a symbolic link, this describes its target.

    Attributes:
        kind: Whether it is a regular file, a folder or anything else.
        size: The bytes in a regular file, and otherwise 0.
        access: Its mode and owner.
        link: Whether the name is a symbolic link.
        problem: The error that kept it from being examined, if any.
        modified: The time of the last write, in seconds since 1970 by the place's own clock.
    """

    kind: Literal["file", "folder", "other"]
    size: int = 0
    access: Access = Access()
    link: bool = False
    problem: OSError | None = None
    modified: float | None = None

    @staticmethod
    def of(status: Status, link: bool, server: Hashable = None) -> Entry:
        """Return the entry that the result of a `stat` call describes."""
        mode = status.st_mode
        access = Access(mode & 0o777, (status.st_uid, status.st_gid), True, server)
        if stat.S_ISREG(mode):
            return Entry("file", status.st_size, access, link, modified=status.st_mtime)
        kind: Literal["folder", "other"] = "folder" if stat.S_ISDIR(mode) else "other"
        return Entry(kind, 0, access, link, modified=status.st_mtime)


class Writer(Protocol):
    """A new file, written from front to back."""

    def write(self, data: bytes) -> None:
        """Append `data` to the file."""

    def seal(self) -> None:
        """Put the content on the disk. A full disk shows here at the latest."""

    def commit(self) -> None:
        """Make a sealed object visible. Outside an object store there is nothing to do."""

    def abandon(self) -> None:
        """Stop writing, and abort the upload if there is one."""


class Location(ABC):
    """The name of a file or folder. Its `str` is fit to show, since it holds no password.

    Attributes:
        holds_objects: Whether this is an object store, where a file cannot be seen until it is
            committed and folders need not be made.
        server: The address of the server or the name of the bucket, or None on this machine.
    """

    holds_objects = False
    server: Hashable = None

    @property
    @abstractmethod
    def name(self) -> str:
        """The last part of the path."""

    @property
    @abstractmethod
    def parent(self) -> Self:
        """The folder that holds this name."""

    @abstractmethod
    def __truediv__(self, name: str) -> Self: ...

    @abstractmethod
    def resolved(self) -> Self:
        """Return the target of a symbolic link, or an equivalent of this name if it is no link."""

    @property
    @abstractmethod
    def identity(self) -> Hashable:
        """A key that two names share only if they name the same thing.

        The converse does not hold: a folder and its name on an SFTP server have different keys.
        """

    @property
    @abstractmethod
    def device(self) -> Hashable:
        """A key that is equal for names on one file system, one server or one bucket."""

    @property
    def lane(self) -> Hashable:
        """A key that is equal for files that are best read one after another."""
        return str(self.parent)

    @abstractmethod
    def entry(self) -> Entry | None:
        """Return what has this name, or None if nothing has. Errors go to `Entry.problem`."""

    @abstractmethod
    def children(self) -> dict[str, Entry]:
        """Return the entries of this folder by name."""

    @abstractmethod
    def read(self, offset: int, length: int) -> bytes:
        """Return `length` bytes from `offset` on, or fewer where the file ends.

        The file may stay open for the next call. Use `read_fresh` for a file that others replace.
        """

    def salvage(self, offset: int, length: int) -> tuple[bytes, list[range]]:
        """Read as `read` does, but put zeros in the place of sectors that cannot be read.

        Returns:
            The bytes, and the ranges of offsets in the file that were filled with zeros.
        """
        return read_around_bad_sectors(self.read, offset, length)

    def read_fresh(self, limit: int) -> bytes:
        """Return at most `limit` bytes from the start of the file that has this name right now.

        Later calls to `read` see that file too.
        """
        return self.read(0, limit)

    @abstractmethod
    def create(self, access: Access, size: int) -> Writer:
        """Start a new file. `size` is the expected number of bytes, or 0 if that is not known."""

    @abstractmethod
    def create_new(self, data: bytes) -> None:
        """Write a small file, such as a lock, unless the name is taken.

        Of several callers at once, only one succeeds. Others may see the file empty for a moment.

        Raises:
            FileExistsError: Something has this name, even a symbolic link that leads nowhere.
        """

    @abstractmethod
    def rewrite(self, data: bytes) -> None:
        """Replace the content of a small file that `create_new` made, which renews its date.

        Raises:
            FileNotFoundError: No regular file has this name. A symbolic link is not followed.
        """

    @abstractmethod
    def move(self, target: Self, overwrite: bool) -> None:
        """Rename this file within its folder. A link at `target` is replaced, not followed.

        Raises:
            FileExistsError: `target` exists and `overwrite` is not set.
        """

    @abstractmethod
    def remove(self) -> None:
        """Delete this file or link, if it exists."""

    @abstractmethod
    def make_folder(self, access: Access) -> None:
        """Create this folder, whose parent exists."""

    @abstractmethod
    def remove_folder(self) -> None:
        """Delete this folder, which must be empty."""


def reason(error: BaseException) -> str:
    """Return what went wrong, without the error's number or file name."""
    return getattr(error, "strerror", None) or str(error) or type(error).__name__
