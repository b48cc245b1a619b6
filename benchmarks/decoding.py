"""Time the default decoder beside SageMath, and its growth with the degree of the symbols.

Run `python -m benchmarks.decoding`. The SageMath columns need `pip install ".[sage]"`.
"""

from __future__ import annotations

import statistics
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import TypeVar

from dcc_core import DifferentialRSCode, Word, corrupt, random_message

T = TypeVar("T")

# q, d, δ(z), α, degree of the symbols, channel
WORKLOADS = [
    (11, 7, "1", "1/z", 4, "random"),
    (11, 7, "1", "1/z", 4, "dependent"),
    (11, 7, "1", "1/z", 100, "random"),
    (11, 7, "1", "1/z", 1000, "random"),
    (11, 7, "1", "1/z", 10000, "random"),
    (13, 7, "z", "1/(z+1)", 10, "random"),
    (13, 7, "z", "1/(z+1)", 10, "dependent"),
    (25, 5, "z", "1/(z+a)", 20, "random"),
    (49, 7, "1", "1/z", 20, "dependent"),
    (31, 11, "z", "1/(z+1)", 10, "random"),
    (31, 15, "1", "1/z", 10, "dependent"),
    (101, 21, "1", "1/z", 10, "random"),
]
GROWTH_CODES = [(11, 7, "1"), (13, 7, "z"), (25, 5, "z")]
GROWTH_DEGREES = (10_000, 100_000)
WORDS = 7
PEER_SECONDS = 5


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit("A decoder gave a wrong answer.")


def damaged(
    code: DifferentialRSCode, degree: int, channel: str, seed: int
) -> tuple[Word, Word, Word]:
    message = random_message(code, degree, seed)
    hit = corrupt(code, code.encode(message), channel, code.tau, degree=degree, seed=seed)
    return message, hit.received, hit.error


def stage_times(code: DifferentialRSCode, degree: int, channel: str) -> dict[str, float]:
    """Medians over new words; the first one warms the code's own tables and is left out."""
    samples = []
    for seed in range(WORDS + 1):
        message, received, error = damaged(code, degree, channel, seed)
        encoding = timed(partial(code.encode, message))[1]
        result, decoding = timed(partial(code.decode, received))
        recovered, recovery = timed(partial(getattr, result, "message"))
        expect((result.error, recovered), (error, message))
        samples.append((encoding, decoding, recovery))
    medians = map(statistics.median, zip(*samples[1:], strict=True))
    return dict(zip(("encode", "decode", "message"), medians, strict=True))


def peer_time(code: DifferentialRSCode, degree: int, channel: str) -> float:
    from benchmarks.decoding_peer import SagePeer

    peer, times = SagePeer(code), list[float]()
    while len(times) <= WORDS and sum(times) < PEER_SECONDS:
        _, received, error = damaged(code, degree, channel, len(times))
        found, seconds = timed(partial(peer.find_error, peer.vector(received)))
        expect(found, peer.vector(error))
        times.append(seconds)
    return statistics.median(times[1:] or times)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))


def compare(with_sage: bool) -> None:
    timings = ["Error, ms", "With message, ms", *(["SageMath, ms", "Ratio"] if with_sage else [])]
    print_header("q", "d", "δ(z)", "Degree", "Errors", *timings)
    ratios = []
    for q, d, delta, alpha, degree, channel in WORKLOADS:
        code = DifferentialRSCode(q, d, delta, alpha)
        stages = stage_times(code, degree, channel)
        ours, whole = stages["decode"], stages["decode"] + stages["message"]
        cells = [f"{ours * 1e3:.2f}", f"{whole * 1e3:.2f}"]
        if with_sage:
            theirs = peer_time(code, degree, channel)
            ratios.append((theirs / ours, theirs / whole))
            cells += [f"{theirs * 1e3:,.1f}", f"{theirs / ours:,.1f}×"]
        print_row(q, d, delta, f"{degree:,}", channel, *cells)
    for label, column in zip(("Error", "With message"), zip(*ratios, strict=True), strict=False):
        mean = statistics.geometric_mean(column)
        print(f"\n{label}: geometric mean {mean:.0f}× SageMath, worst row {min(column):.1f}×.")


def peak_memory(code: DifferentialRSCode, degree: int) -> int:
    message, received, _ = damaged(code, degree, "random", 0)
    tracemalloc.start()
    code.encode(message)
    expect(code.decode(received).message, message)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth() -> None:
    print_header("q", "d", "δ(z)", "Encode", "Decode", "Recover the message", "Peak memory")
    for q, d, delta in GROWTH_CODES:
        code = DifferentialRSCode(q, d, delta)
        short, long = (stage_times(code, degree, "random") for degree in GROWTH_DEGREES)
        cells = [f"{long[key] * 1e3:,.0f} ms ({long[key] / short[key]:.1f}×)" for key in long]
        low, high = (peak_memory(code, degree) for degree in GROWTH_DEGREES)
        print_row(q, d, delta, *cells, f"{high / 1e6:.0f} MB ({high / low:.1f}×)")


if __name__ == "__main__":
    compare(with_sage=find_spec("passagemath_modules") is not None)
    print(f"\nAt degree {GROWTH_DEGREES[1]:,}, and as a multiple of {GROWTH_DEGREES[0]:,}:\n")
    growth()
