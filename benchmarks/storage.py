"""dcc beside zfec and par2, from file to file: speed, memory, and the damage that each survives.

    pip install ".[fast,storage-peers]" && apt install par2 && python -m benchmarks.storage

It prints the table of speeds in docs/performance.md. With --damage it prints the table in
docs/storage.md. With --many-files it times `verify --all` on many files, without peers.
Needs a POSIX system and, for a file of the default size, 3 GB of temporary disk space.
"""

from __future__ import annotations

import argparse
import compileall
import filecmp
import os
import platform
import random
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from hashlib import md5
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time
from typing import NamedTuple

from dcc_core.storage import split_bytes, verify_all
from dcc_core.storage.format.blocks import stored_frames
from dcc_core.storage.format.header import HEADER_BYTES, read_trailer

ROOT = Path(__file__).parents[1]
K, M = 7, 4
MB = 1_000_000
# Both ends are left sound, so that no tool is told which shards are wrong.
SOUND_ENDS = 256
# par2 is quicker with few blocks, and survives more with many; it takes about 2,000 by default.
FEW_BLOCKS, MANY_BLOCKS = 70, 2002

rng = random.Random(0)


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int


def run(command: Sequence[str | Path], folder: Path) -> Cost | None:
    """Run a command and return what it cost, or None if it fails."""
    start = perf_counter()
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return None if status else Cost(perf_counter() - start, peak)


def synced(cost: Cost | None, paths: Sequence[Path]) -> Cost | None:
    """Add the time that it takes to sync a peer's output, since dcc waits for the disk too."""
    start = perf_counter()
    for path in paths if cost else ():
        with path.open("rb") as file:
            os.fsync(file.fileno())
    return cost and cost._replace(seconds=cost.seconds + perf_counter() - start)


