"""A run of stripes under correction, which one strategy after another works on."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from dcc_core.storage.format.frames import FRAME_BYTES, cut
from dcc_core.storage.format.header import BLOCK_STRIPES
from dcc_core.storage.format.stripe_code import Nodes, Stripe


class Run:
    """Successive stripes in which each node keeps one state: sound, damaged or absent.

    Attributes:
        first: The number of the first stripe in the file.
        states: The state of each node.
        frames: What each node holds, with its frames end to end.
        trusted: The nodes to decode from first, which are usually those that pass the checksum.
        readable: The trusted nodes, and those that were left out for failing the checksum.
        span: The indices of the stripes, counted from the start of the run.
    """

    def __init__(
        self,
        first: int,
        states: Sequence[int],
        frames: list[bytes],
        trusted: Nodes,
        readable: Nodes,
    ) -> None:
        self.first, self.states, self.frames = first, states, frames
        self.trusted, self.readable = trusted, readable
        self.span = range(len(frames[0]) // FRAME_BYTES)
        self._decided: dict[int, Stripe] = {}
        self._whole: list[bytes] | None = None

    @cached_property
    def received(self) -> list[Stripe]:
        """The stripes as they were read."""
        return list(zip(*map(cut, self.frames), strict=True))

    def blocks(self) -> Iterator[range]:
        """Yield the parts of `span` that lie in one checksummed block each."""
        for start in range(-(self.first % BLOCK_STRIPES), len(self.span), BLOCK_STRIPES):
            yield self.span[max(start, 0) : start + BLOCK_STRIPES]

    def undecided(self, span: range) -> list[int]:
        """Return the stripes in `span` that no strategy has corrected yet."""
        return [] if self._whole else [at for at in span if at not in self._decided]

    def decide(self, indices: Iterable[int], stripes: Iterable[Stripe | None]) -> None:
        """Record the corrected stripes. None leaves a stripe as it was."""
        pairs = zip(indices, stripes, strict=True)
        self._decided.update({at: stripe for at, stripe in pairs if stripe})

    def decide_all(self, frames: list[bytes]) -> None:
        """Record the corrected frames of every node, without cutting them into stripes."""
        self._whole = frames

    def corrected(self) -> list[bytes]:
        """Return the frames of every node, once all the stripes are decided."""
        return self._whole or joined([self._decided[at] for at in self.span])


def joined(parts: Iterable[Sequence[bytes]]) -> list[bytes]:
    """Put stripes or runs end to end, node by node."""
    return [b"".join(node) for node in zip(*parts, strict=True)]
