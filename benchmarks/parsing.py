"""How parsing time grows with the text, and how fast oversized input is refused.

Run `python benchmarks/parsing.py`. It prints the tables in docs/performance.md.
"""

from __future__ import annotations

import ast
import platform
import random
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from dcc_core import InvalidInput, RationalFunction, RationalFunctionField

FIELD = RationalFunctionField(11)
EXTENSION = RationalFunctionField(256)


def dense(field: RationalFunctionField, terms: int) -> RationalFunction:
    return field.polynomial(random.Random(0).choices(range(1, field.q), k=terms))


# Each makes a text of about 0.2 MB at scale 1.
GROWING: dict[str, tuple[RationalFunctionField, Callable[[int], str]]] = {
    "Dense polynomial, text": (FIELD, lambda scale: str(dense(FIELD, 15_000 * scale))),
    "Dense polynomial, LaTeX": (FIELD, lambda scale: dense(FIELD, 13_000 * scale).latex()),
    "Dense polynomial, GF(256)": (EXTENSION, lambda scale: str(dense(EXTENSION, 5000 * scale))),
    "`z^100000 + z^100000 + ...`": (FIELD, lambda scale: "z^100000 + " * 18_000 * scale + "1"),
    "`3/z^1 + 3/z^2 + ...`": (
        FIELD,
        lambda scale: " + ".join(f"3/z^{i}" for i in range(16_000 * scale)),
    ),
    "One long number": (FIELD, lambda scale: "7" * 200_000 * scale),
}

OVERSIZED = {
    "50 MB of text": "z+" * 25_000_000,
    "A million opening brackets": "(" * 1_000_000,
    "An exponent of a million digits": "z^" + "9" * 1_000_000,
    "`((z+1)^5000)^5000`": "((z+1)^5000)^5000",
    "`z^2^2^2...`, 2 MB": "z" + "^2" * 1_000_000,
    "`z*z*z*...`, 2 MB": "z*" * 1_000_000 + "z",
    "`(z+1)*(z+1)*...`, 2 MB": "(z+1)*" * 340_000 + "z",
    "`(z+1)^99999 + ...`, 2 MB": "(z+1)^99999 + " * 140_000 + "z",
    "`1/(z+1) + 1/(z+2) + ...`, 2 MB": "1/(z+1) + 1/(z+2) + " * 100_000 + "z",
    "`3/z + 3/z + ... + z^200001`, 2 MB": "3/z+" * 500_000 + "z^200001",
}


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(3))


def refuse(text: str) -> None:
    try:
        FIELD(text)
    except InvalidInput:
        return
    raise SystemExit(f"accepted: {text[:40]}")


def main() -> None:
    print(f"CPython {platform.python_version()}, {platform.machine()}; best of 3, CPU time.\n")
    # Python's own compiler front end, in C, on as many characters, gives the machine's scale.
    peer_text = "[" + ", ".join(f"3*z**{i}" for i in range(160_000)) + "]"
    peer = seconds(partial(ast.parse, peer_text)) / len(peer_text)
    print("| Text | Size | Time | Growth for 10x the text | Per character, to `ast.parse` |")
    print("| --- | --- | --- | --- | --- |")
    for name, (field, make) in GROWING.items():
        short, long = make(1), make(10)
        small, large = seconds(partial(field, short)), seconds(partial(field, long))
        growth = 10 * (large / len(long)) / (small / len(short))
        print(
            f"| {name} | {len(long) / 1e6:.1f} MB | {large:.2f} s | {growth:.1f}x "
            f"| {large / len(long) / peer:.2f}x |"
        )
    print("\n| Past a limit | Refused in |\n| --- | --- |")
    for name, text in OVERSIZED.items():
        print(f"| {name} | {seconds(partial(refuse, text)):.2f} s |")


if __name__ == "__main__":
    main()
