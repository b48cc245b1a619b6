"""Files that appear whole or not at all."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Self, TypeVar

from dcc_core.errors import InvalidInput
from dcc_core.storage.format.names import draft_name, printable
from dcc_core.storage.places.location import Access, Location, Writer
from dcc_core.storage.tasks import side_by_side

Result = TypeVar("Result")


def check_target(target: Location, overwrite: bool) -> None:
    """Refuse, before any work is done, a name that must not be written."""
    if not (entry := target.entry()):
        return
    if entry.problem and not entry.link:
        raise entry.problem
    if entry.kind != "file":
        raise InvalidInput(f"{printable(str(target))} exists and is not a regular file")
    if not overwrite:
        raise _in_the_way(target)


def require_folder(folder: Location) -> bool:
    """Return whether the folder exists, and refuse anything else that has its name."""
    entry = folder.entry()
    if entry and entry.problem and not entry.link:
        raise entry.problem
    if entry and entry.kind != "folder":
        raise InvalidInput(f"{printable(str(folder))} exists and is not a folder")
    return entry is not None


class Draft:
    """A hidden file that takes the name `target` when published. Its errors name the target.

    A symbolic link at `target` is replaced, unless `follow` asks to replace the file that it leads
    to. An object store needs no hidden name, since it shows nothing that is not committed.
    """

    def __init__(self, target: Location, access: Access, *, follow: bool = False) -> None:
        self.target = target
        self._access = access
        self._follow = follow
        self._writer: Writer | None = None
        self._published = False

    def open(self, size: int = 0) -> None:
        """Create the hidden file. `size` is the expected number of bytes, if it is known."""
        with self._blamed():
            self._real = self.target.resolved() if self._follow else self.target
            self._path = self._real if self.target.holds_objects else self._hidden()
            self._writer = self._path.create(self._access, size)

    def write(self, data: bytes) -> None:
        """Append `data`."""
        assert self._writer
        with self._blamed():
            self._writer.write(data)

    def seal(self) -> None:
        """End the file and wait until it is on the disk."""
        assert self._writer
        with self._blamed():
            self._writer.seal()

    def publish(self, overwrite: bool) -> None:
        """Give the sealed file its final name."""
        assert self._writer
        try:
            with self._blamed():
                if self._path is self._real:
                    check_target(self.target, overwrite)
                    self._writer.commit()
                else:
                    self._path.move(self._real, overwrite)
        except FileExistsError:
            raise _in_the_way(self.target) from None
        self._published = True

    def undo(self) -> None:
        """Delete the file that `publish` made, if the place still allows it."""
        with suppress(OSError):
            if self._published:
                self._real.remove()

    def discard(self) -> None:
        """Delete the draft, unless it has been published."""
        if self._writer and not self._published:
            with suppress(OSError):
                self._writer.abandon()
            if self._path is not self._real:
                with suppress(OSError):
                    self._path.remove()
            self._writer = None

    def _hidden(self) -> Location:
        return self._real.parent / draft_name(self.target.name)

    @contextmanager
    def _blamed(self) -> Iterator[None]:
        """Make errors name the target instead of the hidden file."""
        try:
            yield
        except OSError as error:
            raise type(error)(error.errno, error.strerror or str(error), str(self.target)) from None


def each_draft(work: Callable[[Draft], Result], drafts: Iterable[Draft]) -> list[Result]:
    """Call `work` on each draft, with one thread for each folder."""
    return side_by_side(work, drafts, lambda draft: str(draft.target.parent))


@contextmanager
def drafting(drafts: list[Draft]) -> Iterator[None]:
    """Discard the drafts that are still unpublished when the block ends."""
    try:
        yield
    finally:
        each_draft(Draft.discard, drafts)


class NewFolders:
    """Makes folders, and at the end takes away again those that are still empty."""

    def __init__(self) -> None:
        self._made: list[Location] = []

    def make(self, folder: Location, access: Access) -> None:
        """Create `folder` and the folders above it, where they are missing."""
        if not require_folder(folder) and not folder.holds_objects:
            if str(folder.parent) != str(folder):
                self.make(folder.parent, access)
            try:
                folder.make_folder(access)
            except OSError:
                # Another place's thread may have needed it too.
                if not require_folder(folder):
                    raise
            self._made.append(folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for folder in reversed(self._made):
            with suppress(OSError):
                folder.remove_folder()


def _in_the_way(target: Location) -> InvalidInput:
    return InvalidInput(f"{printable(str(target))} already exists", parameter="overwrite")
