"""Split and join beside reedsolo and zfec, then memory and time as the file grows.

    pip install ".[storage-peers]" && python -m benchmarks.storage

Prints the tables of docs/storage.md. Needs a POSIX system and 4 GB of temporary disk space.
"""

from __future__ import annotations

import argparse
import filecmp
import os
import platform
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import TypeVar

import reedsolo
import zfec

from dcc_core import storage

K, M = 7, 4
MB = 1_000_000
WRONG = (1, 4)
HEADER = FRAME = 256
REEDSOLO_BYTES = 700_000
ZFEC_BLOCK = 50_000

Result = TypeVar("Result")
rng = random.Random(0)


def rate(size: int, work: Callable[[], Result], repeats: int = 3) -> tuple[float, Result]:
    """MB of the file per second, at the best of several runs."""
    times = []
    for _ in range(repeats):
        start = perf_counter()
        result = work()
        times.append(perf_counter() - start)
    return size / MB / min(times), result


def require(condition: bool) -> None:
    if not condition:
        raise SystemExit("a result was wrong")


def write_noise(path: Path, size: int, offset: int = 0) -> None:
    with path.open("r+b" if offset else "wb") as file:
        file.seek(offset)
        for start in range(offset, size, MB):
            file.write(rng.randbytes(min(MB, size - start)))


def garble(shards: list[Path]) -> None:
    for node in WRONG:
        write_noise(shards[node], shards[node].stat().st_size, HEADER)


def scatter(shards: list[Path], width: int) -> None:
    """Spoil `width` bytes in each of two nodes, chosen anew for every stripe."""
    bodies = [bytearray(path.read_bytes()) for path in shards]
    for frame in range(HEADER, len(bodies[0]) - FRAME, FRAME):
        for body in rng.sample(bodies, 2):
            start = frame + rng.randrange(FRAME - width + 1)
            body[start : start + width] = rng.randbytes(width)
    for path, body in zip(shards, bodies, strict=True):
        path.write_bytes(body)


def our_rates(file: Path) -> Iterator[float]:
    size, folder, output = file.stat().st_size, file.with_name("shards"), file.with_name("out")

    def split() -> list[Path]:
        return [Path(path) for path in storage.split(file, folder, K, M, overwrite=True).written]

    def join(shards: list[Path]) -> float:
        speed, _ = rate(size, lambda: storage.join(shards, output, overwrite=True))
        require(filecmp.cmp(file, output, shallow=False))
        return speed

    speed, shards = rate(size, split)
    yield speed
    yield join(shards)
    yield join(shards[M:])
    garble(shards)
    yield join(shards)
    for width in (FRAME, 1):
        scatter(split(), width)
        yield join(shards)


def reedsolo_rates(data: bytes) -> Iterator[float]:
    codec = reedsolo.RSCodec(M, nsize=K + M)
    speed, encoded = rate(len(data), lambda: codec.encode(data))
    yield speed

    def decode(nodes: tuple[int, ...], erased: bool = False) -> float:
        received = bytearray(encoded)
        for node in nodes:
            received[node :: K + M] = rng.randbytes(len(received) // (K + M))

        def work() -> bytes:
            # Word by word, since every word has the same erasures.
            return b"".join(
                codec.decode(received[at : at + K + M], erase_pos=[*nodes] if erased else None)[0]
                for at in range(0, len(received), K + M)
            )

        speed, decoded = rate(len(data), work if erased else lambda: codec.decode(received)[0], 2)
        require(decoded == data)
        return speed

    yield decode(())
    yield decode(tuple(range(M)), erased=True)
    yield decode(WRONG)


def zfec_rates(data: bytes) -> tuple[float, float]:
    encoder, decoder = zfec.Encoder(K, K + M), zfec.Decoder(K, K + M)
    data = data[: len(data) - len(data) % (K * ZFEC_BLOCK)]
    blocks = [data[at : at + ZFEC_BLOCK] for at in range(0, len(data), ZFEC_BLOCK)]
    groups = [tuple(blocks[at : at + K]) for at in range(0, len(blocks), K)]
    encoding, encoded = rate(len(data), lambda: [encoder.encode(group) for group in groups])
    decoding, decoded = rate(
        len(data), lambda: [decoder.decode(group[M:], [*range(M, K + M)]) for group in encoded]
    )
    require(b"".join(block for group in decoded for block in group) == data)
    return encoding, decoding


def speed_table(folder: Path, size: int) -> Iterator[str]:
    file = folder / "file"
    write_noise(file, size)
    ours = [*our_rates(file)]
    data = file.read_bytes()
    peer = [*reedsolo_rates(data[:REEDSOLO_BYTES])]
    encoding, decoding = zfec_rates(data)
    rows = {
        "Split": f"{encoding:,.0f}",
        "Join, no damage": "no check",
        "Join, 4 data shards lost": f"{decoding:,.0f}",
        "Join, 2 shards wrong throughout": "cannot",
        "Join, another 2 wrong in each stripe": "cannot",
        "Join, 2 stray bytes in each stripe": "cannot",
    }
    yield f"| {K}+{M} on {size // MB} MB, in MB/s | dcc | reedsolo | dcc / reedsolo | zfec |"
    yield "| --- | ---: | ---: | ---: | ---: |"
    for index, (task, in_c) in enumerate(rows.items()):
        versus = "not run | "
        if index < len(peer):
            versus = f"{peer[index]:.2f} | {ours[index] / peer[index]:.0f}×"
        yield f"| {task} | {ours[index]:.1f} | {versus} | {in_c} |"


def command_cost(*arguments: str | Path) -> str:
    start = perf_counter()
    command = [sys.executable, "-m", "dcc_core", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    require(status == 0)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return f"{perf_counter() - start:.1f} s, {peak / MB:.0f} MB"


def growth_table(sizes: list[int]) -> Iterator[str]:
    yield "| File | `dcc split` | `dcc join`, 2 wrong | `dcc repair`, 2 wrong |"
    yield "| ---: | ---: | ---: | ---: |"
    for size in sizes:
        with TemporaryDirectory() as scratch:
            file, shards, output = (Path(scratch, name) for name in ("file", "shards", "out"))
            write_noise(file, size)
            split = command_cost("split", file, "-o", shards)
            garble(sorted(shards.iterdir()))
            join = command_cost("join", shards, "-o", output)
            require(filecmp.cmp(file, output, shallow=False))
            output.unlink()
            yield f"| {size // MB:,} MB | {split} | {join} | {command_cost('repair', shards)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=70, help="MB for the comparison")
    parser.add_argument("--growth", type=int, nargs="*", default=[100, 1000], help="sizes in MB")
    args = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    # First, while this process is small: a child's peak memory starts from its parent's.
    growth = [*growth_table([size * MB for size in args.growth])]
    with TemporaryDirectory() as scratch:
        print(*speed_table(Path(scratch), args.size * MB), "", *growth, sep="\n")


if __name__ == "__main__":
    main()
