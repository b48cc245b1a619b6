"""Packs shards into a zip archive for the page, and unpacks the archives that visitors bring."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from shutil import copyfileobj
from time import localtime
from zipfile import ZipFile, ZipInfo

from dcc_core.errors import InvalidInput
from dcc_core.storage.discovery.sources import FileSource, source_at
from dcc_core.storage.places.local import LocalFile
from dcc_core.storage.report import Progress

MAX_FILES = 2000

_BLOCK_BYTES = 1 << 20
_STEP_BYTES = 1 << 14
# Each decompressor has an error class of its own (zlib.error, LZMAError, ZstdError), and
# zipfile adds half a dozen for headers, encryption and unknown methods.
_BROKEN = Exception


def write_archive(files: Sequence[tuple[Path, str]], target: Path, progress: Progress) -> None:
    """Write an uncompressed zip archive of the given (path, name in the archive) pairs."""
    with ZipFile(target, "w") as archive:
        for done, (path, name) in enumerate(files, 1):
            info = ZipInfo(name, localtime()[:6])
            info.external_attr = 0o100644 << 16
            with path.open("rb") as file, archive.open(info, "w") as entry:
                copyfileobj(file, entry, _BLOCK_BYTES)
            progress(done, len(files))


def unpack_archives(
    files: Iterable[tuple[Path, str]], scratch: Path, limit: int, progress: Progress
) -> list[FileSource]:
    """Return a source for each file, with each zip archive replaced by its entries.

    Names are only labels: entries are unpacked into numbered files in `scratch`.

    Raises:
        InvalidInput: There are more than `limit` bytes, or too many files, once unzipped. Its
            `position` is the index of the file that passed the limit, which the page then drops.
    """
    sources: list[FileSource] = []
    entries: list[tuple[ZipFile, ZipInfo]] = []
    size = 0
    with ExitStack() as stack:
        for position, (path, name) in enumerate(files):
            source = _labelled(path, name)
            if archive := _open_archive(path, source, stack):
                found = [info for info in archive.infolist() if not info.is_dir()]
                entries += [(archive, info) for info in found]
                size += sum(info.file_size for info in found)
            else:
                sources.append(source)
                size += source.size
            if size > limit or len(sources) + len(entries) > MAX_FILES:
                raise InvalidInput(
                    f"This page takes up to {MAX_FILES:,} files and {limit // 10**6} MB of shards, "
                    "unzipped. The dcc command has no such limit.",
                    position,
                    parameter="inputs",
                )
        for number, (archive, info) in enumerate(entries):
            sources.append(_extract(archive, info, scratch / str(number)))
            progress(number + 1, len(entries))
    return sources


def _open_archive(path: Path, source: FileSource, stack: ExitStack) -> ZipFile | None:
    """Open the file if it is a zip archive. If it is a broken one, note that in `source`."""
    # A shard of an archive may end like an archive, so only the start of the file is trusted.
    if source.head.startswith(b"PK\3\4"):
        try:
            return stack.enter_context(ZipFile(path))
        except _BROKEN:
            source.problem = "a zip archive that cannot be opened"
    return None


def _labelled(path: Path, label: str) -> FileSource:
    """Return the file as a source under the name that the visitor knows."""
    source = source_at(LocalFile(path))
    # The date is that of our own copy, and must not decide which version is the later one.
    source.modified = None
    source.label = label
    source.folder, _, source.name = label.rpartition("/")
    return source


def _extract(archive: ZipFile, info: ZipInfo, target: Path) -> FileSource:
    """Unpack as much of one entry as can be read, and return it as a source."""
    # Without a checksum, zipfile hands over a damaged entry too, which the code may correct.
    del info.CRC
    whole = False
    with target.open("wb") as file, suppress(_BROKEN), archive.open(info) as entry:
        # In small steps, since an error loses what the same step had unpacked.
        while data := entry.read(_STEP_BYTES):
            file.write(data)
        whole = True
    source = _labelled(target, info.filename)
    if not whole:
        source.problem = "cannot be unzipped"
    return source
