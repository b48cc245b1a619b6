"""Where repair writes each shard, and what it must move out of the way first."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple

from dcc_core.storage.discovery.recovery import Recovery
from dcc_core.storage.discovery.sources import FileSource, Survey
from dcc_core.storage.format.header import mentions
from dcc_core.storage.format.names import harmless_name, parse_shard_name, shard_name
from dcc_core.storage.places.location import Access, Entry, Location
from dcc_core.storage.spread import deal_missing


class Write(NamedTuple):
    """Shard `node` goes to `path`. What is there is first moved to `aside`, if that is given."""

    node: int
    path: Location
    access: Access
    overwrite: bool = False
    aside: Location | None = None


class Planner:
    def __init__(self, survey: Survey, recovery: Recovery) -> None:
        self._survey = survey
        self._recovery = recovery
        pairs = zip(recovery.sources, recovery.report.shards, strict=True)
        self._pairs = [(each, shard) for each, shard in pairs if isinstance(each, FileSource)]
        self.ours = {each: shard.node for each, shard in self._pairs if shard.node is not None}
        self._copies = Counter(shard.node for _, shard in self._pairs if shard.status == "ok")
        self._taken: set[str] = set()

    def plan(self, folder: Location | None) -> list[Write]:
        """Damaged shards stay in their places. Missing ones go to `folder`, or where they lack."""
        writes = []
        for source, shard in self._pairs:
            if shard.status == "damaged" and shard.node is not None:
                if self._may_be_anothers(source):
                    writes.append(self._displacing(shard.node, source.location))
                else:
                    writes.append(Write(shard.node, source.location, source.entry.access, True))
        if not (missing := self._recovery.report.missing):
            return writes
        folders = [folder] * len(missing) if folder else self._homes(missing)
        return [*writes, *map(self.new_shard, missing, folders)]

    def new_shard(self, node: int, folder: Location) -> Write:
        path = folder / shard_name(self._recovery.evidence.stem, node)
        for source, shard in self._pairs:
            if source.name != path.name or source.location.parent.identity != folder.identity:
                continue
            if shard.status == "ok" and self._copies[shard.node] > 1 and not source.entry.link:
                self._copies[shard.node] -= 1
                return Write(node, path, source.entry.access, overwrite=True)
            if shard.node is None and source.entry.kind == "file":
                return self._displacing(node, path)
        # The name may be held by the only copy of another node, or by something never examined.
        return Write(node, self._free(path), self._access(folder))

    def _may_be_anothers(self, source: FileSource) -> bool:
        header, claim = self._recovery.evidence.header, source.header
        if not claim:
            return bool(source.intact or source.problem) and not mentions(source.head, header)
        twins = {file.name for file in self._recovery.report.other_files}
        renamed = claim.name != header.name and harmless_name(claim.name) in twins
        return claim.layout != header.layout or renamed

    def _homes(self, missing: Sequence[int]) -> list[Location]:
        places = self._places()
        held: dict[Hashable, set[int]] = {place.identity: set() for place in places}
        for source, node in self.ours.items():
            held.get(source.location.parent.identity, set()).add(node)
        n = self._recovery.evidence.layout.n
        return [places[at] for at in deal_missing(missing, [*held.values()], n)]

    def _places(self) -> list[Location]:
        """The folders that hold a shard, and the named places that could, in the order given."""
        down = {each.location.server for each in self._survey.sources if each.unreachable}
        places = []
        for place, entry in self._survey.named:
            below = [each for each in self.ours if place is (each.root or each.location)]
            if below:
                places += [each.location.parent for each in below]
            elif not entry and parse_shard_name(place.name):
                places += [place.parent] if place.parent.entry() else []
            elif self._awaits_shards(place, entry):
                folder = self._same_subfolder(place)
                if str(folder) not in self._recovery.evidence.foreign_folders:
                    places.append(folder)
        found = {place.identity: place for place in places if place.server not in down}
        return [*found.values()] or [each.location.parent for each in self._recovery_files()[:1]]

    def _awaits_shards(self, place: Location, entry: Entry | None) -> bool:
        """Whether a name with no shard under it is a place, rather than a stray or a lost file."""
        if not entry:
            only_folders = all(each.kind != "file" for _, each in self._survey.named if each)
            return only_folders and bool(place.holds_objects or place.parent.entry())
        unlisted = any(each.label == str(place) for each in self._survey.sources if each.root)
        # `repair shards/*` may name a subfolder, which is no place of its own.
        inside = any(not each.root and each.folder == str(place.parent) for each in self.ours)
        return entry.kind == "folder" and not unlisted and not inside

    def _recovery_files(self) -> list[FileSource]:
        """The shards or, where only drafts of them are left, those."""
        return [*self.ours] or [each for each, _ in self._pairs if each.header]

    def _same_subfolder(self, place: Location) -> Location:
        """The folder that is to `place` what most shards' folders are to their own places."""
        routes: Counter[tuple[str, ...]] = Counter()
        for source in self.ours:
            route, folder = [], source.location.parent
            while source.root and str(folder) != str(source.root):
                route.append(folder.name)
                folder = folder.parent
            routes[tuple(reversed(route))] += 1
        for name in max(routes, key=routes.__getitem__, default=()):
            place = place / name
        return place

    def _access(self, folder: Location) -> Access:
        """The owner of the nearest shard, and a mode as private as any."""
        models = [each for each in self._recovery_files() if each.entry.access.exact]
        if not models:
            return Access()
        nearest = max(
            models,
            key=lambda each: (each.location.server == folder.server, each.folder == str(folder)),
        )
        return nearest.entry.access._replace(mode=min(each.entry.access.mode for each in models))

    def _displacing(self, node: int, path: Location) -> Write:
        aside = self._free(path.parent / f"{path.name}.displaced")
        return Write(node, path, self._access(path.parent), aside=aside)

    def _free(self, wanted: Location) -> Location:
        path, name = wanted, PurePosixPath(wanted.name)
        numbers = count(2)
        while str(path) in self._taken or _exists(path):
            path = wanted.parent / f"{name.stem}-{next(numbers)}{name.suffix}"
        self._taken.add(str(path))
        return path


def _exists(path: Location) -> bool:
    """A name that cannot be examined counts as free: writing to it will give the reason."""
    entry = path.entry()
    return entry is not None and (entry.link or not entry.problem)
