"""From what the nodes hold to the true stripes, by the quickest way that works.

Nodes that fail a checksum are left out. Among the rest, the same few are usually wrong throughout
a batch, and the syndromes of many columns together name them. Failing that, each column is decoded
by itself (columns.py), then each block and each stripe as a whole, then the same again with the
damaged blocks put back. What is still in doubt is guessed (guessing.py).
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import compress, count, groupby
from operator import ne

from dcc_core.storage.correction.columns import ColumnCorrector
from dcc_core.storage.correction.guessing import Guesser, GuessPlan
from dcc_core.storage.format.blocks import ABSENT, BLOCK_BYTES, SOUND, Piece
from dcc_core.storage.format.frames import FRAME_BYTES, cut, is_marked
from dcc_core.storage.format.header import BLOCK_STRIPES
from dcc_core.storage.format.stripe_code import Nodes, Stripe, StripeCode


class UndecodableStripe(Exception):
    """Stripe `index` cannot name its wrong nodes. `states` has the state of each node's frame."""

    def __init__(self, index: int, states: Sequence[int]) -> None:
        super().__init__(index)
        self.index = index
        self.states = states


class Corrector:
    """Corrects the batches of one pass. Without a `guesser`, a stripe in doubt is a failure."""

    def __init__(self, code: StripeCode, plan: GuessPlan, guesser: Guesser | None = None) -> None:
        self.code = code
        self.first_doubt: UndecodableStripe | None = None
        # Whether a pass that is not bold, or that ignores checksums, could decide otherwise.
        self.was_bold = False
        self.used_checksums = False
        self._plan = plan
        self._guesser = guesser
        self._columns = ColumnCorrector(code)
        self._suspects: Nodes = ()
        self._scattered = False

    def correct(self, first: int, pieces: Sequence[Piece]) -> list[bytes]:
        """The frames of every node, from stripe `first` on. Raises UndecodableStripe."""
        k = self.code.k
        nodes = [_unmarked(each.frames) if j < k else each.frames for j, each in enumerate(pieces)]
        runs, start = [], 0
        for states, alike in groupby(zip(*[piece.states for piece in pieces], strict=True)):
            end = start + len([*alike])
            run = [frames[start * FRAME_BYTES : end * FRAME_BYTES] for frames in nodes]
            runs.append(self._correct_run(first + start, states, run))
            start = end
        return _joined(runs)

    def _correct_run(self, first: int, states: Sequence[int], run: list[bytes]) -> list[bytes]:
        """Stripes that all have their nodes in the same states."""
        if not (choices := self._usable_nodes(states)):
            raise UndecodableStripe(first, states)
        together = partial(self._correct_together, choices[0], bold=self._plan.bold)
        # Damage that moved from node to node is likely to go on so, which one block will show.
        hopeful = not self._scattered or together([frames[:BLOCK_BYTES] for frames in run])
        corrected = together(run) if hopeful else None
        self._scattered = not corrected
        if corrected:
            return corrected
        received = list(zip(*map(cut, run), strict=True))
        stripes = self._columns.correct(choices[0], received)
        for _, members in groupby(range(len(received)), lambda at: (first + at) // BLOCK_STRIPES):
            block = [*members]
            for present in choices:
                doubts = [at for at in block if not stripes[at]]
                if doubts and present is not choices[0]:
                    found = self._columns.correct(present, [received[at] for at in doubts])
                    for at, stripe in zip(doubts, found, strict=True):
                        stripes[at] = stripe
                self._correct_block(present, block, received, stripes)
            for at in block:
                stripes[at] = stripes[at] or self._guess(first + at, states, received[at])
        return _joined(filter(None, stripes))

    def _usable_nodes(self, states: Sequence[int]) -> list[Nodes]:
        """The sound nodes, and then all that can be read, as far as there are k of them."""
        nodes = [j for j, state in enumerate(states) if state != ABSENT]
        readable = tuple([j for j in nodes if j not in self._plan.left_out])
        sound = tuple([j for j in readable if states[j] == SOUND])
        if self._plan.checksums and self.code.k <= len(sound) < len(readable):
            self.used_checksums = True
            return [sound, readable]
        return [readable] if len(readable) >= self.code.k else []

    def _correct_block(
        self, present: Nodes, block: list[int], received: list[Stripe], stripes: list[Stripe | None]
    ) -> None:
        """Fill in those of the block's `stripes` that have few enough wrong nodes."""
        doubts = [at for at in block if not stripes[at]]
        # A column with too many errors may lie near a wrong codeword, so the block overrules it.
        for group in (block if self._plan.bold else doubts, *([at] for at in doubts)):
            if not all(stripes[at] for at in group):
                run = _joined(received[at] for at in group)
                if corrected := self._correct_together(present, run, bold=True):
                    for at, *stripe in zip(group, *map(cut, corrected), strict=True):
                        stripes[at] = tuple(stripe)

    def _correct_together(self, present: Nodes, run: list[bytes], bold: bool) -> list[bytes] | None:
        """The run without the errors of one set of nodes, if that leaves no others."""
        code = self.code
        spare = len(present) - code.k
        wrong = tuple([node for node in self._suspects if node in present])
        sample = [b""] * len(present)
        for _ in range(spare + 1):
            basis = tuple(sorted(sorted(present, key=wrong.__contains__)[: code.k]))
            corrected = code.complete(basis, [run[node] for node in basis])
            differing = tuple([node for node in present if corrected[node] != run[node]])
            others = [node for node in differing if node not in wrong]
            if not spare or 2 * len(differing) <= spare:
                self._suspects = differing or self._suspects
                return corrected
            if bold and not others and len(wrong) < spare:
                self._suspects, self.was_bold = wrong, True
                return corrected
            telling = (others or differing)[-1]
            starts = _differences(run[telling], corrected[telling])
            sample = [
                b"".join([frames, *[run[node][at : at + FRAME_BYTES] for at in starts]])
                for frames, node in zip(sample, present, strict=True)
            ]
            located = code.wrong_nodes(present, sample)
            if located is None or located == wrong:
                break
            wrong = located
        return None

    def _guess(self, index: int, states: Sequence[int], stripe: Stripe) -> Stripe:
        doubt = UndecodableStripe(index, states)
        self.first_doubt = self.first_doubt or doubt
        present = self._usable_nodes(states)[0]
        if self._guesser and (guess := self._guesser.guess(index, present, stripe, self._suspects)):
            return guess
        raise self.first_doubt if self.first_doubt.states == states else doubt


def _differences(first: bytes, second: bytes) -> list[int]:
    """Where frames differ: at most a block's worth of offsets, from all over."""
    starts = [*compress(count(0, FRAME_BYTES), map(ne, cut(first), cut(second)))]
    return starts[:: -(-len(starts) // BLOCK_STRIPES)]


def _joined(parts: Iterable[Sequence[bytes]]) -> list[bytes]:
    return [b"".join(node) for node in zip(*parts, strict=True)]


def _unmarked(frames: bytes) -> bytes:
    """A data node has no markers, whatever its shard says."""
    if not is_marked(frames):
        return frames
    cleared = bytearray(frames)
    cleared[::FRAME_BYTES] = bytes(len(frames) // FRAME_BYTES)
    return bytes(cleared)
