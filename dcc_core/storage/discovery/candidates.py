"""The files that the shards claim to hold, ranked by how many nodes support each."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from hashlib import sha256
from typing import NamedTuple
from unicodedata import normalize

from dcc_core.storage.discovery.headless import Headless
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.header import (
    Header,
    Layout,
    looks_like_header,
    vote_on_header,
    vote_on_trailer,
)
from dcc_core.storage.format.names import harmless_name, stored_name
from dcc_core.storage.report import StoredFile, Version, utc_time

_SHORTEST_PREFIX = 4


class Candidate(NamedTuple):
    """A file that some shards claim to hold.

    Attributes:
        header: What its shards say, with the node set to 0.
        support: The number of nodes that have a shard, even one with a damaged end.
        has_twin: Whether another has the same content, k and m, so that its id needs a suffix.
        shards: The sources that claim to be its shards with a valid checksum.
    """

    header: Header
    support: int
    has_twin: bool = False
    shards: tuple[ShardSource, ...] = ()

    @property
    def layout(self) -> Layout:
        """The content of the file and the way it was split."""
        return self.header.layout

    @property
    def viable(self) -> bool:
        """Whether it has enough nodes to be recovered, if their contents are sound."""
        return self.support >= self.layout.k

    @property
    def published(self) -> list[ShardSource]:
        """Its shards without the drafts and those that were moved aside."""
        return [shard for shard in self.shards if not shard.is_leftover]

    @property
    def file(self) -> StoredFile:
        """Its description for a report."""
        k, m, size, digest, _ = self.layout
        identifier = self._long_id if self.has_twin else self.layout.identifier
        return StoredFile(identifier, harmless_name(self.header.name), size, digest.hex(), k, m)

    @property
    def version(self) -> Version:
        """Its description for a user who must choose."""
        folders = dict.fromkeys(str(shard.folder) for shard in self.shards if shard.folder)
        dates = [utc_time(shard.modified) for shard in self.shards if shard.modified is not None]
        nodes = tuple(sorted(nodes_of(self.shards)))
        return Version(
            self.file, nodes, (*folders,), min(dates, default=None), max(dates, default=None)
        )

    @property
    def _long_id(self) -> str:
        return f"{self.layout.identifier}-{sha256(self.header.opening).hexdigest()[:6]}"

    def same_content(self, other: Candidate) -> bool:
        """Return whether both give the same bytes, whatever their names, k and m."""
        return self.layout.digest == other.layout.digest

    def is_called(self, name: str) -> bool:
        """Return whether it was stored under exactly this name."""
        return stored_name(name, self.layout.version) == self.header.name

    def answers_to(self, selector: str) -> bool:
        """Return whether `selector` is its name, its id or the start of its SHA-256."""
        file = self.file
        prefix = len(selector) >= _SHORTEST_PREFIX and file.sha256.startswith(selector.lower())
        # macOS may have stored the accents of a name apart from their letters.
        spellings = [normalize(form, selector) for form in ("NFC", "NFD")]
        named = selector == file.name or any(map(self.is_called, spellings))
        return prefix or named or selector in (self.layout.identifier, self._long_id)


def nodes_of(shards: Sequence[ShardSource]) -> set[int]:
    """Return the nodes that these shards claim to be."""
    return {shard.header.node for shard in shards if shard.header}


def find_candidates(sources: Sequence[ShardSource]) -> list[Candidate]:
    """Return every file that the sources claim to hold, the best supported first."""
    claims: defaultdict[Header, list[ShardSource]] = defaultdict(list)
    for source in sources:
        if source.header:
            claims[source.header.at(0)].append(source)
    headless = Headless(sources)
    # If every shard of a file has a damaged end, they may still agree on most of its bytes.
    explained = {source for header in claims for source in headless.opening_like(header)}
    voters = [s for s in headless.sources if s.tail and looks_like_header(s.head)]
    voters = [source for source in voters if source not in explained]
    heads = [source.head for source in voters if not source.intact]
    for voted in (vote_on_header(heads), vote_on_trailer([source.tail for source in voters])):
        if voted:
            claims.setdefault(voted.at(0), [])
    identifiers = Counter(header.layout.identifier for header in claims)
    ranked = []
    for header, shards in sorted(claims.items(), key=lambda claim: claim[0].name):
        damaged = sum(bool(source.tail) for source in headless.opening_like(header))
        support = min(len(nodes_of(shards)) + damaged, header.layout.n)
        has_twin = identifiers[header.layout.identifier] > 1
        ranked.append(Candidate(header, support, has_twin, tuple(shards)))
    ranked.sort(key=lambda c: (c.support, len(nodes_of(c.shards)), c.viable), reverse=True)
    return ranked
