"""Turn what the nodes hold into the true stripes, by the quickest strategy that works."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from dcc_core.storage.correction.columns import ColumnCorrector
from dcc_core.storage.correction.guessing import Guesser, GuessPlan
from dcc_core.storage.correction.run import Run, joined
from dcc_core.storage.correction.shared_nodes import SharedNodeCorrector
from dcc_core.storage.correction.strategies import (
    EachColumn,
    EachStripe,
    Strategy,
    WholeBlock,
    WholeRun,
)
from dcc_core.storage.format.blocks import ABSENT, SOUND, Piece
from dcc_core.storage.format.frames import FRAME_BYTES, is_marked
from dcc_core.storage.format.stripe_code import Nodes, StripeCode


class UndecodableStripe(Exception):
    """The wrong nodes of stripe `index` could not be found. `states` has each node's state."""

    def __init__(self, index: int, states: Sequence[int]) -> None:
        super().__init__(index)
        self.index = index
        self.states = states


class Corrector:
    """Corrects the batches of one pass over the shards.

    A stripe that no strategy decides goes to the `guesser`. Without one, it is a failure.
    `first_doubt` is the first such stripe.
    """

    def __init__(self, code: StripeCode, plan: GuessPlan, guesser: Guesser | None = None) -> None:
        self.code, self._plan, self._guesser = code, plan, guesser
        self.first_doubt: UndecodableStripe | None = None
        self._used_checksums = False
        self._shared = shared = SharedNodeCorrector(code)
        columns = ColumnCorrector(code)
        self._run_strategies: list[Strategy] = [
            WholeRun(shared, plan.past_half),
            EachColumn(columns),
        ]
        # These follow, for each block that still has undecided stripes.
        self._block_strategies: list[Strategy] = [
            WholeBlock(shared, overrules_columns=plan.past_half),
            EachStripe(shared),
            EachColumn(columns, with_damaged=True),
            WholeBlock(shared, overrules_columns=plan.past_half, with_damaged=True),
            EachStripe(shared, with_damaged=True),
            self._guess,
        ]

    def correct(self, first: int, pieces: Sequence[Piece]) -> list[bytes]:
        """Return the frames of every node from stripe `first` on, or raise UndecodableStripe."""
        corrected = []
        for run in self._runs(first, pieces):
            _try_in_order(self._run_strategies, run, run.span)
            if run.undecided(run.span):
                for block in run.blocks():
                    _try_in_order(self._block_strategies, run, block)
            corrected.append(run.corrected())
        return joined(corrected)

    def cautious_plans(self) -> Iterator[GuessPlan]:
        """Yield plans that assume less than this pass did, and so could decide otherwise."""
        if self._shared.went_past_half:
            yield GuessPlan(past_half=False)
        if self._used_checksums:
            yield GuessPlan(past_half=False, checksums=False)

    def _runs(self, first: int, pieces: Sequence[Piece]) -> Iterator[Run]:
        """Cut a batch wherever the state of some node changes."""
        k, start = self.code.k, 0
        nodes = [_unmarked(each.frames) if j < k else each.frames for j, each in enumerate(pieces)]
        for states, alike in groupby(zip(*[piece.states for piece in pieces], strict=True)):
            end = start + len([*alike])
            trusted, readable = self._usable_nodes(states)
            if len(readable) < k:
                raise UndecodableStripe(first + start, states)
            frames = [node[start * FRAME_BYTES : end * FRAME_BYTES] for node in nodes]
            yield Run(first + start, states, frames, trusted, readable)
            start = end

    def _usable_nodes(self, states: Sequence[int]) -> tuple[Nodes, Nodes]:
        """Return the nodes to trust first, and all those that can be read.

        Nodes that fail their checksum are not trusted, provided that k others remain.
        """
        nodes = [j for j, state in enumerate(states) if state != ABSENT]
        readable = tuple([j for j in nodes if j not in self._plan.left_out])
        sound = tuple([j for j in readable if states[j] == SOUND])
        if self._plan.checksums and self.code.k <= len(sound) < len(readable):
            self._used_checksums = True
            return sound, readable
        return readable, readable

    def _guess(self, run: Run, span: range) -> None:
        """The last strategy: decide each remaining stripe by a guess, or raise."""
        for at in run.undecided(span):
            doubt = UndecodableStripe(run.first + at, run.states)
            self.first_doubt = self.first_doubt or doubt
            guess = self._guesser and self._guesser.guess(
                doubt.index, run.trusted, run.received[at], self._shared.last_wrong
            )
            if not guess:
                raise self.first_doubt if self.first_doubt.states == run.states else doubt
            run.decide([at], [guess])


def _try_in_order(strategies: Sequence[Strategy], run: Run, span: range) -> None:
    """Apply one strategy after another, until every stripe in the span is decided."""
    for strategy in strategies:
        if not run.undecided(span):
            return
        strategy(run, span)


def _unmarked(frames: bytes) -> bytes:
    """Return a data node's frames with every marker cleared, since only parity needs markers."""
    if not is_marked(frames):
        return frames
    cleared = bytearray(frames)
    cleared[::FRAME_BYTES] = bytes(len(frames) // FRAME_BYTES)
    return bytes(cleared)
