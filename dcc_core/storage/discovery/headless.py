"""An index of the sources that do not say whose shards they are.

They are other people's files, or shards with a damaged header or trailer. To compare each of
them with each stored file would take a time that grows with the square of their number.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.header import DIGEST_FIELD, Header, mentions
from dcc_core.storage.format.names import is_draft, is_lock, stem_of


class Headless:
    """The sources without a valid claim, by their first bytes, their names and their lengths.

    Drafts are left out: one without a trailer was never finished.
    """

    def __init__(self, sources: Sequence[ShardSource]) -> None:
        self.sources = [s for s in sources if not (s.header or is_draft(s.name) or is_lock(s.name))]
        self._by_digest: defaultdict[tuple[int, bytes], list[ShardSource]] = defaultdict(list)
        self._by_stem: defaultdict[str | None, list[ShardSource]] = defaultdict(list)
        self._by_size: defaultdict[int, list[ShardSource]] = defaultdict(list)
        for source in self.sources:
            for key in _pairs_of_digest(source.head):
                self._by_digest[key].append(source)
            self._by_stem[stem_of(source.name)].append(source)
            self._by_size[source.size].append(source)

    def opening_like(self, header: Header) -> list[ShardSource]:
        """Return those whose first bytes resemble a header of this file, beyond chance."""
        keys = _pairs_of_digest(header.opening)
        near = dict.fromkeys(source for key in keys for source in self._by_digest.get(key, ()))
        return [source for source in near if mentions(source.head, header)]

    def named_after(self, stem: str) -> list[ShardSource]:
        """Return those that are named like shards with this stem."""
        return self._by_stem.get(stem, [])

    def as_long_as(self, header: Header) -> list[ShardSource]:
        """Return those that have the length of a shard of this file."""
        return self._by_size.get(header.shard_bytes, [])


def _pairs_of_digest(head: bytes) -> Iterator[tuple[int, bytes]]:
    """Cut a header's SHA-256 into pairs of bytes. A damaged header still has some of them."""
    for offset in range(DIGEST_FIELD.start, min(DIGEST_FIELD.stop, len(head) - 1), 2):
        yield offset, head[offset : offset + 2]
