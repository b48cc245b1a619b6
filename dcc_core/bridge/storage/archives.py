"""Shards in and out of zip archives."""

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
    """The files, with each archive replaced by its entries. Their names are labels, not paths."""
    sources: list[FileSource] = []
    entries: list[tuple[ZipFile, ZipInfo]] = []
    with ExitStack() as stack:
        for path, name in files:
            source = _labelled(path, name)
            # A shard of an archive may end like one, so go by how the file starts.
            if source.head.startswith(b"PK\3\4"):
                try:
                    archive = stack.enter_context(ZipFile(path))
                except _BROKEN:
                    source.problem = "a zip archive that cannot be opened"
                else:
                    entries += [(archive, info) for info in archive.infolist() if not info.is_dir()]
                    continue
            sources.append(source)
        size = sum(source.size for source in sources) + sum(info.file_size for _, info in entries)
        if size > limit or len(sources) + len(entries) > MAX_FILES:
            raise InvalidInput(
                f"This page takes up to {MAX_FILES:,} files and {limit // 10**6} MB of shards, "
                "unzipped. The dcc command has no such limit."
            )
        for number, (archive, info) in enumerate(entries):
            sources.append(_extract(archive, info, scratch / str(number)))
            progress(number + 1, len(entries))
    return sources


def _labelled(path: Path, label: str) -> FileSource:
    source = source_at(LocalFile(path))
    source.label = label
    source.folder, _, source.name = label.rpartition("/")
    return source


def _extract(archive: ZipFile, info: ZipInfo, target: Path) -> FileSource:
    # Without a checksum zipfile hands over a damaged entry too, and the code can mend it.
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
