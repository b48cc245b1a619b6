"""Time the three ways of eliminating over a finite field, each on the work it is kept for.

Run `python -m benchmarks.elimination`. It takes a few seconds.
"""

from collections.abc import Callable
from functools import partial, reduce
from random import Random
from time import process_time
from timeit import repeat
from unittest.mock import patch

from dcc_core import FiniteField
from dcc_core.algebra.evaluation.log_field import LogField
from dcc_core.algebra.packed import gauss
from dcc_core.algebra.scalars import ScalarMatrix


def microseconds(work: Callable[[], object], number: int) -> float:
    """Return the least processor time for one call, over five rounds."""
    return min(repeat(work, timer=process_time, number=number, repeat=5)) / number * 1e6


def random_rows(q: int, height: int, width: int) -> list[list[int]]:
    """Return a seeded random matrix over GF(q)."""
    random = Random(0)
    return [random.choices(range(q), k=width) for _ in range(height)]


def spread_against_packed(p: int, height: int, width: int) -> None:
    """Compare the kernel's two ways of holding rows over a prime field."""
    matrix, times = ScalarMatrix.of(FiniteField(p), random_rows(p, height, width)), []
    for threshold in (height + 1, 0):
        with patch.object(gauss, "SPREAD_FROM", threshold):
            times.append(microseconds(matrix.reduced, 2000 // height**2 + 1))
    report(f"GF({p}), {height} x {width}", "spread rows", *times)


def logarithms_against_packed(q: int, height: int, width: int) -> None:
    """Compare the lists of logarithms in the search of `nearest` with packed rows."""
    logarithms = LogField(FiniteField(q))
    order = logarithms.period + 1
    rows = random_rows(order, height, width)
    packed = ScalarMatrix.of(FiniteField(order), rows).spanning_columns
    by_logarithms = partial(reduce, logarithms.eliminate_column, range(height), rows)
    times = microseconds(packed, 100), microseconds(by_logarithms, 100)
    report(f"GF({order}), {height} x {width}", "logarithms", *times)


def report(matrix: str, method: str, packed: float, other: float) -> None:
    """Print one line of the comparison."""
    print(
        f"{matrix:20} packed rows {packed:8.0f} µs, {method} {other:8.0f} µs: {packed / other:.1f}x"
    )


def main() -> None:
    """Run every comparison."""
    for p in (11, 257):
        for height in (3, 8, 32, 100):
            spread_against_packed(p, height, 2 * height)
    for q in (7, 11, 13, 8):
        logarithms_against_packed(q, 4, 11)


if __name__ == "__main__":
    main()
