"""Time `nearest` beside `auto`, and an experiment on two processes beside one.

Run `python -m benchmarks.nearest` on a POSIX machine with two idle cores.
"""

import os
import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import partial

from benchmarks.decoding import expect, print_header, print_row, timed
from dcc_core import DifferentialRSCode, SkewRSCode, corrupt, random_message
from dcc_core.codes.reed_solomon import ReedSolomonCode

CODES: dict[str, Callable[[], ReedSolomonCode]] = {
    "q = 11": partial(DifferentialRSCode, 11, 7),
    "q = 31": partial(DifferentialRSCode, 31, 15),
    "q = 101": partial(DifferentialRSCode, 101, 51),
    "q = 11, δ(z) = z": partial(DifferentialRSCode, 11, 7, "z"),
    "q = 17, δ(z) = z": partial(DifferentialRSCode, 17, 17, "z"),
    "q = 16, skew": partial(SkewRSCode, 16, 9, n=17),
}
WORDS = 7
EXPERIMENT = "simulate --q 11 --d 7 --counts 0-7 --algorithms pgz-full,nearest --csv"
POINTS = 8
TRIALS = (150, 1500)


def decoding_time(code: ReedSolomonCode, algorithm: str, errors: int) -> float:
    """The median over new words; the first one warms the code's tables and is left out."""
    times = []
    for seed in range(WORDS + 1):
        hit = corrupt(code, code.encode(random_message(code, seed=seed)), count=errors, seed=seed)
        result, seconds = timed(partial(code.decode, hit.received, algorithm))
        expect(result.error, hit.error)
        times.append(seconds)
    return statistics.median(times[1:])


def decoders() -> None:
    print_header("Code", "`auto`, τ errors", "`nearest`, τ errors", "`nearest`, d − 2 errors")
    for name, build in CODES.items():
        code = build()
        auto = decoding_time(code, "auto", code.tau)
        times = [decoding_time(code, "nearest", errors) for errors in (code.tau, code.d - 2)]
        cells = [f"{each * 1e3:,.1f} ms ({each / auto:.1f}×)" for each in times]
        print_row(f"[{code.n}, {code.k}, {code.d}], {name}", f"{auto * 1e3:.1f} ms", *cells)


def run_command(trials: int, jobs: int) -> tuple[bytes, float, float]:
    """Its table, the processor time of all its processes, and the largest one's megabytes."""
    arguments = f"-m dcc_core {EXPERIMENT} --trials {trials} --jobs {jobs}".split()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE) as process:
        table = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    expect(status, 0)
    unit = 1 if sys.platform == "darwin" else 1024
    return table, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6


def experiments() -> None:
    print_header("Words", "`--jobs`", "Time", "Speed-up", "Processor time", "Peak memory")
    for trials in TRIALS:
        runs = {jobs: timed(partial(run_command, trials, jobs)) for jobs in (1, 2)}
        (expected, _, _), alone = runs[1]
        for jobs, ((table, processor, megabytes), seconds) in runs.items():
            expect(table, expected)
            cells = f"{seconds:.1f} s", f"{alone / seconds:.2f}×", f"{processor:.1f} s"
            print_row(f"{trials * POINTS:,}", jobs, *cells, f"{megabytes:.1f} MB")


if __name__ == "__main__":
    # First, since a child's peak memory starts from that of its parent.
    experiments()
    print()
    decoders()
