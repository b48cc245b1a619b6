"""Where repair writes each shard, and what it must move out of the way first."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple

from dcc_core.storage.discovery.recovery import Recovery
from dcc_core.storage.discovery.sources import FileSource
from dcc_core.storage.format.header import mentions
from dcc_core.storage.format.names import harmless_name, shard_name
from dcc_core.storage.places.location import Access, Location
from dcc_core.storage.spread import deal_missing, even_out
from dcc_core.storage.writing.repair_places import RepairPlaces


class Write(NamedTuple):
    """One shard to write.

    Attributes:
        node: Whose shard it is.
        path: Its name.
        access: Its mode and owner.
        overwrite: Whether it replaces a file. A link is followed.
        aside: The name that the file in its way gets first, if there is one.
        instead_of: A sound copy in a fuller place, which is deleted once this one is whole.
    """

    node: int
    path: Location
    access: Access
    overwrite: bool = False
    aside: Location | None = None
    instead_of: Location | None = None


class Planner:
    """Plans the repair of one file. `place_of` gives the same key to all names of a folder."""

    def __init__(
        self, recovery: Recovery, places: RepairPlaces, place_of: Callable[[Location], Hashable]
    ) -> None:
        self._recovery = recovery
        self._places = places
        self._place_of = place_of
        # A file that was found under two names of its folder must not count as two copies.
        self._files = {
            self._key(source.location): (source, shard)
            for source, shard in zip(recovery.sources, recovery.report.shards, strict=True)
            if isinstance(source, FileSource)
        }
        self.sound = [
            (shard.node, source)
            for source, shard in self._files.values()
            if shard.status == "ok" and shard.node is not None
        ]
        self._copies = Counter(node for node, source in self.sound if not source.entry.link)
        self._taken: set[str] = set()

    def restoring(self, folder: Location | None) -> list[Write]:
        """Plan to mend damaged shards in place, and to write the missing ones.

        Those go to `folder`, or if it is None to the places that lack them.
        """
        writes = []
        for source, shard in self._files.values():
            if shard.status == "damaged" and shard.node is not None:
                if self._may_be_anothers(source):
                    writes.append(self._displacing(shard.node, source.location))
                else:
                    writes.append(Write(shard.node, source.location, source.entry.access, True))
        if not (missing := self._recovery.report.missing):
            return writes
        folders = [folder] * len(missing) if folder else self._homes(missing)
        return [*writes, *map(self.new_shard, missing, folders)]

    def spreading(self, shards: Mapping[int, Location]) -> list[Write]:
        """Plan to move some of these sound shards to new places, if more may then be lost."""
        homes = {node: self._place_of(path.parent) for node, path in shards.items()}
        new = {self._place_of(place): place for place in self._places.new}
        moves = even_out(homes, [*new], self._recovery.evidence.layout.k)
        writes = [self.new_shard(node, new[place]) for node, place in moves.items()]
        return [write._replace(instead_of=shards[write.node]) for write in writes]

    def new_shard(self, node: int, folder: Location) -> Write:
        """Plan to write a shard to a folder, without losing what has its name there."""
        path = folder / shard_name(self._recovery.evidence.stem, node)
        if found := self._files.get(self._key(path)):
            source, shard = found
            if shard.node is None and source.entry.kind == "file":
                return self._displacing(node, path)
            spare_copy = shard.node is not None and self._copies[shard.node] > 1
            if (
                shard.node is not None
                and shard.status == "ok"
                and spare_copy
                and not source.entry.link
            ):
                self._copies[shard.node] -= 1
                return Write(node, path, source.entry.access, overwrite=True)
        # The name may be held by the only copy of another node, or by something never examined.
        return Write(node, self._free(path), self._places.access(folder))

    def _key(self, file: Location) -> tuple[Hashable, str]:
        return self._place_of(file.parent), file.name

    def _may_be_anothers(self, source: FileSource) -> bool:
        """Return whether a source that was taken for a damaged shard may be some other file."""
        header, claim = self._recovery.evidence.header, source.header
        if not claim:
            doubtful = source.intact or source.problem or source.entry.link
            return bool(doubtful) and not mentions(source.head, header)
        twins = {file.name for file in self._recovery.report.other_files}
        renamed = claim.name != header.name and harmless_name(claim.name) in twins
        return claim.layout != header.layout or renamed

    def _homes(self, missing: Sequence[int]) -> list[Location]:
        places: dict[Hashable, Location] = {}
        for place in self._places.usable:
            places.setdefault(self._place_of(place), place)
        held: dict[Hashable, set[int]] = {key: set() for key in places}
        for source, node in self._places.shards.items():
            held.get(self._place_of(source.home), set()).add(node)
        chosen = deal_missing(missing, [*held.values()], self._recovery.evidence.layout.n)
        return [[*places.values()][number] for number in chosen]

    def _displacing(self, node: int, path: Location) -> Write:
        aside = self._free(path.parent / f"{path.name}.displaced")
        return Write(node, path, self._places.access(path.parent), aside=aside)

    def _free(self, wanted: Location) -> Location:
        """Return `wanted`, or if that is taken the same name with a number before its extension."""
        path, name = wanted, PurePosixPath(wanted.name)
        numbers = count(2)
        while str(path) in self._taken or _exists(path):
            path = wanted.parent / f"{name.stem}-{next(numbers)}{name.suffix}"
        self._taken.add(str(path))
        return path


def _exists(path: Location) -> bool:
    """A name that cannot be examined counts as free, since writing to it will give the reason."""
    entry = path.entry()
    return entry is not None and (entry.link or not entry.problem)
