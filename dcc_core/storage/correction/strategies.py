"""The ways to correct stripes. `corrector.py` lists them in the order in which they are tried.

Each is called with a run and a span of its stripes, and decides as many of them as it can.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dcc_core.storage.correction.columns import ColumnCorrector
from dcc_core.storage.correction.run import Run, joined
from dcc_core.storage.correction.shared_nodes import SharedNodeCorrector
from dcc_core.storage.format.blocks import BLOCK_BYTES
from dcc_core.storage.format.frames import cut
from dcc_core.storage.format.stripe_code import Nodes

Strategy = Callable[[Run, range], None]


@dataclass
class WholeRun:
    """The same nodes are wrong throughout the run. This is the usual case, and the quickest."""

    shared: SharedNodeCorrector
    past_half: bool
    failed_last_time: bool = False

    def __call__(self, run: Run, span: range) -> None:
        """Decide the whole run, or nothing."""
        # Damage that moved from node to node is likely to go on so, and one block will show it.
        if self.failed_last_time and not self._correct(run, [f[:BLOCK_BYTES] for f in run.frames]):
            return
        corrected = self._correct(run, run.frames)
        self.failed_last_time = not corrected
        if corrected:
            run.decide_all(corrected)

    def _correct(self, run: Run, frames: list[bytes]) -> list[bytes] | None:
        return self.shared.correct(run.trusted, frames, self.past_half)


@dataclass
class EachColumn:
    """Each column by itself is within half the distance of a codeword."""

    columns: ColumnCorrector
    with_damaged: bool = False

    def __call__(self, run: Run, span: range) -> None:
        """Decide each stripe all of whose columns can be corrected."""
        if present := _nodes(run, self.with_damaged):
            stripes = run.undecided(span)
            run.decide(stripes, self.columns.correct(present, [run.received[at] for at in stripes]))


@dataclass
class WholeBlock:
    """The same nodes are wrong throughout one block.

    A column with too many errors may lie near a wrong codeword. With `overrules_columns`, the
    block's answer therefore replaces the stripes that were decided already.
    """

    shared: SharedNodeCorrector
    overrules_columns: bool
    with_damaged: bool = False

    def __call__(self, run: Run, span: range) -> None:
        """Decide the rest of the block, or nothing."""
        if present := _nodes(run, self.with_damaged):
            stripes = span if self.overrules_columns else run.undecided(span)
            _correct_together(self.shared, run, present, stripes)


@dataclass
class EachStripe:
    """The same nodes are wrong in all the columns of one stripe."""

    shared: SharedNodeCorrector
    with_damaged: bool = False

    def __call__(self, run: Run, span: range) -> None:
        """Decide each stripe whose columns together locate its wrong nodes."""
        if present := _nodes(run, self.with_damaged):
            for at in run.undecided(span):
                _correct_together(self.shared, run, present, [at])


def _nodes(run: Run, with_damaged: bool) -> Nodes:
    """Return the nodes to decode from, or none if adding the damaged ones changes nothing."""
    if not with_damaged:
        return run.trusted
    return () if run.readable == run.trusted else run.readable


def _correct_together(
    shared: SharedNodeCorrector, run: Run, present: Nodes, stripes: Sequence[int]
) -> None:
    frames = joined([run.received[at] for at in stripes])
    if corrected := shared.correct(present, frames, past_half=True):
        run.decide(stripes, zip(*map(cut, corrected), strict=True))
