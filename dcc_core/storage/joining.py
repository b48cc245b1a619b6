"""Get a file back from its shards."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from io import BytesIO
from typing import IO

from dcc_core.errors import InvalidInput
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.arguments import as_shards, locate_places, require_stream
from dcc_core.storage.discovery.recovery import Output, recover
from dcc_core.storage.discovery.sources import FileSource, MemorySource, Survey, source_at
from dcc_core.storage.format.names import printable
from dcc_core.storage.places.drafts import Draft, NewFolders, check_target, drafting
from dcc_core.storage.places.location import Access, Location
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.report import Progress, Report

_COPIED_BYTES = 1 << 20


def join(
    shards: Paths,
    output: PathLike | IO[bytes],
    *,
    select: str | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Recover a file from its shards and write it, byte for byte, or write nothing.

    Args:
        shards: Where to look: a folder, a URL or a shard's own path, or a list of them. One that
            is gone or cannot be reached counts as lost shards.
        output: The path or URL of the file to write, or a binary stream. A stream gets nothing
            until the SHA-256 of the whole file has been checked.
        select: Which of several files to recover: its name, its id or the start of its SHA-256.
        overwrite: Whether to replace `output` if it exists.
        progress: A function to call now and then with the bytes done and the file's size.
        recursive: Whether to search subfolders too.
        timeout: The seconds that a server may take over one request.

    Returns:
        A report that names the `missing` and the `faulty` nodes.

    Raises:
        Unrecoverable: Too many shards are lost or wrong. Its `report` says which.
        ChoiceNeeded: The shards hold several files or versions. Its `versions` describes them.
        InvalidInput: None of the places exists, or `output` does and `overwrite` is not set.
        OSError: The output cannot be written.

    Examples:
        >>> import shutil
        >>> from io import BytesIO
        >>> from tempfile import TemporaryDirectory
        >>> from dcc_core.storage import split
        >>> with TemporaryDirectory() as top:
        ...     places = [f"{top}/a", f"{top}/b", f"{top}/c"]
        ...     _ = split(BytesIO(b"some notes"), places, k=4, m=2, name="notes.txt")
        ...     shutil.rmtree(places[1])
        ...     report = join(places, output := BytesIO())
        >>> output.getvalue(), report.missing
        (b'some notes', (1, 4))
    """
    if not isinstance(output, str | os.PathLike):
        require_stream(output, "write", "output")
    with Session(timeout) as session:
        sources = Survey(locate_places(session, shards, "shards"), recursive).sources
        if not isinstance(output, str | os.PathLike):
            with _held_back(output) as spool:
                return recover(sources, rewinding(spool), select, progress).report
        target = session.locate(output)
        draft = Draft(target, _output_access(target, sources, overwrite), follow=True)

        def start() -> Callable[[bytes], None]:
            draft.discard()
            draft.open(sum(source.size for source in sources if source.header))
            return draft.write

        with NewFolders() as folders, drafting([draft]):
            folders.make(target.parent, Access())
            report = recover(sources, start, select, progress).report
            draft.seal()
            draft.publish(overwrite)
    return replace(report, written=(str(target),))


def join_bytes(
    shards: Iterable[bytes | None], *, select: str | None = None
) -> tuple[bytes, Report]:
    """Recover a file from shards in memory.

    Args:
        shards: The shards in any order. A lost one may be left out, or given as None.
        select: Which of several files to recover: its name, its id or the start of its SHA-256.

    Returns:
        The file's content, and a report in which a shard's `path` is its index in `shards`.

    Raises:
        Unrecoverable: Too many shards are lost or wrong.
        ChoiceNeeded: The shards hold several files or versions.
        InvalidInput: A shard is neither bytes nor None.

    Examples:
        >>> from dcc_core.storage import split_bytes
        >>> first, _, third = split_bytes(b"some notes", k=2, m=1)
        >>> data, report = join_bytes([first, None, third])
        >>> data, report.missing
        (b'some notes', (1,))
    """
    given = enumerate(as_shards(shards))
    sources = [MemorySource(str(index), shard) for index, shard in given if shard is not None]
    output = BytesIO()
    report = recover(sources, rewinding(output), select).report
    return output.getvalue(), report


def rewinding(file: IO[bytes]) -> Output:
    """Return an output for `recover` that empties `file` at the start of each pass."""

    def start() -> Callable[[bytes], object]:
        file.seek(0)
        file.truncate()
        return file.write

    return start


@contextmanager
def _held_back(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """Provide a temporary file, and copy it to `stream` if the block succeeds."""
    from tempfile import TemporaryFile

    with TemporaryFile() as spool:
        yield spool
        spool.seek(0)
        for data in iter(partial(spool.read, _COPIED_BYTES), b""):
            # A stream without a buffer may take only a part.
            while (taken := stream.write(data)) is not None and taken < len(data):
                data = data[taken:]
    stream.flush()


def _output_access(target: Location, sources: list[FileSource], overwrite: bool) -> Access:
    """Check the target. Return its present mode, or else one as private as that of the shards."""
    old = source_at(target)
    # A shard may have been found under another name, such as its URL on a server.
    looks = (old.size, old.head, old.tail)
    if old.intact and any((each.size, each.head, each.tail) == looks for each in sources):
        raise InvalidInput(f"{printable(str(target))} is one of the shards; choose another output")
    check_target(target, overwrite)
    if old.entry.kind == "file":
        return old.entry.access
    return Access(min((each.entry.access.mode for each in sources if each.header), default=0o666))