class Tool:
    """A program that stores `file` as K + M shards in `folder`."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.folder = file.with_name("shards")
        self.output = self.folder / "out"

    def shards(self) -> list[Path]:
        """Return the shards in the order of their nodes. Call this right after a split."""
        return sorted(self.folder.iterdir())

    def encode(self) -> Cost | None:
        raise NotImplementedError

    def decode(self, shards: list[Path]) -> Cost | None:
        raise NotImplementedError

    def forge(self, shard: Path) -> None:
        """Fill a shard with noise, and recompute whatever checksums its own node could."""
        scramble(shard)

    def split(self) -> Cost:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        os.sync()
        if not (cost := self.encode()):
            raise SystemExit(f"{type(self).__name__} could not split the file")
        return cost

    def join(self, shards: list[Path]) -> Cost | str:
        self.output.unlink(missing_ok=True)
        os.sync()
        if not (cost := self.decode([shard for shard in shards if shard.exists()])):
            return "refuses"
        return cost if filecmp.cmp(self.file, self.output, shallow=False) else "wrong file"


class Dcc(Tool):
    def __init__(self, file: Path, numpy: bool = True) -> None:
        super().__init__(file)
        setup = f"import sys; sys.path.insert(0, {str(ROOT)!r})"
        hide = "" if numpy else "; sys.modules['numpy'] = None"
        script = f"{setup}{hide}; from dcc_core.cli import main; sys.exit(main())"
        self.dcc = [sys.executable, "-c", script]

    def encode(self) -> Cost | None:
        return run([*self.dcc, "split", self.file, f"-k{K}", f"-m{M}", "-o", "."], self.folder)

    def decode(self, shards: list[Path]) -> Cost | None:
        return run([*self.dcc, "join", *shards, "-o", self.output], self.folder)

    def forge(self, shard: Path) -> None:
        with shard.open("r+b") as file:
            file.seek(-SOUND_ENDS, os.SEEK_END)
            header = read_trailer(file.read())
            assert header
            file.seek(HEADER_BYTES)
            size, step = header.layout.frame_bytes, 1 << 20
            for start in range(0, size, step):
                frames = rng.randbytes(min(step, size - start))
                file.write(stored_frames(header, start // 256, frames))


class Zfec(Tool):
    def encode(self) -> Cost | None:
        command = ["zfec", f"-k{K}", f"-m{K + M}", "-q", "-d.", "-pshard", str(self.file)]
        return synced(run(command, self.folder), self.shards())

    def decode(self, shards: list[Path]) -> Cost | None:
        return synced(run(["zunfec", "-o", self.output, *shards], self.folder), [self.output])


class Par2(Tool):
    """par2 with the file cut into K parts, and M recovery files. The cutting is not timed."""

    def __init__(self, file: Path, blocks: int) -> None:
        super().__init__(file)
        self.per_shard = blocks // K

    def shards(self) -> list[Path]:
        return sorted(self.folder.glob("part?")) + sorted(self.folder.glob("set.vol*"))

    def encode(self) -> Cost | None:
        block = -(-self.file.stat().st_size // (4 * K * self.per_shard)) * 4
        with self.file.open("rb") as file:
            for node in range(K):
                with (self.folder / f"part{node}").open("wb") as part:
                    part.writelines(file.read(block) for _ in range(self.per_shard))
        parts = [path.name for path in self.shards()]
        os.sync()
        options = [f"-s{block}", f"-c{M * self.per_shard}", "-u", f"-n{M}"]
        cost = run(["par2", "create", *options, "set.par2", *parts], self.folder)
        # Each recovery file repeats this index, which would otherwise be a twelfth node.
        (self.folder / "set.par2").unlink()
        return synced(cost, self.shards()[K:])

    def decode(self, shards: list[Path]) -> Cost | None:
        parts = [self.folder / f"part{node}" for node in range(K)]
        if cost := synced(run(["par2", "repair", shards[-1]], self.folder), parts):
            with self.output.open("wb") as output:
                for path in parts:
                    with path.open("rb") as part:
                        shutil.copyfileobj(part, output)
        return cost

    def forge(self, shard: Path) -> None:
        if shard.suffix != ".par2":
            # A part holds no checksum of its own.
            scramble(shard)
            return
        data, start = bytearray(shard.read_bytes()), 0
        while start < len(data):
            # A packet: magic, length, MD5 of the rest, set, type; then an exponent and the block.
            end = start + int.from_bytes(data[start + 8 : start + 16], "little")
            if data[start + 48 : start + 64].endswith(b"RecvSlic"):
                data[start + 68 : end] = rng.randbytes(end - start - 68)
                data[start + 16 : start + 32] = md5(data[start + 32 : end]).digest()
            start = end
        shard.write_bytes(data)


def overwrite(path: Path, start: int, size: int) -> None:
    with path.open("r+b") as file:
        file.seek(start)
        for done in range(0, size, MB):
            file.write(rng.randbytes(min(MB, size - done)))


def scramble(shard: Path) -> None:
    overwrite(shard, SOUND_ENDS, shard.stat().st_size - 2 * SOUND_ENDS)


def flip_bits(shard: Path, count: int = 1) -> None:
    data = bytearray(shard.read_bytes())
    for at in rng.sample(range(SOUND_ENDS, len(data) - SOUND_ENDS), count):
        data[at] ^= 1
    shard.write_bytes(data)


def insert_byte(shard: Path) -> None:
    data = shard.read_bytes()
    shard.write_bytes(data[:1000] + b"\0" + data[1000:])


def rot(shards: list[Path]) -> None:
    """In every 16 KiB, overwrite one sector of M shards that are chosen anew."""
    for start in range(8192, min(shard.stat().st_size for shard in shards) - 8192, 16_384):
        for shard in rng.sample(shards, M):
            overwrite(shard, start, 512)


def damages(tool: Tool) -> dict[str, Callable[[list[Path]], object]]:
    def each(change: Callable[[Path], object], *nodes: int) -> Callable[[list[Path]], object]:
        return lambda shards: [change(shards[node]) for node in nodes]

    return {
        "4 shards lost": each(Path.unlink, 0, 2, 4, 6),
        "3 lost, and one bit flipped": lambda s: [
            each(Path.unlink, 0, 2, 4)(s),
            each(flip_bits, 1)(s),
        ],
        "4 scrambled": each(scramble, 0, 2, 4, 6),
        "2 data shards and 1 parity shard forged": each(tool.forge, 0, 2, K),
        "A bad sector on some 4 shards, every 16 KiB": rot,
        "300 flipped bits in every shard": each(lambda s: flip_bits(s, 300), *range(K + M)),
        "A byte inserted in 5 shards": each(insert_byte, *range(5)),
        "5 lost": each(Path.unlink, *range(5)),
    }


def survivals(tool: Tool) -> dict[str, str]:
    tool.split()
    shards = tool.shards()
    sound = [shard.read_bytes() for shard in shards]
    found = {}
    for name, damage in damages(tool).items():
        shutil.rmtree(tool.folder)
        tool.folder.mkdir()
        for shard, data in zip(shards, sound, strict=True):
            shard.write_bytes(data)
        damage(shards)
        found[name] = outcome if isinstance(outcome := tool.join(shards), str) else "recovers"
    return found


def damage_table(file: Path) -> Iterator[str]:
    columns = [survivals(tool) for tool in (Dcc(file), Par2(file, MANY_BLOCKS), Zfec(file))]
    yield f"| Damage at {K}+{M} | dcc | par2 | zfec |"
    yield "| --- | --- | --- | --- |"
    for name in columns[0]:
        yield f"| {name} | {' | '.join(column[name] for column in columns)} |"


TASKS = ["Split", "Join, no damage", "Join, 2 shards scrambled", "Join, 3 shards forged"]


def costs(tool: Tool, repeats: int) -> list[Cost | None]:
    """Return the best of several runs for each of TASKS."""

    def join(shards: list[Path]) -> Cost:
        outcomes = [tool.join(shards) for _ in range(repeats)]
        if failures := [each for each in outcomes if isinstance(each, str)]:
            raise SystemExit(f"{type(tool).__name__}: {failures[0]}")
        return min(each for each in outcomes if isinstance(each, Cost))

    found: list[Cost | None] = [min(tool.split() for _ in range(repeats))]
    shards = tool.shards()
    found.append(join(shards))
    for node in (1, 4):
        if isinstance(tool, Zfec):
            shards[node].unlink()
        else:
            scramble(shards[node])
    found.append(join(shards))
    if not isinstance(tool, Dcc):
        return [*found, None]
    for node in (1, 4, 5):
        tool.forge(shards[node])
    return [*found, join(shards)]


def speed_table(file: Path) -> Iterator[str]:
    # par2 repairs in place, so it can be timed only once.
    runs = [
        (Dcc(file), 3),
        (Zfec(file), 3),
        (Dcc(file, numpy=False), 1),
        (Par2(file, FEW_BLOCKS), 1),
    ]
    fast, zfec, pure, par2 = (costs(tool, repeats) for tool, repeats in runs)
    size = file.stat().st_size // MB
    yield f"| {K}+{M} on {size} MB | dcc | zfec | dcc / zfec | dcc without NumPy | par2 |"
    yield "| --- | ---: | ---: | ---: | ---: | ---: |"
    for task, *row in zip(TASKS, fast, zfec, pure, par2, strict=True):
        times = [f"{cost.seconds:.2f} s" if cost else "" for cost in row]
        ratio = f"{row[0].seconds / row[1].seconds:.1f}×" if row[0] and row[1] else ""
        yield f"| {' | '.join([task, *times[:2], ratio, *times[2:]])} |"
    peaks = [max(cost.peak_bytes for cost in each if cost) for each in (fast, zfec, pure, par2)]
    cells = [f"{peak / MB:.0f} MB" for peak in peaks]
    yield f"| Peak memory | {' | '.join([*cells[:2], '', *cells[2:]])} |"


def seconds_to_verify_all(folder: str, files: int) -> float:
    """Return the processor time of `verify_all` on a folder with so many stored files."""
    start = process_time()
    reports = verify_all(folder)
    seconds = process_time() - start
    if [report.healthy for report in reports] != [True] * files:
        raise SystemExit("verify_all did not find every file sound")
    return seconds


def many_files_table() -> Iterator[str]:
    yield "| Files at 2+1 | `verify --all` | Among as many other files | For each file |"
    yield "| ---: | ---: | ---: | ---: |"
    for files in (500, 2000, 4000):
        with TemporaryDirectory() as folder:
            for number in range(files):
                name = f"file{number:05}"
                for node, shard in enumerate(split_bytes(rng.randbytes(1000), 2, 1, name=name)):
                    Path(folder, f"{name}.{node:02}.dcc").write_bytes(shard)
            alone = seconds_to_verify_all(folder, files)
            for number in range(files):
                # They have the length of a shard, which makes them the hardest to rule out.
                Path(folder, f"other{number}").write_bytes(rng.randbytes(len(shard)))
            among = seconds_to_verify_all(folder, files)
        yield f"| {files:,} | {alone:.2f} s | {among:.2f} s | {1000 * among / files:.2f} ms |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--damage", action="store_true", help="the table of damage survived")
    parser.add_argument("--size", type=int, help="in MB (default: 210, or 3 with --damage)")
    parser.add_argument("--many-files", action="store_true", help="the time of verify --all")
    args = parser.parse_args()
    if args.many_files:
        for line in many_files_table():
            print(line, flush=True)
        return
    if lacking := [name for name in ("zfec", "zunfec", "par2") if not shutil.which(name)]:
        raise SystemExit(f"not installed: {', '.join(lacking)}")
    # pip does so for the peers.
    compileall.compile_dir(ROOT / "dcc_core", quiet=1)
    versions = f"Python {platform.python_version()}, NumPy {version('numpy')}"
    print(f"{versions}, {platform.machine()}, {os.cpu_count()} cores\n")
    with TemporaryDirectory() as scratch:
        file = Path(scratch, "file")
        file.touch()
        overwrite(file, 0, (args.size or (3 if args.damage else 210)) * MB)
        # dcc reads a file twice if it was written a moment ago.
        os.utime(file, (0, 0))
        for line in (damage_table if args.damage else speed_table)(file):
            print(line, flush=True)


if __name__ == "__main__":
    main()
