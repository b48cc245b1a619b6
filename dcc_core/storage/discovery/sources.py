"""Finding and reading the files that may be shards. Nothing that they say is believed yet."""

import errno
import os
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from dcc_core.errors import InvalidInput
from dcc_core.storage.format.header import (
    HEADER_BYTES,
    LONGEST_TRAILER,
    VERSION,
    Header,
    format_version,
    opens_with_name,
    read_header,
    read_trailer,
)
from dcc_core.storage.format.names import (
    draft_prefix,
    is_displaced,
    is_draft,
    is_lock,
    printable,
    stems,
    stored_name,
)
from dcc_core.storage.places.location import Entry, Location, Unreachable, reason
from dcc_core.storage.tasks import side_by_side

Result = TypeVar("Result")

# A trailer is still found behind this much padding, which a tape or a transfer may add.
_PADDING_BYTES = 1 << 16


class ShardSource:
    """Some bytes that may be a shard. Subclasses say where they are read from.

    Attributes:
        label: The path by which the user knows it.
        name: The last part of that path.
        size: Its length in bytes.
        problem: Why it could not be read, or an empty text.
        unreachable: Whether the problem is that its server is down.
        holes: The ranges of offsets that could not be read, and were taken for zeros.
        modified: When it was last written, in seconds since 1970, if that is known.
        folder: A key that is equal for sources in one folder.
        lane: A key that is equal for sources that are best read one after another.
        remote: Whether it is on a server.
    """

    modified: float | None = None
    folder: Hashable = None
    lane: Hashable = None
    remote = False

    def __init__(self, label: str, size: int, problem: str = "") -> None:
        self.label = label
        self.name = label.rpartition("/")[2]
        self.size = size
        self.problem = problem
        self.unreachable = False
        self.holes: set[range] = set()

    def examine(self) -> None:
        """Read both ends, and set `head`, `tail`, `version` and `header`.

        `version` is that of the format if the first 256 bytes are intact. `header` is what the
        source claims to be, if it says so with a valid checksum.
        """
        self.head = b"" if is_lock(self.name) else self.read(0, HEADER_BYTES)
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
        # An archive of shards ends with a trailer too, but has neither its header nor its length.
        ours = found and (found.opening == self.head or found.shard_bytes == self.size)
        return found if ours else None

    @property
    def intact(self) -> bool:
        """Whether it has a sound header or trailer, of any file and any version of the format."""
        return self.version is not None or self.header is not None

    @property
    def is_leftover(self) -> bool:
        """Whether it is a draft or was moved aside by repair, so that it is not in service."""
        return is_draft(self.name) or is_displaced(self.name)

    def is_of(self, name: bytes) -> bool:
        """Return whether its trailer, or else its header, says that it is a shard of `name`."""
        if not self.header:
            return opens_with_name(self.head, name)
        held = stored_name(name.decode("utf-8", "replace"), self.header.layout.version)
        return self.header.name in (name, held)

    def is_unfinished_draft_of(self, name: bytes) -> bool:
        """Return whether it is a draft with no header, and its file name points to `name`."""
        prefixes = tuple(map(draft_prefix, stems(name)))
        readable = not self.problem
        return (
            is_draft(self.name) and readable and not self.intact and self.name.startswith(prefixes)
        )

    def read(self, offset: int, length: int) -> bytes:
        """Return the bytes that are there, which may be fewer than were asked for."""
        length = min(length, self.size - offset)
        return self._read(offset, length) if length > 0 else b""

    def _read(self, offset: int, length: int) -> bytes:
        raise NotImplementedError

    def _last(self, length: int) -> bytes:
        return self.read(max(self.size - length, 0), length)


class MemorySource(ShardSource):
    """A shard that is given as bytes."""

    def __init__(self, label: str, data: bytes) -> None:
        super().__init__(label, len(data))
        self._data = data
        self.examine()

    def _read(self, offset: int, length: int) -> bytes:
        return bytes(self._data[offset : offset + length])


