"""One pass over the shards: read them, correct and hash the file, and count each shard's faults."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from hashlib import sha256
from itertools import compress
from operator import ne, not_
from typing import NamedTuple

from dcc_core.storage.correction.corrector import Corrector, UndecodableStripe
from dcc_core.storage.correction.guessing import Guesser, GuessPlan
from dcc_core.storage.discovery.sources import ShardSource, each_source
from dcc_core.storage.format.blocks import (
    ABSENT,
    DAMAGED,
    Piece,
    read_piece,
    stripes_per_batch,
    without_holes,
)
from dcc_core.storage.format.frames import FRAME_BYTES, cut, is_marked
from dcc_core.storage.format.header import BLOCK_STRIPES, Header
from dcc_core.storage.format.stripe_code import StripeCode
from dcc_core.storage.report import Progress, list_nodes
from dcc_core.storage.tasks import Background, Task

# The node that each file is taken for.
Placement = Mapping[ShardSource, int]


class PassFailed(Exception):
    """This pass does not give the file. The message says where it fell short."""


class Batch(NamedTuple):
    """A piece of the file that starts with stripe `first`, and every node's frames for it."""

    first: int
    data: bytes
    nodes: list[bytes]


def read_pieces(
    header: Header, placement: Placement, first: int, count: int
) -> dict[ShardSource, Piece]:
    """Read `count` frames of each placed source, starting with stripe `first`."""

    def read(source: ShardSource) -> Piece:
        piece = read_piece(source.read, header.at(placement[source]), first, count)
        # With checksums, the zeros that stand for a bad sector show as damage by themselves.
        if source.holes and not header.layout.checksummed:
            return without_holes(piece, first, tuple(source.holes))
        return piece

    return dict(zip(placement, each_source(read, placement), strict=True))


def merge(pieces: Mapping[ShardSource, Piece], placement: Placement, n: int) -> list[Piece]:
    """Return one piece for each node. A frame is absent where equally sound copies disagree."""
    copies: list[list[Piece]] = [[] for _ in range(n)]
    for source, node in placement.items():
        if pieces[source] not in copies[node]:
            copies[node].append(pieces[source])
    frames, states = next(iter(pieces.values()))
    absent = Piece(frames, bytes([ABSENT]) * len(states))
    return [_agreed(found) if len(found) > 1 else found[0] if found else absent for found in copies]


def _agreed(copies: Sequence[Piece]) -> Piece:
    """Combine differing copies of one node, taking each frame from the soundest."""
    frames, states = [], []
    offers = [zip(copy.states, cut(copy.frames), strict=True) for copy in copies]
    for offered in zip(*offers, strict=True):
        (state, frame), *others = sorted(set(offered))
        frames.append(frame)
        states.append(ABSENT if others and others[0][0] == state else state)
    return Piece(b"".join(frames), bytes(states))


