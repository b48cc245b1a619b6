"""The folders that the repair of one file may write to."""

from collections import Counter
from collections.abc import Iterator

from dcc_core.storage.discovery.recovery import Recovery
from dcc_core.storage.discovery.sources import FileSource, Survey
from dcc_core.storage.format.names import parse_shard_name
from dcc_core.storage.places.location import Access, Entry, Location


class RepairPlaces:
    """Chooses folders for one file among the places of a survey.

    Attributes:
        shards: The node of each source that is a shard of the file, whether sound or damaged.
        usable: The folders that hold a shard or could take one, in the order that the user gave.
        new: Those of them to which sound shards may be moved. They hold no version of this name.
            Unless the file is on several places of which none may be lost, they hold no shard of
            any other file either, because the user may keep those apart on purpose.
    """

    def __init__(self, survey: Survey, recovery: Recovery) -> None:
        self._survey = survey
        self._recovery = recovery
        pairs = zip(recovery.sources, recovery.report.shards, strict=True)
        found = {each: shard.node for each, shard in pairs if isinstance(each, FileSource)}
        self.shards = {source: node for source, node in found.items() if node is not None}
        header = recovery.evidence.header
        namesakes = [source for source in found if source.is_of(header.name)]
        # After a killed split, drafts may be all that is left.
        self._models = [*self.shards] or namesakes
        down = survey.servers_down | {each.location.server for each in found if each.unreachable}
        roots = {folder.identity: (folder, root) for folder, root in self._folders()}
        pairs_up = [pair for pair in roots.values() if pair[0].server not in down]
        self.usable = [folder for folder, _ in pairs_up] or [self._models[0].home]

        homes = {source.home.identity for source in self.shards}
        at_risk = len(homes) > 1 and not recovery.report.spare_places
        occupied = homes | {source.home.identity for source in namesakes}
        self.new = [
            folder
            for folder, root in pairs_up
            if root and folder.identity not in occupied
            if at_risk or str(root) not in survey.roots_with_shards
        ]

    def access(self, folder: Location) -> Access:
        """Return the owner of the shard nearest to `folder`, and a mode as private as any's."""
        models = [each for each in self._models if each.entry.access.exact]
        if not models:
            return Access()
        nearest = max(
            models,
            key=lambda each: (each.location.server == folder.server, each.folder == str(folder)),
        )
        return nearest.entry.access._replace(mode=min(each.entry.access.mode for each in models))

    def _folders(self) -> Iterator[tuple[Location, Location | None]]:
        """Yield each folder that can hold shards, with its named place if that has none yet."""
        for place, entry in self._survey.named_for(self.shards):
            below = [each for each in self.shards if place is (each.root or each.location)]
            if below:
                yield from ((each.home, None) for each in below)
            elif not entry and parse_shard_name(place.name):
                if place.parent.entry():
                    yield place.parent, None
            elif self._awaits_shards(place, entry):
                folder = self._same_subfolder(place)
                if str(folder) not in self._recovery.evidence.foreign_folders:
                    yield folder, place

    def _awaits_shards(self, place: Location, entry: Entry | None) -> bool:
        """Return whether a name with no shard under it is a place, and not a stray or lost file."""
        if not entry:
            return self._survey.only_places and bool(place.holds_objects or place.parent.entry())
        # `repair shards/*` may name a subfolder, which is no place of its own.
        inside = any(not each.root and each.folder == str(place.parent) for each in self.shards)
        return entry.kind == "folder" and str(place) not in self._survey.unchecked and not inside

    def _same_subfolder(self, place: Location) -> Location:
        """Return the subfolder of `place` that corresponds to the folders of most shards."""
        routes: Counter[tuple[str, ...]] = Counter()
        for source in self.shards:
            route, folder = [], source.home
            while source.root and str(folder) != str(source.root):
                route.append(folder.name)
                folder = folder.parent
            routes[tuple(reversed(route))] += 1
        for name in max(routes, key=routes.__getitem__, default=()):
            place = place / name
        return place
