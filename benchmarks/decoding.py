"""Time a user's whole job beside SageMath, the largest codes, and growth with the degree.

Run `python -m benchmarks.decoding [TABLE ...]`. The ratios need `pip install ".[sage]"`.
"""

from __future__ import annotations

import argparse
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from statistics import geometric_mean, median
from typing import TypeVar

from dcc_core import DecodingFailure, DifferentialRSCode, SkewRSCode, Word, corrupt, random_message
from dcc_core.codes.reed_solomon import ReedSolomonCode

T = TypeVar("T")

_Family = Callable[..., ReedSolomonCode]

# q, d, δ(z) or σ(z), α, degree of the symbols
DIFFERENTIAL = [
    (11, 7, "1", "1/z", 4),
    (11, 7, "1", "1/z", 100),
    (11, 7, "1", "1/z", 5000),
    (13, 7, "z", "1/(z+1)", 10),
    (13, 7, "z", "1/(z+1)", 1000),
    (25, 5, "z", "1/(z+a)", 20),
    (17, 9, "z^3+1", "1/(z+3)", 10),
    (31, 15, "1", "1/z", 10),
    (31, 11, "1", "1/(z^2+1)", 10),
    (101, 21, "1", "1/z", 10),
]
SKEW = [
    (8, 5, "(z+a)/z", "z", 4),
    (8, 5, "(z+a)/z", "z", 300),
    (11, 7, "z+1", "1/z", 10),
    (16, 7, "a*z", "1/(z+1)", 10),
    (17, 9, "3*z", "1/(z+1)", 100),
    (256, 5, "a^15*z", "1/(z+1)", 20),
]
STAGES = ("Build and encode", "Encode", "Decode", "Read the message", "Algorithm 2")
# q, d, δ(z), α
LARGE_CODES = [
    (31, 15, "z^3+1", "1/z"),
    (31, 21, "1", "1/(z^2+1)"),
    (101, 51, "1", "1/z"),
    (257, 33, "z", "1/(z+1)"),
    (257, 129, "1", "1/z"),
]
GROWTH_CODES = [(11, 7, "1"), (13, 7, "z"), (25, 5, "z")]
GROWTH_DEGREES = (10_000, 100_000)
WORDS = 5


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit("A decoder gave a wrong answer.")


def damaged(code: ReedSolomonCode, degree: int, seed: int, extra: int = 0) -> tuple[Word, ...]:
    message = random_message(code, degree, seed)
    hit = corrupt(code, code.encode(message), "random", code.tau + extra, degree=degree, seed=seed)
    return message, hit.received, hit.error


def our_times(code: ReedSolomonCode, message: Word, received: Word, error: Word) -> list[float]:
    """To encode, to decode and to read the message."""
    encoding = timed(partial(code.encode, list(message)))[1]
    result, decoding = timed(partial(code.decode, list(received)))
    recovered, reading = timed(partial(getattr, result, "message"))
    expect((result.error, recovered), (error, message))
    return [encoding, decoding, reading]


def decoding_time(code: ReedSolomonCode, algorithm: str, received: Word, error: Word) -> float:
    result, seconds = timed(partial(code.decode, list(received), algorithm))
    expect(result.error, error)
    return seconds


def medians(samples: list[list[float]]) -> list[float]:
    return list(map(median, zip(*samples, strict=True)))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*["---"] * len(cells))


def job_times(
    build: Callable[[], ReedSolomonCode], degree: int, with_sage: bool
) -> list[list[float]]:
    """For each stage our time, and with SageMath its time over ours. The sides take turns."""
    other = build()  # makes the words, so that the timed code starts with no tables
    code, building = timed(build)
    made = (damaged(other, degree, seed) for seed in range(WORDS + 1))
    words = [[Word(code.field, word.each_written()) for word in each] for each in made]
    if with_sage:
        from benchmarks.decoding_peer import PEERS

        peer = PEERS[code.FAMILY](code)
        peer_building = timed(peer.build)[1]
    ours, ratios = [], []
    for message, received, error in words:
        times = our_times(code, message, received, error)
        ours.append([building + times[0], *times, decoding_time(code, "pgz-full", received, error)])
        if with_sage:
            m, y, e = map(peer.vector, (message, received, error))
            sent, encoding = timed(partial(peer.encode, list(m)))
            found, decoding = timed(partial(peer.find_error, list(y)))
            recovered, reading = timed(partial(peer.message, y, e))
            expect((sent + e, found, recovered), (y, e, m))
            theirs = [peer_building + encoding, encoding, decoding, reading, decoding]
            ratios.append([a / b for a, b in zip(theirs, ours[-1], strict=True)])
    return [[first[0], *medians(rest)[1:]] for first, *rest in filter(None, (ours, ratios))]


