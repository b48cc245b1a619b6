"""The files that the headers speak of, ranked by how many nodes stand behind each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from dcc_core.storage.header import Header, Layout, mentions, vote_on_header
from dcc_core.storage.names import harmless_name
from dcc_core.storage.report import StoredFile
from dcc_core.storage.sources import Source

_SHORTEST_PREFIX = 4


class Candidate(NamedTuple):
    layout: Layout
    name: bytes
    support: int

    @property
    def viable(self) -> bool:
        return self.support >= self.layout.k

    @property
    def file(self) -> StoredFile:
        k, m, size, digest = self.layout
        return StoredFile(
            self.layout.identifier, harmless_name(self.name), size, digest.hex(), k, m
        )

    def same_content(self, other: Candidate) -> bool:
        return self.layout.digest == other.layout.digest

    def answers_to(self, selector: str) -> bool:
        file = self.file
        prefix = len(selector) >= _SHORTEST_PREFIX and file.sha256.startswith(selector.lower())
        return prefix or selector in (file.id, file.name)

    def outweighs(self, rival: Candidate) -> bool:
        """Whether the rival's shards are no more than wrong nodes or strays beside this file.

        Within capacity, the honest nodes number at least k more than the wrong ones. A complete
        set that does not fit in the places left vacant is a second file.
        """
        vacant = self.layout.n - self.support
        second_file = rival.support == rival.layout.n and rival.support > vacant
        return self.support >= self.layout.k + rival.support and not second_file


def find_candidates(sources: Sequence[Source]) -> list[Candidate]:
    """Best supported first."""
    headers: defaultdict[Layout, set[Header]] = defaultdict(set)
    for source in sources:
        if source.header:
            headers[source.header.layout].add(source.header)
    damaged = [source.head for source in sources if source.head and not source.intact]
    found = []
    for layout, group in headers.items():
        names = Counter(sorted(header.name for header in group))
        found.append((layout, names.most_common(1)[0][0], len({header.node for header in group})))
    if (voted := vote_on_header(damaged)) and voted.layout not in headers:
        found.append((voted.layout, voted.name, 0))
    candidates = []
    for layout, name, nodes in found:
        support = nodes + sum(mentions(head, layout) for head in damaged)
        candidates.append((Candidate(layout, name, min(support, layout.n)), nodes))
    candidates.sort(key=lambda pair: (pair[0].support, pair[1], pair[0].viable), reverse=True)
    return [candidate for candidate, _ in candidates]
