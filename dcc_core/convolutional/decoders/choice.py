"""The decoders in time by name, each put together with the parts that it needs on a stream."""

from functools import partial

from dcc_core.convolutional.decoders import viterbi
from dcc_core.convolutional.decoders.diagonals import DiagonalDecoder
from dcc_core.convolutional.decoders.losses import LossGuard
from dcc_core.convolutional.decoders.resync import Resynchronizer
from dcc_core.convolutional.decoders.sequential import Allowance, SequentialDecoder
from dcc_core.convolutional.decoders.skewing import SkewedDecoder, best_skew
from dcc_core.convolutional.decoders.trellis import Trellis
from dcc_core.convolutional.decoders.window import WindowDecoder
from dcc_core.convolutional.streams.blocks import Corrector
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.errors import InvalidInput

STREAM_ALGORITHMS = ("auto", "window", "sequential", "viterbi")
DEFAULT_STEPS = 200_000

_SMALL_TRELLIS = 1 << 16  # scalars on the branches of one tick
_PATIENCE = 1_000  # ticks for which a doubt may last, which bounds the memory


def corrector(code: StreamCode, algorithm: str, budget: int) -> Corrector:
    """Return the named decoder, ready for a stream that starts at time 0."""
    if algorithm == "window":
        return window_corrector(code, budget, 0)
    if algorithm == "sequential":
        return sequential_corrector(code, Allowance(budget, 0), 0, _PATIENCE)
    if reason := viterbi.refusal(code):
        raise InvalidInput(reason, parameter="algorithm")
    return LossGuard(code, viterbi.ViterbiDecoder(code, 0, _PATIENCE), 0, _PATIENCE)


def scattered_error_algorithm(code: StreamCode) -> str:
    """Return "viterbi" if the trellis is small enough for it to be quick, or else "sequential"."""
    is_small = not viterbi.refusal(code) and code.prepared(Trellis).work <= _SMALL_TRELLIS
    return "viterbi" if is_small else "sequential"


def window_corrector(code: StreamCode, budget: int, time: int) -> Corrector:
    """Return the window decoder for a stream that starts at this time."""
    if code.has_monomial_points:
        return DiagonalDecoder(code, time)
    # A wrong state could be taken for errors and be "corrected". In a stretch of twice the checks'
    # memory, any scalar that changes the middle state also shows in the checks.
    shortest, suspects = 2 * code.check_memory + 1, (code.distance - 1) // 2

    def follow(state: bytes, start: int, _: tuple[int, ...]) -> WindowDecoder:
        return WindowDecoder(code, budget, state, start)

    return Resynchronizer(code, follow, time, shortest, suspects)


def sequential_corrector(
    code: StreamCode, allowance: Allowance, time: int, patience: float
) -> Corrector:
    """Return the sequential decoder for a stream that starts at this time."""
    delays, code = code.prepared(best_skew)
    # A noisy channel seldom leaves a long stretch without errors, so the shortest will have to do.
    follow = partial(SequentialDecoder, code, allowance)
    search = LossGuard(
        code, Resynchronizer(code, follow, time, 1, code.checks // 2), time, patience
    )
    return SkewedDecoder(delays, search) if any(delays) else search