def whole_job(family: _Family, twist: str, workloads: list[tuple[int, int, str, str, int]]) -> None:
    with_sage, table = find_spec("passagemath_modules") is not None, []
    # Neither side is charged for what its first use imports or sets up.
    job_times(partial(family, *workloads[0][:4]), 1, with_sage)
    print("Milliseconds" + ", and in brackets SageMath's time over ours" * with_sage + ":\n")
    print_header("q", "d", twist, "α", "Degree", *STAGES)
    for *parameters, degree in workloads:
        times, *ratios = job_times(partial(family, *parameters), degree, with_sage)
        cells = [f"{seconds * 1e3:.{2 if seconds < 0.01 else 0}f}" for seconds in times]
        for row in ratios:
            cells = [f"{cell} ({times_as_fast(r)})" for cell, r in zip(cells, row, strict=True)]
        table += ratios
        print_row(*(str(each).replace("*", "·") for each in parameters), f"{degree:,}", *cells)
    if columns := list(zip(*table, strict=True)):
        print_row("Geometric mean", *[""] * 4, *map(times_as_fast, map(geometric_mean, columns)))
        print_row("Worst", *[""] * 4, *map(times_as_fast, map(min, columns)))


def times_as_fast(ratio: float) -> str:
    return f"{ratio:.{1 if ratio < 20 else 0}f}×"


def refuse(code: ReedSolomonCode, received: Word) -> None:
    with suppress(DecodingFailure):
        expect(code.decode(received), "a refusal")


def large() -> None:
    print("Seconds for a first call, which builds its tables, with symbols of degree 10:\n")
    tasks = "Encode", "Decode", "Refuse", "Algorithm 2", "Rank decoder", "Forney indices"
    print_header("q", "d", "δ(z)", "α", *tasks)
    for parameters in LARGE_CODES:
        build = partial(DifferentialRSCode, *parameters)
        code = build()
        message, received, error = damaged(code, 10, 0)
        times = [
            timed(partial(build().encode, message))[1],
            decoding_time(build(), "auto", received, error),
            timed(partial(refuse, build(), damaged(code, 10, 1, extra=1)[1]))[1],
            decoding_time(build(), "pgz-full", received, error),
            decoding_time(build(), "rank", received, error),
            timed(partial(getattr, build(), "forney_indices"))[1],
        ]
        print_row(*parameters, *(f"{seconds:.2f}" for seconds in times))


def peak_memory(code: DifferentialRSCode, degree: int) -> int:
    message, received, _ = damaged(code, degree, 0)
    tracemalloc.start()
    code.encode(message)
    expect(code.decode(received).message, message)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth() -> None:
    print(f"At degree {GROWTH_DEGREES[1]:,}, and as a multiple of {GROWTH_DEGREES[0]:,}:\n")
    print_header("q", "d", "δ(z)", "Encode", "Decode", "Recover the message", "Peak memory")
    for q, d, delta in GROWTH_CODES:
        code = DifferentialRSCode(q, d, delta)
        short, long = (
            medians([our_times(code, *damaged(code, degree, seed)) for seed in range(WORDS)])
            for degree in GROWTH_DEGREES
        )
        cells = [f"{b * 1e3:,.0f} ms ({b / a:.1f}×)" for a, b in zip(short, long, strict=True)]
        low, high = (peak_memory(code, degree) for degree in GROWTH_DEGREES)
        print_row(q, d, delta, *cells, f"{high / 1e6:.0f} MB ({high / low:.1f}×)")


TABLES: dict[str, Callable[[], None]] = {
    "differential": partial(whole_job, DifferentialRSCode, "δ(z)", DIFFERENTIAL),
    "skew": partial(whole_job, SkewRSCode, "σ(z)", SKEW),
    "large": large,
    "growth": growth,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"{', '.join(TABLES)}; or all")
    names = parser.parse_args().tables or list(TABLES)
    if unknown := [name for name in names if name not in TABLES]:
        parser.error(f"there is no table {unknown[0]}: choose from {', '.join(TABLES)}")
    for name in names:
        TABLES[name]()
        print()
