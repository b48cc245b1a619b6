"""One writer for a name in a place.

A command that changes shards first creates a lock file in each folder that it may change, and
renews the file while it works. A lock is *abandoned* if its process is known to have ended, or if
it has not been renewed for some minutes. The next writer then removes it.

The locks also show which names belong to one folder: a command that finds its own lock in a
folder has been there already, whatever the folder is called.
"""

import errno
import os
import time
from collections.abc import Hashable, Iterable
from contextlib import suppress
from threading import Event
from typing import Self

from dcc_core.storage.discovery.sources import FileSource, each_source
from dcc_core.storage.format.lock_file import LONGEST_LOCK, LockRecord, read_lock
from dcc_core.storage.format.names import printable
from dcc_core.storage.places.location import Location
from dcc_core.storage.report import NameInUse, utc_time
from dcc_core.storage.tasks import Task, side_by_side, start_if_possible
from dcc_core.storage.writing.processes import has_ended, host_name, machine_key, user_name

# All in seconds. Other versions of dcc rely on the first two, so they are part of the format.
RENEWAL_INTERVAL = 30.0
EXPIRY = 300.0
# A writer waits this long for a lock before it gives up.
PATIENCE = 2.0
_POLLING_INTERVAL = 0.05

# The tokens of the commands that are running in this process.
_running: set[str] = set()


class Locks:
    """The locks of one command on one name. Leaving the `with` block releases them.

    Args:
        file_name: The name of the lock file, from `names.lock_name`.
        command: What others are told that the holder is doing.
    """

    def __init__(self, file_name: str, command: str) -> None:
        self._file_name = file_name
        now = int(time.time())
        who = user_name(), host_name(), machine_key(), os.getpid()
        self._record = LockRecord(os.urandom(16).hex(), 0, command, *who, now, now)
        self._held: list[Location] = []
        self._numbers: dict[Hashable, int] = {}
        self._finished = Event()
        self._renewer: Task[None] | None = None

    def __enter__(self) -> Self:
        _running.add(self._record.token)
        self._renewer = start_if_possible(self._renew_until_finished)
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        try:
            if self._renewer:
                self._renewer.done.wait()
            side_by_side(self._release, self._held, lambda file: file.server)
        finally:
            _running.discard(self._record.token)

    def take(self, folder: Location) -> None:
        """Lock the name in an existing folder, unless this command has done so already.

        Raises:
            NameInUse: Another command holds the lock.
            OSError: The lock file cannot be written.
        """
        if folder.identity not in self._numbers:
            self._held.append(file := folder / self._file_name)
            number = len(self._held) - 1
            try:
                self._numbers[folder.identity] = self._create(file, number)
            except OSError:
                self._held.pop()
                raise
            if self._numbers[folder.identity] != number:
                self._held.pop()

    def take_all(self, folders: Iterable[Location]) -> None:
        """Lock several folders, in the order that every command uses so that none blocks all."""
        for folder in in_locking_order(folders):
            self.take(folder)

    def take_to_free_space(self, folder: Location) -> None:
        """Lock a folder, or if its disk is too full for that, check that nobody else has."""
        try:
            self.take(folder)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT):
                raise
            if (data := _read(file := folder / self._file_name)) is not None:
                if not ((holder := read_lock(data)) and self._has_ended(holder)):
                    raise NameInUse(errno.EBUSY, _why_busy(holder), str(file)) from None
                file.remove()

    def place_of(self, folder: Location) -> Hashable:
        """Return a key that is equal for all the names of a locked folder, and for no other."""
        if folder.identity not in self._numbers:
            with suppress(OSError):
                if record := self._own_record(folder / self._file_name):
                    self._numbers[folder.identity] = record.place
        return self._numbers.get(folder.identity, folder.identity)

    def confirm(self, folders: Iterable[Location] | None = None) -> None:
        """Raise `NameInUse` if a lock was taken away, as happens after a long suspension.

        The locks in these folders are checked, or by default all of them.
        """

        def confirm(file: Location) -> None:
            if not self._own_record(file):
                why = "this lock expired or was removed, so another command may have written here"
                raise NameInUse(errno.EBUSY, why, str(file))

        files = self._held if folders is None else [each / self._file_name for each in folders]
        side_by_side(confirm, files, lambda file: file.server)

    def require_unchanged(self, sources: Iterable[FileSource]) -> None:
        """Raise `NameInUse` if a file that was examined before the locks were taken has changed."""

        def check(source: FileSource) -> None:
            if source.has_changed():
                raise self.overtaken(source.location)

        each_source(check, sources)

    def overtaken(self, file: Location) -> NameInUse:
        """Return the error for a file that another command wrote before the locks were taken."""
        why = f"another command changed {printable(file.name)} in the meantime; try again"
        return NameInUse(errno.EBUSY, why, str(file.parent / self._file_name))

    def _create(self, file: Location, number: int) -> int:
        """Create the lock file. Return `number`, or that of this command's lock which is there."""
        deadline = time.monotonic() + PATIENCE
        unchanged_since, previous, cleared = 0.0, None, None
        while True:
            with suppress(FileExistsError):
                file.create_new(self._content(number))
                return number
            data, now = _read(file), time.monotonic()
            record = read_lock(data or b"")
            if record and record.token == self._record.token:
                return record.place
            if data != previous:
                unchanged_since, previous = now, data
            # A process that is killed as it creates the file leaves it empty.
            stillborn = data == b"" and now - unchanged_since > PATIENCE / 2
            ended = stillborn or (record is not None and self._has_ended(record))
            suspect = data != cleared and (ended or now > deadline)
            if data is not None and suspect and self._clear(file, data, ended):
                cleared = data
                continue
            if now > deadline:
                raise NameInUse(errno.EBUSY, _why_busy(record), str(file))
            time.sleep(_POLLING_INTERVAL)

    def _has_ended(self, holder: LockRecord) -> bool:
        if holder.machine != self._record.machine:
            return False
        return holder.token not in _running if holder.pid == os.getpid() else has_ended(holder.pid)

    def _clear(self, file: Location, data: bytes, ended: bool) -> bool:
        """Remove the lock with this content if it is abandoned, and return whether it was."""
        # Without a lock on the lock, a second waiter could remove the one that the first has made.
        guard = file.parent / file.name.replace(".lock", ".clear.lock")
        try:
            self._create(guard, 0)
            abandoned = (ended or _age(file, data, guard) > EXPIRY) and _read(file) == data
            if abandoned:
                file.remove()
        finally:
            self._release(guard)
        return abandoned

    def _renew_until_finished(self) -> None:
        def renew(file: Location) -> None:
            with suppress(OSError):
                if record := self._own_record(file):
                    file.rewrite(self._content(record.place))

        while not self._finished.wait(RENEWAL_INTERVAL):
            side_by_side(renew, tuple(self._held), lambda file: file.server)

    def _release(self, file: Location) -> None:
        # A lock that cannot be removed now will count as abandoned.
        with suppress(OSError):
            if self._own_record(file):
                file.remove()

    def _own_record(self, file: Location) -> LockRecord | None:
        record = read_lock(_read(file) or b"")
        return record if record and record.token == self._record.token else None

    def _content(self, number: int) -> bytes:
        return self._record._replace(place=number, renewed=int(time.time())).to_bytes()


