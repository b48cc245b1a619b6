"""Get a file back from its shards, or only check that it can be done."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from io import BytesIO
from typing import IO

from dcc_core.errors import InvalidInput
from dcc_core.limits import PLACE_TIMEOUT
from dcc_core.storage.discovery.recovery import (
    Output,
    Recovery,
    nothing_found,
    recover,
    recover_each,
    recover_with_twins,
)
from dcc_core.storage.discovery.sources import FileSource, MemorySource, Survey, source_at
from dcc_core.storage.format.names import printable
from dcc_core.storage.places.drafts import Draft, NewFolders, check_target, drafting
from dcc_core.storage.places.location import Access, Location
from dcc_core.storage.places.session import PathLike, Paths, Session
from dcc_core.storage.report import Progress, Report, Unrecoverable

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
    """Recover the file from `shards` (files, folders or URLs) and write it to `output`.

    Past capacity this raises Unrecoverable and writes nothing, not even to a stream. Among several
    files, `select` chooses by id, name or the start of the SHA-256.
    """
    with Session(timeout) as session:
        sources = Survey(session.locate_all(shards), recursive).sources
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


def join_bytes(shards: Iterable[bytes], *, select: str | None = None) -> tuple[bytes, Report]:
    """The file in `shards`, and a report in which each is called by its place in the list."""
    sources = [MemorySource(str(place), shard) for place, shard in enumerate(shards)]
    output = BytesIO()
    report = recover(sources, rewinding(output), select).report
    return output.getvalue(), report


def verify(
    shards: Paths,
    *,
    select: str | None = None,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> Report:
    """Check every byte of every shard. Past capacity the report says so; nothing is raised.

    Of several names for one content, the first that is not healthy is reported.
    """
    with Session(timeout) as session:
        sources = Survey(session.locate_all(shards), recursive).sources
        try:
            found = [each.report for each in recover_with_twins(sources, None, select, progress)]
        except Unrecoverable as failure:
            return failure.report
    return min(found, key=lambda report: report.healthy)


def verify_all(
    places: Paths,
    *,
    progress: Progress | None = None,
    recursive: bool = False,
    timeout: float = PLACE_TIMEOUT,
) -> list[Report]:
    """`verify` for every file that has a shard in `places`."""
    with Session(timeout) as session:
        sources = Survey(session.locate_all(places), recursive).sources
        outcomes = recover_each(sources, progress)
    reports = [each.report if isinstance(each, Recovery) else each for each in outcomes]
    return [*map(without_strays, reports)] or [nothing_found(sources)]


def without_strays(report: Report) -> Report:
    """For a list of many files, in which each would name the shards of all the others."""
    shards = [s for s in report.shards if s.node is not None or s.status == "unreachable"]
    return replace(report, shards=tuple(shards))


def rewinding(file: IO[bytes]) -> Output:
    def start() -> Callable[[bytes], object]:
        file.seek(0)
        file.truncate()
        return file.write

    return start


@contextmanager
def _held_back(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """A temporary file, which goes to `stream` if the block succeeds."""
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
    """That of the file to replace, or else as private as the shards."""
    old = source_at(target)
    if old.intact and any(target.identity == each.location.identity for each in sources):
        raise InvalidInput(f"{printable(str(target))} is one of the shards; choose another output")
    check_target(target, overwrite)
    if old.entry.kind == "file":
        return old.entry.access
    return Access(min((each.entry.access.mode for each in sources if each.header), default=0o666))
