"""Places on any file system that fsspec knows, other than S3 and SFTP.

Only fsspec's calls for single files are used, since the others read [ and * in a name as a pattern.
"""

from datetime import datetime
from typing import Any
from urllib.parse import quote

import fsspec

from dcc_core.errors import InvalidInput
from dcc_core.storage.places.location import Access, Entry, Writer
from dcc_core.storage.places.server import Client
from dcc_core.storage.places.url import Url

# Object stores limit the number of blocks in a file. One block of each file is held in memory.
_SMALLEST_BLOCK = 5 << 20
_PLANNED_BLOCKS = 9_500
_DATE_KEYS = ("mtime", "LastModified", "last_modified", "created")


class FsspecClient(Client):
    """One instance of an fsspec file system."""

    # Not every back end hides a file until it is committed, or can be used by several threads.
    holds_objects = False

    def __init__(self, url: Url) -> None:
        self._url = url
        try:
            self._class = fsspec.get_filesystem_class(url.scheme)
        except ValueError:
            raise InvalidInput(f"fsspec knows no file system called {url.scheme}://") from None
        self._written: list[Any] = []
        settings = fsspec.config.conf.get(url.scheme, {})
        self.secrets = [url.user] if url.password is not None else []
        self.secrets += [str(settings.get(key, "")) for key in ("key", "secret", "token")]

    def connect(self) -> None:
        url = self._url
        login = f"{quote(url.user, safe='')}@" if url.user else ""
        options = self._class._get_kwargs_from_urls(f"{url.scheme}://{login}{url.address}/")
        options |= {"skip_instance_cache": True, "use_listings_cache": False}
        self._fs = self._class(**options | ({"password": url.password} if url.password else {}))

    def is_refusal(self, error: Exception) -> bool:
        return isinstance(error, FileNotFoundError | PermissionError | FileExistsError)

    def entry(self, path: str) -> Entry:
        return _entry(self._fs.info(self._native(path)))

    def children(self, path: str) -> dict[str, Entry]:
        folder = self._native(path)
        found = {each["name"].rstrip("/"): each for each in self._fs.ls(folder, detail=True)}
        # A web console makes a folder by storing an empty object under its name.
        found.pop(folder.rstrip("/"), None)
        return {name.rpartition("/")[2]: _entry(info) for name, info in found.items()}

    def resolved(self, path: str) -> str:
        return path

    def read(self, path: str, offset: int, length: int) -> bytes:
        return bytes(self._fs.cat_file(self._native(path), start=offset, end=offset + length))

    def read_fresh(self, path: str, limit: int) -> bytes:
        return bytes(self._fs.cat_file(self._native(path)))[:limit]

    def create(self, path: str, access: Access, size: int) -> "FsspecWriter":
        self._make_parent(path)
        block = max(_SMALLEST_BLOCK, size // _PLANNED_BLOCKS)
        self._written.append(file := self._fs.open(self._native(path), "wb", block))
        return FsspecWriter(file)

    def put(self, path: str, data: bytes, new: bool) -> None:
        self._make_parent(path)
        self._fs.pipe_file(self._native(path), data, mode="create" if new else "overwrite")

    def move(self, path: str, target: str, overwrite: bool) -> None:
        try:
            self._fs.cp_file(self._native(path), self._native(target))
        except NotImplementedError:
            self._fs.mv(self._native(path), self._native(target))
        else:
            self.remove(path)

    def remove(self, path: str) -> None:
        self._fs.rm_file(self._native(path))

    def make_folder(self, path: str, access: Access) -> None:
        """Do nothing, since writing a file makes its folder."""

    def remove_folder(self, path: str) -> None:
        """Do nothing, since `make_folder` made none."""

    def close(self) -> None:
        # An unfinished file would send what it holds when collected, to a server that may hang.
        for file in self._written:
            if isinstance(file, fsspec.spec.AbstractBufferedFile):
                file.closed = True

    def _make_parent(self, path: str) -> None:
        self._fs.makedirs(self._native(path.rpartition("/")[0]), exist_ok=True)

    def _native(self, path: str) -> str:
        return str(self._class._strip_protocol(f"{self._url.scheme}://{self._url.address}{path}"))


class FsspecWriter(Writer):
    """A new file on a file system of fsspec."""

    def __init__(self, file: Any) -> None:
        self._file = file

    def write(self, data: bytes) -> None:
        self._file.write(data)

    def seal(self) -> None:
        self._file.close()

    def commit(self) -> None:
        """Do nothing, since the file has had its name from the start."""

    def abandon(self) -> None:
        self._file.close()


def _entry(info: dict[str, Any]) -> Entry:
    if info["type"] != "file":
        return Entry("folder" if info["type"] == "directory" else "other")
    date = next((info[key] for key in _DATE_KEYS if key in info), None)
    if isinstance(date, datetime):
        date = date.timestamp()
    return Entry(
        "file", info["size"] or 0, modified=date if isinstance(date, int | float) else None
    )
