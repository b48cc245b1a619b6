"""Work out which node each source is, from its header, its file name and its content.

Such an assignment is a *placement*. A wrong one can make a recovery fail, but cannot give a wrong
file, because the result must have the right SHA-256. So the best guess is tried first, and then
some others.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, islice, permutations, product

from dcc_core.storage.correction.corrector import Corrector, UndecodableStripe
from dcc_core.storage.correction.guessing import GuessPlan
from dcc_core.storage.discovery.shard_pass import Placement, merge, read_pieces
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.blocks import Piece
from dcc_core.storage.format.frames import FRAME_BYTES
from dcc_core.storage.format.header import BLOCK_STRIPES, HEADER_BYTES, Header, agreement, mentions
from dcc_core.storage.format.names import is_draft, is_lock, parse_shard_name, stems
from dcc_core.storage.format.stripe_code import StripeCode

MAX_ATTEMPTS = 32
_SAMPLED_STRIPES = 8
_VARIED_BYTES = 16
_COMPARED_BYTES = 1 << 20


class Evidence:
    """What the sources say about the shards of one file.

    Attributes:
        claimed: The node that each source claims to be with a valid checksum.
        best: The likeliest node of each source that seems to be a shard of this file.
        borrowed: The shards of another name that can stand in, having the same frames.
        stem: The start of the file name that most of the shards have.
        foreign_folders: The folders where another file has the names of this one's shards.
    """

    def __init__(self, header: Header, sources: Sequence[ShardSource]) -> None:
        self.header = header
        self.layout = layout = header.layout
        claims = {source: source.header for source in sources if source.header}
        self.claimed = {each: claim.node for each, claim in claims.items() if claim.at(0) == header}
        others = {each: claim for each, claim in claims.items() if each not in self.claimed}
        # The same content under another name. Version 1 has the same frames for both.
        self._twins = {
            source: claim.node
            for source, claim in others.items()
            if claim.layout == layout and not layout.checksummed
        }
        found = Counter(named[0] for s in self.claimed if (named := parse_shard_name(s.name)))
        self.stem = found.most_common(1)[0][0] if found else stems(header.name)[0]
        # Another content under the same name. Without its trailer, a shard could be of either.
        opening = header.opening
        self._namesakes = [each for each, claim in others.items() if claim.at(0).opening == opening]
        # Folders where another file, with enough shards to live, goes by the same file names.
        sizes = Counter(claim.at(0) for claim in others.values())
        self.foreign_folders = {
            source.folder
            for source, claim in others.items()
            if sizes[claim.at(0)] >= claim.layout.k and self.named_node(source) is not None
        } - {source.folder for source in self.claimed}
        self._others = [
            source
            for source in sources
            if source not in self.claimed
            and not (is_draft(source.name) or is_lock(source.name))
            and (source.size or not source.problem)
        ]
        self._hinted = self.claimed | self._hints()
        self._samples = self._sample()
        self.best, self._unlike = self._place_by_content()
        self.borrowed = self._twins.keys() - self.best.keys()

    def named_node(self, source: ShardSource) -> int | None:
        """Return the node in the source's file name, if that is a name of this file's shards."""
        stem, node = parse_shard_name(source.name) or ("", 0)
        return node if stem == self.stem and node < self.layout.n else None

    def placements(self) -> Iterator[Placement]:
        """Yield the placements that are worth a pass, the best first."""
        likely = {source: node for source, node in self.best.items() if source not in self._unlike}
        guesses = chain(
            (likely, self._hinted, self.claimed, self._twins | self._hinted),
            self._single_copies(self._hinted),
            self._filled_vacancies(),
        )
        tried: list[Placement] = []
        for guess in islice(guesses, MAX_ATTEMPTS):
            if guess not in tried:
                tried.append(guess)
                yield guess

    def _hints(self) -> dict[ShardSource, int]:
        """Guess the nodes of the sources whose header is damaged or describes something else."""
        nodes = range(self.layout.n)
        heads = [self.header.at(node).opening for node in nodes] if self._others else []
        hints = {}
        for source in self._others:
            named = self.named_node(source)
            if not source.header and mentions(source.head, self.header):
                scores = [agreement(source.head, head) for head in heads]
                node = max(nodes, key=lambda j: (scores[j], j == named))
                if not self._is_namesakes(source, node):
                    hints[source] = node
            elif named is not None and self._could_be(source, named, heads[named]):
                hints[source] = named
        return hints

    def _is_namesakes(self, source: ShardSource, node: int) -> bool:
        """Return whether a shard with no trailer more likely belongs to another version."""
        theirs, ours = ({each.folder for each in side} for side in (self._namesakes, self.claimed))
        return bool(theirs) and (node in self.claimed.values() or source.folder in theirs - ours)

    def _could_be(self, source: ShardSource, node: int, head: bytes) -> bool:
        """Return whether more than its file name suggests that the source is this node."""
        if source.intact:
            return node not in self.claimed.values() and source.folder not in self.foreign_folders
        return source.size == self.header.shard_bytes or head.startswith(source.head)

    def _sample(self) -> list[tuple[list[bytes], dict[ShardSource, Piece]]]:
        """Decode a few stripes from all over the file. Pair each with what the sources hold."""
        layout = self.layout
        if len(set(self._hinted.values())) < layout.k or not layout.stripes:
            return []
        corrector = Corrector(StripeCode(layout.k, layout.m), GuessPlan())
        read = dict.fromkeys(filter(self._is_nameless_shard, self._others), 0) | self._hinted
        samples = []
        for block in {i * layout.blocks // _SAMPLED_STRIPES for i in range(_SAMPLED_STRIPES)}:
            first = block * BLOCK_STRIPES
            count = min(BLOCK_STRIPES, layout.stripes - first)
            blocks = read_pieces(self.header, read, first, count).items()
            # A file of few blocks gives several stripes of each.
            for at in range(0, count, max(layout.stripes // _SAMPLED_STRIPES, 1)):
                frame = slice(at * FRAME_BYTES, (at + 1) * FRAME_BYTES)
                held = {each: Piece(b.frames[frame], b.states[at : at + 1]) for each, b in blocks}
                for placement in (self._hinted, self.claimed):
                    with suppress(UndecodableStripe):
                        stripe = corrector.correct(first + at, merge(held, placement, layout.n))
                        samples.append((stripe, held))
                        break
        return samples

    def _place_by_content(self) -> tuple[dict[ShardSource, int], set[ShardSource]]:
        """Return the likeliest placement, and the unclaimed sources in it that match no sample."""
        best = dict(self._hinted)
        unlike = set()
        for source in chain(self._hinted, filter(self._is_nameless_shard, self._others)):
            nodes = self._resembled_nodes(source)
            if not nodes and self._samples:
                unlike.add(source)
            elif nodes and best.get(source) not in nodes:
                vacant = [node for node in nodes if node not in best.values()]
                named = self.named_node(source)
                best[source] = (
                    named if named is not None and named in nodes else (vacant or nodes)[0]
                )
        for source in self.claimed:
            # If it claims another source's node and its content does not help, go by its file name.
            named = self.named_node(source)
            posing = list(best.values()).count(best[source]) > 1
            if source in unlike and posing and named is not None and named not in best.values():
                best[source] = named
        return best, unlike.difference(self.claimed)

    def _is_nameless_shard(self, source: ShardSource) -> bool:
        """Return whether a source has the length of a shard, but no telling header or name."""
        fits = source.size == self.header.shard_bytes != self.layout.size
        return fits and source not in self._hinted and not source.intact

    def _resembled_nodes(self, source: ShardSource) -> list[int]:
        """Return the nodes with which the source shares the most sampled frames."""
        matches: Counter[int] = Counter()
        telling = source in self._hinted and source not in self.claimed
        for stripe, held in self._samples:
            frame = held[source].frames
            if frame in stripe:
                matches.update(node for node, true in enumerate(stripe) if frame == true)
                # Any file may hold a run of zeros, but no stray holds a varied frame by chance.
                telling |= len(set(frame)) > _VARIED_BYTES
        most = max(matches.values(), default=0)
        nodes = [node for node in sorted(matches) if matches[node] == most]
        return nodes if telling or self.claimed.get(source) in nodes else []

    def _single_copies(self, placement: Placement) -> Iterator[Placement]:
        """Yield placements that keep only one of the differing copies of each node."""
        copies: defaultdict[int, list[ShardSource]] = defaultdict(list)
        for source, node in placement.items():
            if not any(_same_body(source, other) for other in copies[node]):
                copies[node].append(source)
        if all(len(found) == 1 for found in copies.values()):
            return
        for rank in range(max(map(len, copies.values()))):
            yield {found[min(rank, len(found) - 1)]: node for node, found in copies.items()}
        for choice in islice(product(*copies.values()), MAX_ATTEMPTS // 2):
            yield dict(zip(choice, copies, strict=True))

    def _filled_vacancies(self) -> Iterator[Placement]:
        """Yield placements that give the vacant nodes to sources with the length of a shard."""
        layout, placement = self.layout, self._hinted
        vacant = [node for node in range(layout.n) if node not in placement.values()]
        spare = list(filter(self._is_nameless_shard, self._others)) if layout.size else []
        for count in range(max(len(vacant) - layout.m, 1), min(len(spare), len(vacant)) + 1):
            for chosen in combinations(spare, count):
                for nodes in permutations(vacant, count):
                    yield {**placement, **dict(zip(chosen, nodes, strict=True))}


def _same_body(first: ShardSource, second: ShardSource) -> bool:
    return first.size == second.size and all(
        first.read(offset, _COMPARED_BYTES) == second.read(offset, _COMPARED_BYTES)
        for offset in range(HEADER_BYTES, first.size, _COMPARED_BYTES)
    )
