"""Time the decoders in time beside galois and komm. Prints Markdown tables.

Run `python -m benchmarks.streams` with requirements/test.txt installed. Name parts to run only
those: window, viterbi, sequential, length, frames.
"""

import json
import subprocess
import sys
import tracemalloc
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import chain, repeat
from pathlib import Path
from time import perf_counter

from benchmarks.decoding import expect, print_header, print_row, timed
from benchmarks.stream_workload import noisy_stream, sequential_speed
from dcc_core import Code, ConvolutionalCode, DifferentialRSCode, StreamChannel
from dcc_core.convolutional.streams.blocks import Received
from tools.environment import install_npm_packages, node
from tools.workspace import ROOT, WEB

ROUNDS = 7
PROBABILITIES = (0, 0.01, 0.08)
WORKLOAD = Path(__file__).with_name("stream_workload.py")
IN_PYODIDE = """
import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";
const [root, workload, call] = process.argv.slice(1);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/project", root);
pyodide.runPython("import sys, json; sys.dont_write_bytecode = True; sys.path.append('/project')");
pyodide.runPython(readFileSync(workload, "utf8"));
console.log(pyodide.runPython(`json.dumps(${call})`));
"""


def compare(ticks: int, peer: str, runs: dict[str, Callable[[], object]]) -> None:
    """Print the best time of each run. They take turns, so a change in load falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(ROUNDS):
        for name, run in runs.items():
            times[name].append(timed(run)[1])
    print_header("Decoder", "µs a tick", "Speed against the peer")
    for name, seconds in times.items():
        ratio = min(times[peer]) / min(seconds)
        print_row(name, f"{min(seconds) / ticks * 1e6:.2f}", f"{ratio:.3g}×")


def window() -> None:
    """10,000 ticks with 1% wrong scalars, beside as many words of galois's [10, 4] code."""
    import galois

    code, ticks = DifferentialRSCode(11, 7, n=10), 10_000
    theirs = galois.ReedSolomon(10, 4, field=galois.GF(11))
    # Every run has a stream of its own, so that no decoder profits from what it cached before.
    streams = [noisy_stream(code, ticks, 0.01, seed) for seed in range(1 + 3 * ROUNDS)]
    messages, received = streams.pop()
    damaged = StreamChannel(code, 0.01).send_stream(theirs.encode(messages).tolist())
    words = theirs.field(list(damaged))
    expect([*map(tuple, theirs.decode(words).tolist())], messages)  # this also compiles it
    expect([tick.message for tick in code.decode_stream(received)][:ticks], messages)
    whole = [code.from_sequence(streams.pop()[1]) for _ in range(ROUNDS)]
    lists = [received for _, received in streams]
    runs: dict[str, Callable[[], object]] = {
        "galois, all words in one call": lambda: theirs.decode(words),
        "`window`, a whole word": lambda: (
            code.decode(whole.pop(), "window", encoder="polynomial").message
        ),
        "`window`, a list of blocks": lambda: list(code.decode_stream(lists.pop())),
        "`window`, a live stream": lambda: list(code.decode_stream(iter(lists.pop()))),
        "galois, a call for each word": lambda: [theirs.decode(word) for word in words],
    }
    compare(ticks, "galois, all words in one call", runs)


def viterbi() -> None:
    """2,000 ticks of the 802.11 code with 4% wrong bits, beside komm."""
    import komm
    import numpy as np

    code, ticks = ConvolutionalCode.from_octal([["133", "171"]]), 2_000
    received = noisy_stream(code, ticks, 0.04)[1]
    frame = komm.TerminatedConvolutionalCode(
        komm.ConvolutionalCode([[0o155, 0o117]]), ticks, "zero-termination"
    )
    theirs, bits = komm.ViterbiDecoder(frame, "hard"), np.array(received).ravel()
    ours = np.array([tick.block for tick in code.decode_stream(received)]).ravel()
    expect(int((ours != bits).sum()), int((frame.encode(theirs.decode(bits)) != bits).sum()))
    word = code.from_sequence(received)
    runs: dict[str, Callable[[], object]] = {
        "komm": lambda: theirs.decode(bits),
        "`viterbi`, a list of blocks": lambda: list(code.decode_stream(received)),
        "`viterbi`, a live stream": lambda: list(code.decode_stream(iter(received))),
        "`viterbi`, a whole word": lambda: code.decode(word, "viterbi").message,
    }
    compare(ticks, "komm", runs)


