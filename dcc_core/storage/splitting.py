"""Split a file into shards."""

import os
import stat
import sys
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import IO

from dcc_core.errors import InvalidInput, require_integer
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.arguments import as_bytes, locate_places, require_stream, require_text
from dcc_core.storage.discovery.candidates import Candidate, find_candidates
from dcc_core.storage.format.blocks import stored_frames, stripes_per_batch
from dcc_core.storage.format.header import MAX_NODES, VERSION, Header, Layout
from dcc_core.storage.format.names import lock_name, printable, stored_name
from dcc_core.storage.format.stripe_code import StripeCode
from dcc_core.storage.places.drafts import Draft, NewFolders, drafting, each_draft
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.places.location import Access, Location
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.places.url import parse_url, refuse_lookalike
from dcc_core.storage.report import Progress, Report, ShardReport
from dcc_core.storage.spread import with_spread
from dcc_core.storage.tasks import Background, side_by_side
from dcc_core.storage.writing.locks import Locks
from dcc_core.storage.writing.replacement import Replacement

# The coarsest file systems record times in steps of two seconds.
_RECENT_NANOSECONDS = 2 * 10**9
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
    """Write a file as k + m shards, of which any k give it back.

    The shards are called NAME.00.dcc, NAME.01.dcc and so on. Either all of them appear or none.

    Args:
        file: The path of a local file, or a binary stream to read to its end.
        folder: A place, or several that get a shard in turn. A place is a folder, or a URL such
            as `s3://BUCKET/PATH` or `sftp://USER@HOST/PATH`. Missing folders are made.
        k: The number of data shards. Each has about a k-th of the file's size.
        m: The number of parity shards, and so of shards that may be lost. k + m is at most 255.
        name: The name to store instead of the file's own. A stream needs one.
        overwrite: Whether to replace the shards of this name in these places. They are deleted
            only after the new ones have been read back under their final names.
        progress: A function to call now and then with the bytes done and the file's size.
        timeout: The seconds that a server may take over one request.

    Returns:
        A report with the paths `written` and the number of `spare_places` that may be lost.

    Raises:
        InvalidInput: An argument is not valid, two places are the same, shards of this name exist
            and `overwrite` is not set, or the file changed while it was read.
        NameInUse: Another command is writing shards of this name in one of the places.
        OSError: The file cannot be read, or a place cannot be written.

    Examples:
        >>> from io import BytesIO
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as top:
        ...     places = [f"{top}/a", f"{top}/b", f"{top}/c"]
        ...     report = split(BytesIO(b"some notes"), places, k=4, m=2, name="notes.txt")
        >>> report.file.size, len(report.written), report.spare_places
        (10, 6, 1)
    """
    code = _checked_code(k, m)
    with ExitStack() as stack:
        places = locate_places(stack.enter_context(Session(timeout)), folder, "folder")
        _require_distinct(places, lambda place: place.identity)
        path = None
        if isinstance(file, str | os.PathLike):
            path = Path(file)
            name = path.name if name is None else name
            file = stack.enter_context(_open(file))
        require_stream(file, "read", "file")
        if name is None:
            raise InvalidInput("a stream has no name of its own", parameter="name")
        stored = stored_name(require_text(name, "name"), VERSION)
        original = _Original(file, name)

        folders = stack.enter_context(NewFolders())
        side_by_side(lambda place: folders.make(place, Access()), places, lambda at: at.server)
        locks = stack.enter_context(Locks(lock_name(stored), "split"))
        locks.take_all(places)
        _require_distinct(places, locks.place_of)
        replacement = Replacement(places, stored, code.n, overwrite, locks)
        if path:
            replacement.require_spared(LocalFile(path).resolved())

        drafts = [Draft(each, original.access) for each in replacement.files]
        with drafting(drafts):
            each_draft(lambda draft: draft.open(original.size // code.k), drafts)

            def write(parts: list[bytes]) -> None:
                part = dict(zip(drafts, parts, strict=True))
                each_draft(lambda draft: draft.write(part[draft]), drafts)

            header = _encode(code, file, original.size, stored, write, progress)
            original.require_unchanged(header.layout)
            each_draft(Draft.seal, drafts)
            leftovers = replacement.carry_out(drafts, header)

    written = tuple(map(str, replacement.targets))
    earlier = find_candidates(replacement.earlier) if overwrite else []
    report = Report(
        Candidate(header, code.n).file,
        tuple(ShardReport(path, node, "ok") for node, path in enumerate(written)),
        written=written,
        replaced=tuple(each.version for each in earlier),
        leftovers=leftovers,
    )
    homes = [(node, places[node % len(places)]) for node in range(code.n)]
    return with_spread(report, homes, places)


def split_bytes(data: bytes, k: int = 7, m: int = 4, *, name: str = "file") -> list[bytes]:
    """Return the k + m shards of `data`, exactly as `split` would write them.

    Args:
        data: The content of the file, as `bytes` or another object that holds bytes.
        k: The number of data shards.
        m: The number of parity shards. k + m is at most 255.
        name: The name to store in the shards.

    Raises:
        InvalidInput: `data` is not bytes, or k or m is out of range.

    Examples:
        >>> len(split_bytes(b"some notes", k=4, m=2))
        6
    """
    stream = BytesIO(as_bytes(data, "data"))
    stored = stored_name(require_text(name, "name"), VERSION)
    parts: list[list[bytes]] = []
    _encode(_checked_code(k, m), stream, 0, stored, parts.append, None)
    return [b"".join(shard) for shard in zip(*parts, strict=True)]


class _Original:
    """The size, mode and dates that the file had when the split began."""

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
        """Raise `InvalidInput` if the file no longer has the content that was split."""
        if not (before := self._status):
            return
        after = os.fstat(self._stream.fileno())
        same = (before.st_size, before.st_mtime_ns) == (after.st_size, after.st_mtime_ns)
        # The dates do not show a write that had begun already, or that falls in the same step of
        # the clock, so a recent file is read again. Files in a browser are recent but never change.
        age = abs(self._began - before.st_mtime_ns)
        recent = age < _RECENT_NANOSECONDS and sys.platform != "emscripten"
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


def _require_distinct(places: Sequence[Location], key: Callable[[Location], Hashable]) -> None:
    if not places:
        raise InvalidInput("no place was given")
    seen: dict[Hashable, Location] = {}
    for place in places:
        if (first := seen.setdefault(key(place), place)) is not place:
            also = f", also as {first}" if str(first) != str(place) else ""
            raise InvalidInput(printable(f"{place} is given twice{also}, and is only one place"))


def _encode(
    code: StripeCode,
    stream: IO[bytes],
    expected_size: int,
    name: bytes,
    write: Callable[[list[bytes]], object],
    progress: Progress | None,
) -> Header:
    """Encode the stream, calling `write` with the next part of every shard until all are whole."""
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
    """Yield the stream in pieces of `size` bytes, even if a pipe gives less at a time."""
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
