"""How the nodes of a file are shared among places, and how many places may then be lost."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from dcc_core.storage.places.location import Location
from dcc_core.storage.report import Report


def spare_places(shards: Iterable[tuple[int, Hashable]], k: int) -> int:
    """Return how many places may be lost, whichever they are, so that k nodes are left.

    `shards` has a pair of a node and a place for each shard. A node with several copies counts in
    one place only, so the answer is never too high.

    >>> [spare_places([(node, node % places) for node in range(11)], 7) for places in (2, 3, 11)]
    [0, 1, 4]
    """
    homes = dict(shards)
    loads = sorted(Counter(homes.values()).values(), reverse=True)
    return sum(lost <= len(homes) - k for lost in accumulate(loads))


def with_spread(
    report: Report, homes: Sequence[tuple[int, Location]], named: Iterable[Location] = ()
) -> Report:
    """Add to a report how many places and devices may be lost.

    Args:
        report: The report on a file that can be recovered.
        homes: The node and the folder of each sound shard.
        named: The places that should hold some of them.
    """
    assert report.file
    k = report.file.k
    folders = {folder.identity: folder for _, folder in homes}
    devices = {key: folder.device for key, folder in folders.items()}
    sharing: defaultdict[Hashable, list[str]] = defaultdict(list)
    for key, folder in folders.items():
        sharing[devices[key]].append(str(folder))
    return replace(
        report,
        places=tuple(map(str, folders.values())),
        spare_places=spare_places([(node, folder.identity) for node, folder in homes], k),
        spare_devices=spare_places([(node, devices[folder.identity]) for node, folder in homes], k),
        shared_devices=tuple(tuple(group) for group in sharing.values() if len(group) > 1),
        unused_places=tuple(str(place) for place in named if place.identity not in folders),
    )


def deal_missing(missing: Sequence[int], held: Sequence[set[int]], n: int) -> list[int]:
    """Return the number of a place for each missing node, given the nodes that each place holds.

    A node goes back where split put it if that can be told, and else where there are fewest.

    >>> deal_missing([0, 2, 5, 8], [set(), {1, 4, 7, 10}, {3, 6, 9}], 11)
    [2, 0, 0, 0]
    """
    places = range(len(held))
    nodes = [set(each) for each in held]
    chosen = {}
    for node in missing:
        dealt_with = set(range(node % len(held), n, len(held)))
        if homes := [place for place in places if nodes[place] and nodes[place] <= dealt_with]:
            chosen[node] = homes[0]
            nodes[homes[0]].add(node)
    for node in missing:
        if node not in chosen:
            turn = node % len(held)
            kin = [p for p in places if nodes[p] and all(j % len(held) == turn for j in nodes[p])]
            chosen[node] = min(kin or places, key=lambda place: (len(nodes[place]), place != turn))
            nodes[chosen[node]].add(node)
    return [chosen[node] for node in missing]


def even_out(
    homes: Mapping[int, Hashable], new_places: Sequence[Hashable], k: int
) -> dict[int, Hashable]:
    """Choose nodes to move from the fullest places to new ones, if more may then be lost.

    Args:
        homes: The place of each node.
        new_places: The places that may take nodes.
        k: How many nodes the file needs.

    Returns:
        The new place of each node that should move.

    >>> even_out({node: "ab"[node % 2] for node in range(6)}, ["c"], 4)
    {4: 'c', 5: 'c'}
    >>> even_out({node: "a" for node in range(6)}, ["c"], 4)
    {}
    """
    held: dict[Hashable, list[int]] = {place: [] for place in (*homes.values(), *new_places)}
    for node in sorted(homes):
        held[homes[node]].append(node)
    moves = {}
    while new_places and homes:
        fullest = max(held.values(), key=len)
        emptiest = min(new_places, key=lambda place: len(held[place]))
        if len(fullest) - len(held[emptiest]) < 2:
            break
        held[emptiest].append(node := fullest.pop())
        moves[node] = emptiest
    gain = spare_places({**homes, **moves}.items(), k) - spare_places(homes.items(), k)
    return moves if gain > 0 else {}
