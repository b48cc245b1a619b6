"""The files that may be shards. Nothing in them is believed yet."""

import errno
import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from dcc_core.errors import InvalidInput
from dcc_core.storage.format.header import (
    HEADER_BYTES,
    LONGEST_TRAILER,
    VERSION,
    Header,
    format_version,
    read_header,
    read_trailer,
)
from dcc_core.storage.format.names import printable
from dcc_core.storage.places.location import Entry, Location, Unreachable, reason
from dcc_core.storage.tasks import side_by_side

Result = TypeVar("Result")

# A trailer is still found behind this much padding, which a tape or a transfer may add.
_PADDING_BYTES = 1 << 16


class ShardSource:
    """`label` is how the user knows it; `problem` says why it could not be read."""

    # Sources in one folder have the same, and so do those that are best read in turn.
    folder: Hashable = None
    lane: Hashable = None
    remote = False

    def __init__(self, label: str, size: int, problem: str = "") -> None:
        self.label = label
        self.name = label.rpartition("/")[2]
        self.size = size
        self.problem = problem
        self.unreachable = False

    def examine(self) -> None:
        """Read both ends. `header` is what the file claims to be, if it says so soundly."""
        self.head = self.read(0, HEADER_BYTES)
        self.version = format_version(self.head)
        self.header = read_header(self.head)
        self.tail = b""
        if self.head and self.version in (None, VERSION):
            self.tail = self._last(LONGEST_TRAILER)
            self.header = self._trailer()

    def _trailer(self) -> Header | None:
        found = read_trailer(self.tail)
        if self.version and not found:
            found = read_trailer(self._last(_PADDING_BYTES))
        # An archive of shards ends with a trailer too, but neither starts nor measures like one.
        ours = found and (found.opening == self.head or found.shard_bytes == self.size)
        return found if ours else None

    @property
    def intact(self) -> bool:
        """Whether it has a sound header or trailer, of any file and any version."""
        return self.version is not None or self.header is not None

    def read(self, offset: int, length: int) -> bytes:
        """The bytes that are there, which may be fewer than asked for."""
        length = min(length, self.size - offset)
        return self._read(offset, length) if length > 0 else b""

    def _read(self, offset: int, length: int) -> bytes:
        raise NotImplementedError

    def _last(self, length: int) -> bytes:
        return self.read(max(self.size - length, 0), length)


class MemorySource(ShardSource):
    def __init__(self, label: str, data: bytes) -> None:
        super().__init__(label, len(data))
        self._data = data
        self.examine()

    def _read(self, offset: int, length: int) -> bytes:
        return bytes(self._data[offset : offset + length])


class FileSource(ShardSource):
    """`root` is the place under which it was found. It must be examined before use."""

    def __init__(self, location: Location, entry: Entry | None, root: Location | None = None):
        entry = entry or Entry("other", problem=OSError(errno.ENOENT, os.strerror(errno.ENOENT)))
        # Only a regular file has a size, so nothing else is opened: a pipe would block.
        super().__init__(str(location), entry.size)
        self.name = location.name
        self.location = location
        self.entry = entry
        self.root = root
        self.folder = str(location.parent)
        self.lane = location.lane
        self.remote = location.server is not None
        if entry.problem:
            self._note(entry.problem)
        elif entry.kind != "file":
            self.problem = "a folder" if entry.kind == "folder" else "not a regular file"

    def _read(self, offset: int, length: int) -> bytes:
        try:
            return self.location.read(offset, length)[:length]
        except OSError as error:
            # A failing disk is one more missing node.
            self._note(error)
            return b""

    def _note(self, error: OSError) -> None:
        self.unreachable = isinstance(error, Unreachable)
        self.problem = reason(error) if self.unreachable else f"cannot be read: {reason(error)}"


Found = TypeVar("Found", bound=ShardSource)


def each_source(work: Callable[[Found], Result], sources: Iterable[Found]) -> list[Result]:
    return side_by_side(work, sources, lambda source: source.lane)


def source_at(location: Location) -> FileSource:
    source = FileSource(location, location.entry())
    source.examine()
    return source


class Survey:
    """What the named files and folders hold, each thing once.

    A name that does not exist is a lost node, unless none exists.
    """

    def __init__(self, named: Sequence[Location], recursive: bool = False) -> None:
        if not named:
            raise InvalidInput("no shards were given")
        self._recursive = recursive
        entries = side_by_side(lambda place: place.entry(), named, lambda place: place.lane)
        if not any(entries):
            raise InvalidInput(f"{printable(str(named[0]))} does not exist")
        self.named = list(zip(named, entries, strict=True))
        found: dict[Hashable, FileSource] = {}
        for sources in side_by_side(self._at, self.named, lambda pair: pair[0].lane):
            for source in sources:
                found.setdefault(source.location.identity, source)
        self.sources = list(found.values())
        each_source(ShardSource.examine, self.sources)

    def _at(self, named: tuple[Location, Entry | None]) -> list[FileSource]:
        place, entry = named
        if entry and entry.kind == "folder":
            return [*self._within(place, place)]
        return [FileSource(place, entry)]

    def _within(self, folder: Location, root: Location) -> Iterator[FileSource]:
        try:
            children = folder.children()
        except OSError as error:
            yield FileSource(folder, Entry("other", problem=error), root)
            return
        for name, entry in sorted(children.items()):
            if self._recursive and entry.kind == "folder" and not entry.link:
                yield from self._within(folder / name, root)
            else:
                yield FileSource(folder / name, entry, root)
