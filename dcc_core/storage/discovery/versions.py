"""The rules for when one file is taken, and another passed over, without asking the user.

*Versions* are files that were stored under the same name. A forced split removes the old version
only from its own places, and a killed one may leave both versions side by side.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from math import inf

from dcc_core.storage.discovery.candidates import Candidate, nodes_of
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.names import is_draft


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
    """Return whether the two are the sides of an interrupted split, and `other` is the one to keep.

    That split never reported success, so either side would do. The rule is made so that a repair
    of the preferred side does not change the choice.
    """
    if version is other or version.header.name != other.header.name or not other.viable:
        return False
    if _folders(version.shards).isdisjoint(_folders(other.shards)):
        return False
    if has_drafts(version) and has_drafts(other):
        return _completeness(other) > _completeness(version)
    return bool(version.shards) and not version.published and bool(other.published)


def has_drafts(version: Candidate) -> bool:
    """Return whether some of its shards are drafts."""
    return any(is_draft(shard.name) for shard in version.shards)


def _completeness(version: Candidate) -> tuple[float, float, bytes, int, int]:
    """Return the share of the nodes that are there and that are published. The rest breaks ties."""
    k, m, _, digest, _ = version.layout
    return version.support / (k + m), len(nodes_of(version.published)) / (k + m), digest, k, m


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
    # A repair may have written some shards of either side since, so the oldest ones decide.
    appeared = min((s.modified for s in rival.shards if s.modified is not None), default=-inf)
    older = [s for s in chosen.shards if s.modified is not None and s.modified < appeared]
    # A place that forges its shards keeps their k, m and nodes.
    same_shape = (rival.layout.k, rival.layout.m) == (chosen.layout.k, chosen.layout.m)
    like_a_forger = same_shape and nodes_of(rival.shards).isdisjoint(nodes_of(older))
    return apart and bool(older) and not like_a_forger


def _folders(shards: Sequence[ShardSource]) -> set[Hashable]:
    return {shard.folder for shard in shards}
