"""The files that the headers speak of, ranked by how many nodes stand behind each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from hashlib import sha256
from typing import NamedTuple
from unicodedata import normalize

from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.header import (
    Header,
    Layout,
    looks_like_header,
    mentions,
    vote_on_header,
    vote_on_trailer,
)
from dcc_core.storage.format.names import harmless_name, stored_name
from dcc_core.storage.report import StoredFile

_SHORTEST_PREFIX = 4


class Candidate(NamedTuple):
    """`has_twin` if another has the same content, k and m, so that its id needs a suffix."""

    header: Header
    support: int
    has_twin: bool = False

    @property
    def layout(self) -> Layout:
        return self.header.layout

    @property
    def viable(self) -> bool:
        return self.support >= self.layout.k

    @property
    def file(self) -> StoredFile:
        k, m, size, digest, _ = self.layout
        identifier = self._long_id if self.has_twin else self.layout.identifier
        return StoredFile(identifier, harmless_name(self.header.name), size, digest.hex(), k, m)

    @property
    def _long_id(self) -> str:
        return f"{self.layout.identifier}-{sha256(self.header.opening).hexdigest()[:6]}"

    def same_content(self, other: Candidate) -> bool:
        return self.layout.digest == other.layout.digest

    def is_called(self, name: str) -> bool:
        return stored_name(name, self.layout.version) == self.header.name

    def answers_to(self, selector: str) -> bool:
        file = self.file
        prefix = len(selector) >= _SHORTEST_PREFIX and file.sha256.startswith(selector.lower())
        # macOS may have stored the accents of a name apart from their letters.
        spellings = [normalize(form, selector) for form in ("NFC", "NFD")]
        named = selector == file.name or any(map(self.is_called, spellings))
        return prefix or named or selector in (self.layout.identifier, self._long_id)

    def outweighs(self, rival: Candidate) -> bool:
        """Whether the rival's shards are no more than wrong nodes or strays beside this file.

        Within capacity, the honest nodes number at least k more than those that agree on a lie.
        A complete set that does not fit in the places left vacant is a second file.
        """
        vacant = self.layout.n - self.support
        second_file = rival.support == rival.layout.n and rival.support > vacant
        return self.support >= self.layout.k + rival.support and not second_file


def find_candidates(sources: Sequence[ShardSource]) -> list[Candidate]:
    """Best supported first."""
    claims: defaultdict[Header, set[int]] = defaultdict(set)
    for source in sources:
        if source.header:
            claims[source.header.at(0)].add(source.header.node)
    mute = [each for each in sources if not each.header and each.tail]
    voters = [
        source
        for source in mute
        if looks_like_header(source.head) and not any(mentions(source.head, h) for h in claims)
    ]
    heads = [source.head for source in voters if not source.intact]
    for voted in (vote_on_header(heads), vote_on_trailer([source.tail for source in voters])):
        if voted:
            claims.setdefault(voted.at(0), set())
    identifiers = Counter(header.layout.identifier for header in claims)
    ranked = []
    for header, nodes in sorted(claims.items(), key=lambda claim: claim[0].name):
        support = len(nodes) + sum(mentions(source.head, header) for source in mute)
        has_twin = identifiers[header.layout.identifier] > 1
        ranked.append((Candidate(header, min(support, header.layout.n), has_twin), len(nodes)))
    ranked.sort(key=lambda pair: (pair[0].support, pair[1], pair[0].viable), reverse=True)
    return [candidate for candidate, _ in ranked]