class ShardPass:
    """An attempt to decode the file with one placement and one plan of guesses.

    It decodes from the shards in `used`, and counts the faults of those in `watched` too.
    """

    def __init__(
        self, header: Header, used: Placement, watched: Placement, plan: GuessPlan
    ) -> None:
        self.header = header
        self.used = used
        self.watched = {**watched, **used}
        self.plan = plan
        self.code = StripeCode(header.layout.k, header.layout.m)
        self.damaged_blocks: Counter[ShardSource] = Counter()
        # Stripes that are wrong although no checksum says so.
        self.wrong_stripes: Counter[ShardSource] = Counter()
        self.unread_stripes: Counter[ShardSource] = Counter()
        self._guesser = Guesser(self.code, plan)
        self._corrector = Corrector(self.code, plan, self._guesser)

    def run(self, take: Callable[[Batch], object], progress: Progress | None) -> None:
        """Call `take` on each piece of the file. They are right unless this raises `PassFailed`."""
        layout = self.header.layout
        self._check_lengths()
        digest = sha256()

        def finish(batch: Batch) -> None:
            digest.update(batch.data)
            take(batch)

        with Background() as background:
            for first, pieces in self._read_ahead():
                batch = self._decode(first, pieces)
                self._compare(pieces, batch.nodes)
                done = first * layout.stripe_bytes + len(batch.data)
                background.run(partial(finish, batch), last=done == layout.size)
                if progress:
                    progress(done, layout.size)
        if digest.digest() != layout.digest:
            raise self._failure(None)

    def other_plans(self) -> Iterator[GuessPlan]:
        """After a failure, yield the plans with which another pass could succeed."""
        yield from self._corrector.cautious_plans()
        yield from self._guesser.other_plans()

    def _read_ahead(self) -> Iterator[tuple[int, dict[ShardSource, Piece]]]:
        layout = self.header.layout
        step = stripes_per_batch(max(len(self.watched), layout.n))

        def read(first: int) -> dict[ShardSource, Piece]:
            return read_pieces(self.header, self.watched, first, min(step, layout.stripes - first))

        # The system reads local files ahead by itself, and a thread would only contend for the GIL.
        remote = any(source.remote for source in self.watched)
        coming = None
        for first in range(0, layout.stripes, step):
            pieces = coming.result() if coming else read(first)
            if remote and first + step < layout.stripes:
                coming = Task(partial(read, first + step))
            yield first, pieces

    def _decode(self, first: int, pieces: Mapping[ShardSource, Piece]) -> Batch:
        layout, code = self.header.layout, self.code
        try:
            nodes = self._corrector.correct(first, merge(pieces, self.used, layout.n))
        except UndecodableStripe as stripe:
            raise self._failure(stripe) from None
        whole = len(nodes[0]) // FRAME_BYTES * layout.stripe_bytes
        data = code.content(nodes, min(whole, layout.size - first * layout.stripe_bytes))
        if short := len(data) % layout.stripe_bytes:
            # The SHA-256 does not vouch for the padding of the last stripe.
            ends = zip(nodes, code.encode(data[-short:]), strict=True)
            nodes = [frames[:-FRAME_BYTES] + end for frames, end in ends]
        if any(map(is_marked, nodes[: code.k])):
            raise self._failure(None)
        return Batch(first, data, nodes)

    def _compare(self, pieces: Mapping[ShardSource, Piece], truth: Sequence[bytes]) -> None:
        for source, node in self.watched.items():
            frames, states = pieces[source]
            self.unread_stripes[source] += states.count(ABSENT)
            self.damaged_blocks[source] += states[::BLOCK_STRIPES].count(DAMAGED)
            if not all(states) and frames != truth[node]:
                wrong = map(ne, cut(frames), cut(truth[node]))
                self.wrong_stripes[source] += sum(compress(wrong, map(not_, states)))

    def _check_lengths(self) -> None:
        """Fail at once if fewer than k nodes have a shard that reaches to the last frame."""
        layout = self.header.layout
        present = {node for source, node in self.used.items() if not source.unreachable}
        whole = {node for source, node in self.used.items() if source.size >= layout.frames_end}
        if len(whole := whole & present) >= layout.k:
            return
        gone = [node for node in range(layout.n) if node not in present]
        short = sorted(present - whole)
        raise PassFailed(
            f"{layout.k} of the {layout.n} shards are needed, and only {len(whole)} can be used"
            + (f"; missing: {list_nodes(gone)}" if gone else "")
            + (f"; cut short: {list_nodes(short)}" if short else "")
        )

    def _failure(self, stripe: UndecodableStripe | None) -> PassFailed:
        if stripe := stripe or self._corrector.first_doubt:
            return PassFailed(self._explain(stripe))
        gone = [node for node in range(self.code.n) if node not in self.used.values()]
        damaged = sorted({node for each, node in self.used.items() if self.damaged_blocks[each]})
        lost = [
            f"{list_nodes(nodes)} {state}"
            for nodes, state in ((gone, "missing"), (damaged, "damaged"))
            if nodes
        ]
        return PassFailed(
            "the result does not have the file's SHA-256, so more shards are wrong than can be "
            "located" + (f" with {' and '.join(lost)}" if lost else "")
        )

    def _explain(self, stripe: UndecodableStripe) -> str:
        layout = self.header.layout
        start = stripe.index * layout.stripe_bytes
        end = min(start + layout.stripe_bytes, layout.size) - 1
        absent = [node for node, state in enumerate(stripe.states) if state == ABSENT]
        damaged = [node for node, state in enumerate(stripe.states) if state == DAMAGED]
        faults = [f"lacks {list_nodes(absent)}"] if absent else []
        if damaged:
            faults.append(f"fails the checksum on {list_nodes(damaged)}")
        spare = layout.m - len(absent) - len(damaged)
        limit = f"; at most {layout.m} may be missing or damaged"
        if spare >= 0:
            least = spare // 2 + 1
            faults.append(f"has at least {least} wrong node{'s' * (least > 1)}")
            limit = ", which the code cannot locate"
        place = f"stripe {stripe.index} (bytes {start:,} to {end:,} of the file)"
        return f"{place} {' and '.join(faults)}{limit}"
