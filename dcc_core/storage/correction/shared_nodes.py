"""Correct many stripes at once, when the same few nodes are wrong in all of them.

The columns are interleaved Reed-Solomon words. Together their syndromes can name more wrong nodes
than half the distance: up to one fewer than the number of spare nodes.
"""

from itertools import compress, count
from operator import ne

from dcc_core.storage.format.frames import FRAME_BYTES, cut
from dcc_core.storage.format.header import BLOCK_STRIPES
from dcc_core.storage.format.stripe_code import Nodes, StripeCode


class SharedNodeCorrector:
    """Corrects one stretch after another, and first suspects the nodes that were wrong last time.

    Attributes:
        last_wrong: The wrong nodes of the last stretch that had any.
        went_past_half: Whether some answer overruled more than half the spare nodes. Forgers who
            act together can make such an answer wrong, which the file's SHA-256 then shows.
    """

    def __init__(self, code: StripeCode) -> None:
        self._code = code
        self.last_wrong: Nodes = ()
        self.went_past_half = False

    def correct(self, present: Nodes, frames: list[bytes], past_half: bool) -> list[bytes] | None:
        """Return every node's frames, or None unless one set of nodes holds all the errors.

        Without `past_half`, that set may have at most half the spare nodes.
        """
        code = self._code
        spare = len(present) - code.k
        wrong = tuple([node for node in self.last_wrong if node in present])
        sample = [b""] * len(present)
        for _ in range(spare + 1):
            basis = tuple(sorted(sorted(present, key=wrong.__contains__)[: code.k]))
            corrected = code.complete(basis, [frames[node] for node in basis])
            differing = tuple([node for node in present if corrected[node] != frames[node]])
            others = [node for node in differing if node not in wrong]
            if not spare or 2 * len(differing) <= spare:
                self.last_wrong = differing or self.last_wrong
                return corrected
            if past_half and not others and len(wrong) < spare:
                self.last_wrong, self.went_past_half = wrong, True
                return corrected
            # Add some stripes that are still unexplained to the sample, and locate again.
            unexplained = (others or differing)[-1]
            starts = _differences(frames[unexplained], corrected[unexplained])
            sample = [
                b"".join([held, *[frames[node][at : at + FRAME_BYTES] for at in starts]])
                for held, node in zip(sample, present, strict=True)
            ]
            located = code.wrong_nodes(present, sample)
            if located is None or located == wrong:
                break
            wrong = located
        return None


def _differences(first: bytes, second: bytes) -> list[int]:
    """Return the offsets of frames that differ: at most a block of them, evenly spread."""
    starts = [*compress(count(0, FRAME_BYTES), map(ne, cut(first), cut(second)))]
    return starts[:: -(-len(starts) // BLOCK_STRIPES)]