def in_locking_order(folders: Iterable[Location]) -> list[Location]:
    """Sort folders so that two commands with the same folders compete for the same one first."""
    return sorted(folders, key=lambda folder: str(folder.identity))


def _read(file: Location) -> bytes | None:
    """Return the content of a lock file, or None if there is none."""
    entry = file.entry()
    if entry and entry.problem and not entry.link:
        raise entry.problem
    # Reading a pipe would block. A lock that is private to another user still has its date.
    if entry and entry.kind == "file":
        try:
            return file.read_fresh(LONGEST_LOCK)
        except PermissionError:
            return b"?"
        except FileNotFoundError:
            pass
    return None


def _age(file: Location, data: bytes, new_file: Location) -> float:
    """Return the seconds since a lock was renewed, by the place's own clock if it has one."""
    then, now = (entry.modified if (entry := each.entry()) else None for each in (file, new_file))
    if then is not None and now is not None:
        return now - then
    return time.time() - record.renewed if (record := read_lock(data)) else 0


def _why_busy(holder: LockRecord | None) -> str:
    who = "another command"
    if holder:
        who = (
            f"dcc {holder.command} of {holder.user} on {holder.host} (process {holder.pid}, "
            f"since {utc_time(holder.since)})"
        )
    return printable(
        f"this name is locked by {who}; try again when that has ended. "
        f"If it was killed, the lock expires within {EXPIRY / 60:g} minutes"
    )
