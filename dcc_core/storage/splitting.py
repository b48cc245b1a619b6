"""Split a file into shards."""

import os
import stat
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import IO

from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.discovery.candidates import Candidate
from dcc_core.storage.discovery.sources import FileSource, ShardSource, each_source
from dcc_core.storage.format.blocks import stored_frames, stripes_per_batch
from dcc_core.storage.format.header import MAX_NODES, VERSION, Header, Layout
from dcc_core.storage.format.names import (
    parse_shard_name,
    printable,
    shard_name,
    stems,
    stored_name,
)
from dcc_core.storage.format.stripe_code import StripeCode
from dcc_core.storage.places.drafts import (
    Draft,
    NewFolders,
    check_target,
    drafting,
    each_draft,
    publish_all,
)
from dcc_core.storage.places.location import Access, Location
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.places.url import parse_url, refuse_lookalike
from dcc_core.storage.report import Progress, Report, ShardReport
from dcc_core.storage.spread import spare_places
from dcc_core.storage.tasks import Background, side_by_side

# In nanoseconds: the tick of the coarsest file system.
_RECENT = 2 * 10**9
_HASHED_BYTES = 1 << 20


def split(
    file: PathLike | IO[bytes],
    folder: Paths,
    k: int = 7,
    m: int = 4,
    *,
    name: str | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Write k + m shards of `file` as NAME.00.dcc, NAME.01.dcc and so on.

    Any k of them give the file back. `folder` is a place, or several that get a shard in turn.
    `name` replaces the file's own name, and is needed for a stream.
    """
    code = _checked_code(k, m)
    with ExitStack() as stack:
        places = _distinct(stack.enter_context(Session(timeout)).locate_all(folder))
        if isinstance(file, str | os.PathLike):
            name = Path(file).name if name is None else name
            file = stack.enter_context(_open(file))
        elif name is None:
            raise InvalidInput("a stream has no name of its own", parameter="name")
        original = _Original(file, name)
        folders = stack.enter_context(NewFolders())
        side_by_side(lambda place: folders.make(place, Access()), places, lambda at: at.server)
        stored = stored_name(name, VERSION)
        targets, old = _targets(places, stored, code.n, overwrite)
        drafts = [Draft(target, original.access) for target in targets]
        with drafting(drafts):
            each_draft(lambda draft: draft.open(original.size // code.k), drafts)

            def write(parts: list[bytes]) -> None:
                part = dict(zip(drafts, parts, strict=True))
                each_draft(lambda draft: draft.write(part[draft]), drafts)

            header = _encode(code, file, original.size, stored, write, progress)
            original.require_unchanged(header.layout)
            each_draft(Draft.seal, drafts)
            publish_all(drafts, overwrite)
        new = {target.identity for target in targets}
        for location in old:
            if location.identity not in new:
                location.remove()
    written = tuple(map(str, targets))
    shards = tuple(ShardReport(path, node, "ok") for node, path in enumerate(written))
    spare = spare_places([(node, node % len(places)) for node in range(code.n)], code.k)
    return Report(Candidate(header, code.n).file, shards, written=written, spare_places=spare)


def split_bytes(data: bytes, k: int = 7, m: int = 4, *, name: str = "file") -> list[bytes]:
    """The k + m shards of `data`, as `split` would write them."""
    parts: list[list[bytes]] = []
    _encode(_checked_code(k, m), BytesIO(data), 0, stored_name(name, VERSION), parts.append, None)
    return [b"".join(shard) for shard in zip(*parts, strict=True)]


class _Original:
    """The file as it was when the split began."""

    def __init__(self, stream: IO[bytes], name: str) -> None:
        self._stream = stream
        self._name = name
        self._began = time.time_ns()
        self._status = None
        self.size, self.access = 0, Access()
        with suppress(OSError, AttributeError):
            if stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
                self._status, self._start = status, stream.tell()
                # The shards show the content of the file, so they are as private as it is.
                self.size, self.access = status.st_size, Access(status.st_mode)

    def require_unchanged(self, layout: Layout) -> None:
        if not (before := self._status):
            return
        after = os.fstat(self._stream.fileno())
        same = (before.st_size, before.st_mtime_ns) == (after.st_size, after.st_mtime_ns)
        # Times miss a write that had begun already, or that falls in the same tick of the clock.
        # The files in a browser are always new, and never change.
        recent = abs(self._began - before.st_mtime_ns) < _RECENT and sys.platform != "emscripten"
        if same and (recent or before.st_ctime_ns != after.st_ctime_ns):
            self._stream.seek(self._start)
            digest = sha256()
            for data in _batches(self._stream, _HASHED_BYTES):
                digest.update(data)
            same = digest.digest() == layout.digest
        if not same:
            raise InvalidInput(
                f"{printable(self._name)} changed while it was being read; no shard was written"
            )


def _checked_code(k: int, m: int) -> StripeCode:
    k = require_integer("k", k, 1, MAX_NODES)
    return StripeCode(k, require_integer("m", m, 0, MAX_NODES - k, f"k + m is at most {MAX_NODES}"))


def _open(file: PathLike) -> IO[bytes]:
    if url := parse_url(os.fspath(file)):
        raise InvalidInput(f"{printable(str(url))} is a URL; split reads a local file or a pipe")
    refuse_lookalike(os.fspath(file))
    if Path(file).is_dir():
        raise InvalidInput(f"{printable(str(Path(file)))} is a folder; put it in an archive first")
    return Path(file).open("rb")


def _distinct(places: list[Location]) -> list[Location]:
    if not places:
        raise InvalidInput("no place was given")
    for at, place in enumerate(places):
        if any(place.identity == other.identity for other in places[:at]):
            raise InvalidInput(f"{printable(str(place))} is given twice, and is only one place")
    return places


def _targets(
    places: Sequence[Location], name: bytes, n: int, overwrite: bool
) -> tuple[list[Location], list[Location]]:
    """Where the shards go, and what they supersede: files in the way, and any earlier split."""
    folded = {stem.casefold() for stem in stems(name)}

    def namesakes(place: Location) -> list[FileSource]:
        return [
            FileSource(place / child, entry)
            for child, entry in sorted((place.children() if place.entry() else {}).items())
            if (named := parse_shard_name(child)) and named[0].casefold() in folded
        ]

    found = [each for listed in side_by_side(namesakes, places, id) for each in listed]
    each_source(ShardSource.examine, found)
    text = name.decode()
    owners = {each: Candidate(each.header, 0).is_called(text) for each in found if each.header}
    # Names that differ only in case, or in letters that a file name cannot hold, must not collide.
    taken = {each.name.rsplit(".", 2)[0].casefold() for each, ours in owners.items() if not ours}
    stem = next((stem for stem in stems(name) if stem.casefold() not in taken), stems(name)[-1])
    targets = [places[node % len(places)] / shard_name(stem, node) for node in range(n)]
    labels = {*map(str, targets)}
    old = [each.location for each in found if owners.get(each) or each.label in labels]
    side_by_side(partial(check_target, overwrite=overwrite), targets + old, lambda at: at.lane)
    return targets, old


def _encode(
    code: StripeCode,
    stream: IO[bytes],
    expected_size: int,
    name: bytes,
    write: Callable[[list[bytes]], object],
    progress: Progress | None,
) -> Header:
    """Hand the next part of every shard to `write`, until they are whole."""
    layout, digest = Layout(code.k, code.m, 0, b""), sha256()
    headers = [Header(layout, name, node) for node in range(code.n)]
    write([header.opening for header in headers])

    def store(data: bytes, parts: list[bytes]) -> None:
        digest.update(data)
        write(parts)

    size = 0
    with Background() as background:
        for data in _batches(stream, stripes_per_batch(code.n) * layout.stripe_bytes):
            first = size // layout.stripe_bytes
            nodes = zip(headers, code.encode(data), strict=True)
            parts = [stored_frames(h, first, code.unpadded(node, len(data))) for h, node in nodes]
            background.run(partial(store, data, parts))
            size += len(data)
            if progress:
                progress(size, max(size, expected_size))
    header = Header(layout._replace(size=size, digest=digest.digest()), name)
    write([header.at(node).trailer for node in range(code.n)])
    return header


def _batches(stream: IO[bytes], size: int) -> Iterator[bytes]:
    """Only the last is short, though a pipe may give less than it is asked for."""
    while True:
        parts, lacking = [], size
        while lacking and (data := stream.read(lacking)) != b"":
            if not isinstance(data, bytes):
                raise InvalidInput("the stream must be a blocking one, opened in binary mode")
            parts.append(data)
            lacking -= len(data)
        if parts:
            yield b"".join(parts)
        if lacking:
            return
