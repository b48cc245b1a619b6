"""What the storage functions return and raise."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from dcc_core.errors import InvalidInput

# Called with the bytes of the file done so far, and its size. Each pass starts again from 0.
Progress = Callable[[int, int], None]
Status = Literal["ok", "damaged", "unchecked", "foreign", "ignored", "unreachable"]


@dataclass(frozen=True)
class ShardReport:
    """The verdict on one file that was looked at.

    Attributes:
        path: The file's path or URL, without any password.
        node: The node whose shard it is, or None if it is no shard of the reported file.
        status: "ok" or "damaged" for a shard, or "unchecked" if the file cannot be recovered.
            Otherwise it is "foreign" for another file's shard, "unreachable" for a place that
            is down, and "ignored" for anything else.
        detail: What is wrong with it, in words.
        forged: Whether it has wrong content behind valid checksums, which no accident explains.
    """

    path: str
    node: int | None
    status: Status
    detail: str = ""
    forged: bool = False


@dataclass(frozen=True)
class StoredFile:
    """The file that a set of shards holds.

    Attributes:
        id: A text for `select` that tells it from other files and from other versions.
        name: The stored name, made safe to print and to use as one part of a path.
        size: Its length in bytes.
        sha256: The SHA-256 of its content, in hexadecimal.
        k: The number of data shards.
        m: The number of parity shards.
    """

    id: str
    name: str
    size: int
    sha256: str
    k: int
    m: int


@dataclass(frozen=True)
class Version:
    """One set of shards among several, with the facts that help to choose between them.

    Attributes:
        file: The file that the shards hold.
        nodes: The nodes of which a shard was found. Their contents have not been checked.
        places: The folders that hold them.
        oldest: When the oldest shard was written, as in "2026-12-24T14:03:11Z", if that is known.
        newest: When the newest shard was written, likewise.
    """

    file: StoredFile
    nodes: tuple[int, ...]
    places: tuple[str, ...] = ()
    oldest: str | None = None
    newest: str | None = None

    def __str__(self) -> str:
        file = self.file
        nodes = list_nodes(self.nodes) if self.nodes else "damaged shards"
        facts = [f"{file.size:,} bytes", f"{nodes} of {file.k}+{file.m}"]
        if self.oldest:
            until = f" to {self.newest}" if self.newest != self.oldest else ""
            facts.append(f"written {self.oldest}{until}")
        return f"{file.name} ({file.id}): {'; '.join(facts)}"


@dataclass(frozen=True)
class Report:
    """The state of one file's shards as they were found, and what was written.

    Attributes:
        file: The file, or None if no shard tells which file it belongs to.
        shards: A verdict on each file that was looked at.
        reason: Why the file cannot be recovered. It is empty if the file can be.
        other_files: The other files that have enough shards here to be recovered.
        written: The paths that were written.
        moved: What repair moved, as pairs of the old and the new path.
        spare_places: How many places may be lost, whichever they are. After a split or a repair,
            this counts the shards that were written.
        unreplaced: The path of each shard that repair could not write, with the reason.
        unwritten: The nodes that repair could write nowhere.
        places: The folders that hold the sound shards, counted likewise.
        spare_devices: How many devices may be lost. A device is a local file system, a server or
            a bucket.
        shared_devices: The groups of places that lie on one device.
        unused_places: The places to which a split dealt no shard, or in which `verify_all` found
            no shard of any file.
        unchecked_places: The places that `verify_all` or `repair_all` could not look into, each
            with the reason. Whole files may be lost with them, so no report is then `healthy`.
        versions: Every version of this name that has a shard here, if there is more than one.
        passed_over_for: The id of the version that `join` takes instead of this one, if any.
        replaced: The versions that a forced split replaced.
        lost_files: The names of other files here that have too few usable shards.
        leftovers: The paths of drafts and locks. A write was interrupted, or is still running.
        apparent_name: If `file` is None, the name that the shards seem to have been stored under.
    """

    file: StoredFile | None
    shards: tuple[ShardReport, ...]
    reason: str = ""
    other_files: tuple[StoredFile, ...] = ()
    written: tuple[str, ...] = ()
    moved: tuple[tuple[str, str], ...] = ()
    spare_places: int | None = None
    unreplaced: tuple[tuple[str, str], ...] = ()
    unwritten: tuple[int, ...] = ()
    places: tuple[str, ...] = ()
    spare_devices: int | None = None
    shared_devices: tuple[tuple[str, ...], ...] = ()
    unused_places: tuple[str, ...] = ()
    unchecked_places: tuple[tuple[str, str], ...] = ()
    versions: tuple[Version, ...] = ()
    passed_over_for: str | None = None
    replaced: tuple[Version, ...] = ()
    lost_files: tuple[str, ...] = ()
    leftovers: tuple[str, ...] = ()
    apparent_name: str | None = None

    @property
    def recoverable(self) -> bool:
        """Whether the shards give the file back."""
        return not self.reason

    @property
    def missing(self) -> tuple[int, ...]:
        """The nodes of which no shard was found."""
        found = {shard.node for shard in self.shards}
        nodes = self.file.k + self.file.m if self.file else 0
        return tuple(node for node in range(nodes) if node not in found)

    @property
    def faulty(self) -> tuple[int, ...]:
        """The nodes with a shard that is not, byte for byte, what split wrote."""
        damaged = {shard.node for shard in self.shards if shard.status == "damaged"}
        return tuple(sorted(node for node in damaged if node is not None))

    @property
    def forged(self) -> tuple[int, ...]:
        """The faulty nodes that no accident explains: their checksums fit the wrong content."""
        forged = {shard.node for shard in self.shards if shard.forged}
        return tuple(node for node in self.faulty if node in forged)

    @property
    def healthy(self) -> bool:
        """Whether every node has its shard, all are sound, and no place went unchecked."""
        return self.recoverable and not (self.missing or self.faulty or self.unchecked_places)

    def as_dict(self) -> dict[str, Any]:
        """Return every field and property, ready for JSON."""
        derived = ("recoverable", "healthy", "missing", "faulty", "forged")
        return {name: getattr(self, name) for name in derived} | asdict(self)


@dataclass(frozen=True)
class Removal:
    """What `remove` or `remove_leftovers` did.

    Attributes:
        removed: The paths that were deleted.
        spared: The paths that were left alone or could not be reached, each with the reason.
        kept: The versions of the name that `remove` left in the places.
    """

    removed: tuple[str, ...] = ()
    spared: tuple[tuple[str, str], ...] = ()
    kept: tuple[Version, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """Return every field, ready for JSON."""
        return asdict(self)


class Unrecoverable(Exception):
    """The shards do not give the file back. `report` says what was found."""

    def __init__(self, report: Report) -> None:
        super().__init__(report.reason)
        self.report = report
        """What was found, and why it is not enough."""

    def __reduce__(self) -> tuple[type[Unrecoverable], tuple[Report]]:
        return type(self), (self.report,)


class ChoiceNeeded(InvalidInput):
    """The shards hold several files or versions, which `versions` describes. Pass `select`."""

    def __init__(self, message: str, versions: Sequence[Version] = ()) -> None:
        super().__init__(message, parameter="select")
        self.versions = tuple(versions)
        """The files or versions to choose from."""


class NameInUse(OSError):
    """Another command is writing shards of this name. `filename` is the path of the lock."""


class RepairIncomplete(OSError):
    """Some shards could be written nowhere. The others were, as `report` says."""

    report: Report
    """What was found, and which shards were written."""


def list_nodes(nodes: Sequence[int]) -> str:
    """Name some nodes in a sentence.

    >>> list_nodes([3]), list_nodes([0, 3])
    ('node 3', 'nodes 0, 3')
    """
    return ("node " if len(nodes) == 1 else "nodes ") + ", ".join(map(str, nodes))


def utc_time(seconds: float) -> str:
    """Write a time in the form of ISO 8601. One before 1970 or after 2999 is clamped.

    >>> utc_time(86_400.5)
    '1970-01-02T00:00:00Z'
    """
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(min(max(seconds, 0), 32_503_679_999)))
