"""Where the shards of a split go, and how they take the place of an earlier split."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from dcc_core.errors import InvalidInput
from dcc_core.storage.discovery.sources import FileSource, ShardSource, each_source, source_at
from dcc_core.storage.format.header import Header
from dcc_core.storage.format.names import (
    draft_name,
    is_draft,
    parse_shard_name,
    printable,
    shard_name,
    stem_of,
    stems,
)
from dcc_core.storage.places.drafts import Draft, check_target, each_draft
from dcc_core.storage.places.location import Location
from dcc_core.storage.tasks import side_by_side
from dcc_core.storage.writing.locks import Locks


class _Hidden(NamedTuple):
    """An old file's name, and the draft's name that it has until it is deleted."""

    name: Location
    draft: Location


class Replacement:
    """The plan for writing the n shards of a stored name to places that are locked.

    Attributes:
        targets: The name of each node's shard.
        files: Where each shard is really written. This differs from its target only for a link
            that leads to the same node of an earlier split, on a disk outside the places.
        earlier: The shards and drafts of this name that the places hold.
    """

    def __init__(
        self, places: Sequence[Location], name: bytes, n: int, overwrite: bool, locks: Locks
    ) -> None:
        self._overwrite = overwrite
        self._locks = locks
        listed = side_by_side(partial(_possible_namesakes, name), places, id)
        found = [source for sources in listed for source in sources]
        each_source(ShardSource.examine, found)
        self.earlier = [source for source in found if source.is_of(name)]
        stem = _free_stem(name, [source for source in found if not source.is_of(name)])
        self.targets = [places[node % len(places)] / shard_name(stem, node) for node in range(n)]
        published = [each.location for each in self.earlier if parse_shard_name(each.name)]
        check = partial(check_target, overwrite=overwrite)
        side_by_side(check, self.targets + published, lambda file: file.lane)

        own_places = {locks.place_of(place) for place in places}
        links = {each.label: each for each in self.earlier if each.entry.link and each.header}
        self.files = list(self.targets)
        for node, target in enumerate(self.targets):
            if (link := links.get(str(target))) and link.header and link.header.node == node:
                far = target.resolved()
                if locks.place_of(far.parent) not in own_places:
                    self.files[node] = far
        locks.take_all(file.parent for file in self.files)
        kept_links = {*map(str, self.targets)} - {*map(str, self.files)}
        old = {str(each): each for each in (*self.files, *(s.location for s in self.earlier))}
        self._old = [file for label, file in old.items() if label not in kept_links]
        self._unfinished = [each.location for each in found if each.is_unfinished_draft_of(name)]

    def require_spared(self, original: Location) -> None:
        """Refuse to go on if `original`, the file being split, is among those to be replaced."""
        place_of = self._locks.place_of
        for file in self._old if self._overwrite else ():
            if file.name == original.name and place_of(file.parent) == place_of(original.parent):
                raise InvalidInput(
                    f"{printable(str(file))} is the file to be split, and a shard would replace "
                    "it; choose another place or another name"
                )

    def carry_out(self, drafts: list[Draft], header: Header) -> tuple[str, ...]:
        """Give the sealed drafts their names, and only then delete what they replace.

        Old shards are first renamed to drafts, which join and repair still read. So wherever a
        kill stops this, the old set or the new one is whole. An error brings the old names back.

        Returns:
            The paths of the old files that could not be deleted.
        """
        self._locks.confirm()
        hidden: list[_Hidden] = []

        def hide(file: Location) -> None:
            if file.entry():
                name = draft_name(self.targets[0].name, retired=True)
                hidden.append(pair := _Hidden(file, file.parent / name))
                file.move(pair.draft, overwrite=True)

        def restore(pair: _Hidden) -> None:
            with suppress(OSError):
                if pair.draft.entry():
                    pair.draft.move(pair.name, overwrite=True)

        old = self._old if self._overwrite else []
        try:
            side_by_side(hide, [file for file in old if not is_draft(file.name)], _folder)
            each_draft(lambda draft: draft.publish(overwrite=False), drafts)
            shards = [(target, header.at(node)) for node, target in enumerate(self.targets)]
            side_by_side(lambda shard: require_whole(*shard), shards, lambda shard: shard[0].lane)
        except BaseException:
            each_draft(Draft.undo, drafts)
            side_by_side(restore, hidden, lambda pair: _folder(pair.name))
            raise
        # No final name is ever deleted, so no new shard can be, whatever else leads to it.
        doomed = [pair.draft for pair in hidden] + [file for file in old if is_draft(file.name)]
        left = side_by_side(_remove, doomed + self._unfinished * self._overwrite, _folder)
        return tuple(filter(None, left))


def require_whole(file: Location, header: Header) -> None:
    """Raise an `OSError` unless `file` has the length and both ends of the shard `header`."""
    source = source_at(file)
    if (source.header, source.head, source.size) != (header, header.opening, header.shard_bytes):
        why = f" ({source.problem})" if source.problem else ""
        raise OSError(None, f"the shard just written cannot be read back whole{why}", str(file))


def _possible_namesakes(name: bytes, place: Location) -> list[FileSource]:
    """Return the drafts in a place, and the files that are named like shards of `name`."""
    folded = {stem.casefold() for stem in stems(name)}
    return [
        FileSource(place / child, entry)
        for child, entry in sorted((place.children() if place.entry() else {}).items())
        if is_draft(child) or (stem_of(child) or "").casefold() in folded
    ]


def _free_stem(name: bytes, others: Sequence[FileSource]) -> str:
    """Choose a stem that no other file has, even on a file system that ignores case."""
    named = [parse_shard_name(source.name) for source in others if source.header]
    taken = {each[0].casefold() for each in named if each}
    return next((stem for stem in stems(name) if stem.casefold() not in taken), stems(name)[-1])


def _folder(file: Location) -> str:
    return str(file.parent)


def _remove(file: Location) -> str | None:
    """Delete a file, or return its path if that fails."""
    try:
        file.remove()
    except OSError:
        return str(file)
    return None
