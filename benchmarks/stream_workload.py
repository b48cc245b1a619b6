"""The stream that benchmarks/streams.py times. The same file runs on CPython and in Pyodide."""

from random import Random
from time import perf_counter

from dcc_core import Code, DifferentialRSCode, StreamChannel

Block = tuple[int, ...]


def noisy_stream(
    code: Code, ticks: int, probability: float, seed: int = 0
) -> tuple[list[Block], list[tuple[int | None, ...]]]:
    """Return random messages, and what arrives of their terminated stream."""
    generator = Random(seed)
    messages = [tuple(generator.randrange(code.q) for _ in range(code.k)) for _ in range(ticks)]
    channel = StreamChannel(code, probability, seed=seed)
    return messages, list(channel.send_stream(code.encode_stream(messages)))


def sequential_speed(probability: float, ticks: int) -> list[float]:
    """Return the ticks a second on a live stream, and the share of them that were recovered."""
    code = DifferentialRSCode(7, 5, "z")
    messages, received = noisy_stream(code, ticks, probability)
    list(code.decode_stream(received[:100], "sequential", terminated=False))  # builds the tables
    start = perf_counter()
    decoded = [tick.message for tick in code.decode_stream(iter(received), "sequential")]
    seconds = perf_counter() - start
    right = sum(ours == sent for ours, sent in zip(decoded, messages, strict=False))
    return [len(received) / seconds, right / ticks]