class FileSource(ShardSource):
    """A name in a place. It must be examined before use.

    Attributes:
        location: The name.
        entry: What had that name when it was found.
        root: The place in whose listing it was found, or None if the user named it.
        home: The folder that holds it.
        other_names: Further names under which the same file was found.
    """

    def __init__(
        self,
        location: Location,
        entry: Entry | None,
        root: Location | None = None,
        home: Location | None = None,
    ) -> None:
        entry = entry or Entry("other", problem=OSError(errno.ENOENT, os.strerror(errno.ENOENT)))
        # Only a regular file has a size, so nothing else is opened. Reading a pipe would block.
        super().__init__(str(location), entry.size)
        self.name = location.name
        self.location = location
        self.entry = entry
        self.root = root
        self.home = home or location.parent
        self.other_names: list[Location] = []
        # An object store renames by copying, so the date of a draft there says nothing.
        self.modified = None if location.holds_objects and is_draft(self.name) else entry.modified
        self.folder = str(self.home)
        self.lane = location.lane
        self.remote = location.server is not None
        if entry.problem:
            self._note(entry.problem)
        elif entry.kind != "file":
            self.problem = "a folder" if entry.kind == "folder" else "not a regular file"

    def has_changed(self) -> bool:
        """Return whether the name now has another file, or none. An unreadable one has not."""
        entry = self.location.entry()
        if not entry or entry.problem or self.entry.problem:
            return not entry and not self.entry.problem
        if (entry.size, entry.modified) != (self.entry.size, self.entry.modified):
            return True
        # A server gives whole seconds, in which one version can follow another of the same size.
        with suppress(OSError):
            if self.size:
                self.location.read_fresh(1)
        now = FileSource(self.location, entry)
        now.examine()
        return not (now.problem or self.problem) and (now.head, now.tail) != (self.head, self.tail)

    def _read(self, offset: int, length: int) -> bytes:
        try:
            data, holes = self.location.salvage(offset, length)
        except OSError as error:
            # A file that cannot be read at all is one more missing node.
            self._note(error)
            return b""
        if holes:
            self.holes.update(holes)
            self.problem = "has sectors that cannot be read"
        return data[:length]

    def _note(self, error: OSError) -> None:
        self.unreachable = isinstance(error, Unreachable)
        self.problem = reason(error) if self.unreachable else f"cannot be read: {reason(error)}"


Found = TypeVar("Found", bound=ShardSource)


def each_source(work: Callable[[Found], Result], sources: Iterable[Found]) -> list[Result]:
    """Apply `work` to each source. Different places are served at the same time."""
    return side_by_side(work, sources, lambda source: source.lane)


def source_at(location: Location) -> FileSource:
    """Return the examined source with this name."""
    source = FileSource(location, location.entry())
    source.examine()
    return source


class Survey:
    """Everything in the files and folders that the user named, each thing once.

    A name that does not exist is taken for a lost node, unless none of the names exists.

    Attributes:
        named: Each name that was given, with its entry, or None if it does not exist.
        only_places: Whether none of those names is a regular file.
        sources: What was found, already examined.
        servers_down: The servers that did not answer.
        roots_with_shards: The labels of the named places under which any shard was found.
        unchecked: The label of each place or folder that could not be looked into, and why.
    """

    def __init__(self, named: Sequence[Location], recursive: bool = False) -> None:
        if not named:
            raise InvalidInput("no shards were given")
        self._recursive = recursive
        entries = side_by_side(lambda place: place.entry(), named, lambda place: place.lane)
        if not any(entries):
            raise InvalidInput(f"{printable(str(named[0]))} does not exist")
        self.named = list(zip(named, entries, strict=True))
        self._position = {id(name): position for position, name in enumerate(named)}
        self._places = {i for i, entry in enumerate(entries) if not entry or entry.kind != "file"}
        self.only_places = len(self._places) == len(named)
        self.unchecked: dict[str, str] = {}
        found: dict[Hashable, FileSource] = {}
        for sources in side_by_side(self._at, self.named, lambda pair: pair[0].lane):
            for source in sources:
                if (first := found.setdefault(source.location.identity, source)) is not source:
                    first.other_names.append(source.location)
        self.sources = list(found.values())
        self._by_identity = found
        each_source(ShardSource.examine, self.sources)
        self.servers_down = {each.location.server for each in self.sources if each.unreachable}
        self.roots_with_shards = {str(each.root) for each in self.sources if each.intact}

    def named_for(self, shards: Iterable[FileSource]) -> list[tuple[Location, Entry | None]]:
        """Return `named` without the regular files that are not among `shards`."""
        own = {
            self._position[key] for each in shards if (key := id(each.location)) in self._position
        }
        return [self.named[position] for position in sorted(self._places | own)]

    @property
    def empty_places(self) -> tuple[str, ...]:
        """The labels of the named folders that hold no shard, as an unmounted disk's would."""
        folders = [str(name) for name, entry in self.named if entry and entry.kind == "folder"]
        return tuple(
            f for f in folders if f not in self.roots_with_shards and f not in self.unchecked
        )

    def note_move(self, old: Location, new: Location) -> None:
        """Record that a file has been renamed, so that it can still be read."""
        if source := self._by_identity.pop(old.identity, None):
            source.location = new

    def _at(self, named: tuple[Location, Entry | None]) -> list[FileSource]:
        place, entry = named
        if entry and entry.kind == "folder":
            return [*self._within(place, place)]
        if not entry or entry.problem:
            self.unchecked[str(place)] = (
                reason(entry.problem) if entry and entry.problem else "does not exist"
            )
        return [FileSource(place, entry)]

    def _within(self, folder: Location, root: Location) -> Iterator[FileSource]:
        try:
            children = folder.children()
        except OSError as error:
            self.unchecked[str(folder)] = reason(error)
            yield FileSource(folder, Entry("other", problem=error), root)
            return
        for name, entry in sorted(children.items()):
            if self._recursive and entry.kind == "folder" and not entry.link:
                yield from self._within(folder / name, root)
            else:
                yield FileSource(folder / name, entry, root, folder)