def sequential() -> None:
    """Ticks a second on q = 7, d = 5, δ(z) = z, on CPython and in Pyodide under Node."""
    ticks = 10_000
    install_npm_packages(development=True)
    call = f"[sequential_speed(p, {ticks}) for p in {PROBABILITIES}]"
    command = [node(), "--input-type=module", "--eval", IN_PYODIDE, ROOT, WORKLOAD, call]
    answer = subprocess.run(list(map(str, command)), cwd=WEB, check=True, stdout=subprocess.PIPE)
    print_header("Wrong scalars", "CPython, ticks a second", "Pyodide", "Ticks recovered")
    for probability, (speed, share) in zip(PROBABILITIES, json.loads(answer.stdout), strict=True):
        own_speed, own_share = sequential_speed(probability, ticks)
        expect(own_share, share)
        print_row(f"{probability:.0%}", f"{own_speed:,.0f}", f"{speed:,.0f}", f"{share:.2%}")


def decode_repeatedly(code: Code, algorithm: str, blocks: list[Received], repeats: int) -> None:
    """Decode a terminated stream several times over as one live stream, and keep nothing."""
    stream = chain.from_iterable(repeat(blocks, repeats))
    deque(code.decode_stream(stream, algorithm), maxlen=0)


def length() -> None:
    """The time and peak memory of a live stream of 5,000 ticks, and of one ten times as long."""
    cases: list[tuple[str, Code, str]] = [
        ("q = 11, d = 7, n = 10", DifferentialRSCode(11, 7, n=10), "window"),
        ("q = 7, d = 5, δ(z) = z", DifferentialRSCode(7, 5, "z"), "window"),
        ("q = 7, d = 5, δ(z) = z", DifferentialRSCode(7, 5, "z"), "sequential"),
        ("802.11", ConvolutionalCode.from_octal([["133", "171"]]), "viterbi"),
    ]
    print_header("Code", "Decoder", "µs a tick", "Time at ten times the length", "Peak memory")
    for name, code, algorithm in cases:
        received = noisy_stream(code, 5_000, 0.01)[1]
        times, peaks = [], []
        for repeats in 1, 10:
            run = partial(decode_repeatedly, code, algorithm, received, repeats)
            times.append(min(timed(run)[1] for _ in range(3)))
            tracemalloc.start()
            run()
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        cells = f"{times[0] / len(received) * 1e6:.1f}", f"{times[1] / times[0]:.1f}×"
        print_row(name, f"`{algorithm}`", *cells, f"{peaks[1] / peaks[0]:.2f}×")


def frames() -> None:
    """The share of 400 frames of 100 ticks that `sequential` recovers, beside the block code's."""
    count, seven = 400, DifferentialRSCode(7, 5, "z")
    cases: list[tuple[str, Code, float, list[int]]] = [
        ("q = 7, d = 5, δ(z) = z", seven, 0.08, []),
        ("The same, with node 1 dead", seven, 0.03, [1]),
        ("q = 11, d = 7, δ(z) = z", DifferentialRSCode(11, 7, "z"), 0.05, []),
        (
            "q = 7, d = 5, δ(z) = z² + 1, α = 1/z",
            DifferentialRSCode(7, 5, "z^2+1", "1/z"),
            0.07,
            [],
        ),
    ]
    print_header(
        "Code", "Wrong scalars", "Recovered", "Miscorrected", "Block code", "A frame takes"
    )
    for name, code, probability, dead in cases:
        recovered = miscorrected = 0
        seconds = 0.0
        for seed in range(count):
            sent = noisy_stream(code, 100, 0, seed)[1]
            channel = StreamChannel(code, probability, dead=dead, seed=seed)
            stream = code.decode_stream(list(channel.send_stream(sent)), "sequential")
            start, ticks = perf_counter(), list(stream)
            seconds += perf_counter() - start
            recovered += [tick.block for tick in ticks] == sent
            miscorrected += any(tick.block not in (None, sent[tick.time]) for tick in ticks)
        shares = recovered / count, miscorrected / count, channel.block_code_rate(100)
        cells = [f"{share:.1%}" for share in shares]
        print_row(name, f"{probability:.0%}", *cells, f"{seconds / count * 1e3:.0f} ms")


PARTS = {part.__name__: part for part in (window, viterbi, sequential, length, frames)}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or PARTS:
        PARTS[chosen]()
        print()
