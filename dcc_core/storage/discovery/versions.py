"""The rules for when one file is taken, and another passed over, without asking the user.

*Versions* are files that were stored under the same name. A forced split removes the old version
only from its own places, and a killed one may leave both versions side by side.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from math import inf

from dcc_core.storage.discovery.candidates import Candidate, nodes_of
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.names import is_draft, is_retired


def versions_by_name(candidates: Iterable[Candidate]) -> dict[bytes, list[Candidate]]:
    """Group the candidates by their stored name, keeping their order."""
    versions: defaultdict[bytes, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        versions[candidate.header.name].append(candidate)
    return versions


def passes_over(chosen: Candidate, rival: Candidate) -> bool:
    """Return whether join takes `chosen`, if it can be recovered, without asking about `rival`."""
    if gives_way(rival, chosen) or gives_way(chosen, rival):
        return gives_way(rival, chosen)
    return _outvotes(chosen, rival) and not _could_be_later(rival, chosen)


def gives_way(version: Candidate, other: Candidate) -> bool:
    """Return whether `version` is the losing side of an interrupted split, and `other` the winner.

    A forced split hides all the old shards before it publishes a new one, so one side has no
    published shard. The old side is kept until the new one has begun to appear. That split never
    reported success, so either would do, and a repair of the winner does not change the choice.
    """
    if version is other or version.header.name != other.header.name:
        return False
    if version.published or not other.viable:
        return False
    folders = _folders(version.shards)
    if retired := _retired(version):
        # Its own split may have succeeded, so it gives way to no earlier version.
        later = _first_written(other.shards, inf) >= _first_written(retired, -inf)
        return later and not folders.isdisjoint(_folders(other.published))
    return not folders.isdisjoint(_folders([*other.published, *_retired(other)]))


def has_drafts(version: Candidate) -> bool:
    """Return whether some of its shards are drafts."""
    return any(is_draft(shard.name) for shard in version.shards)


def _retired(version: Candidate) -> list[ShardSource]:
    return [shard for shard in version.shards if is_retired(shard.name)]


def _first_written(shards: Sequence[ShardSource], unknown: float) -> float:
    """Return the date of the oldest shard, since a repair may have written the others later."""
    return min((each.modified for each in shards if each.modified is not None), default=unknown)


def _outvotes(chosen: Candidate, rival: Candidate) -> bool:
    """Return whether the rival's shards could be mere wrong nodes or strays beside `chosen`.

    Within capacity, the honest nodes number at least k more than those that agree on a lie.
    A complete set that does not fit in the nodes left vacant is a second file.
    """
    vacant = chosen.layout.n - chosen.support
    second_file = rival.support == rival.layout.n and rival.support > vacant
    return chosen.support >= chosen.layout.k + rival.support and not second_file


def _could_be_later(rival: Candidate, chosen: Candidate) -> bool:
    """Return whether the rival may come from a later split, although it has fewer shards."""
    if rival.header.name != chosen.header.name:
        return False
    # A forced split leaves no old shard in its places, whereas a wrong node lies among the others.
    apart = not _folders(rival.shards) <= _folders(chosen.published)
    if rival.support == rival.layout.n:
        return apart or rival.support > 1
    appeared = _first_written(rival.shards, -inf)
    older = [s for s in chosen.shards if s.modified is not None and s.modified < appeared]
    # A place that forges its shards keeps their k, m and nodes.
    same_shape = (rival.layout.k, rival.layout.m) == (chosen.layout.k, chosen.layout.m)
    like_a_forger = same_shape and nodes_of(rival.shards).isdisjoint(nodes_of(older))
    return apart and bool(older) and not like_a_forger


def _folders(shards: Sequence[ShardSource]) -> set[Hashable]:
    return {shard.folder for shard in shards}
