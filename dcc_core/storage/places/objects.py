"""S3, and any other file system that fsspec knows.

Only calls for single files are used, since the others read [ and * in a name as a pattern.
"""

from typing import Any
from urllib.parse import quote

import fsspec

from dcc_core.storage.places.location import Access, Entry
from dcc_core.storage.places.url import Url

# S3 takes at most 10,000 parts, of at least 5 MiB. One part of each shard is held in memory.
_PART_BYTES = 5 << 20
_MOST_PARTS = 9_500


class ObjectClient:
    def __init__(self, url: Url, timeout: float) -> None:
        self._url = url
        self._class = fsspec.get_filesystem_class(url.scheme)
        # Not every other back end hides a file until it is committed, or bears threads.
        self.holds_objects = url.scheme in ("s3", "s3a")
        self._written: list[Any] = []
        settings = fsspec.config.conf.get("s3" if self.holds_objects else url.scheme, {})
        self.secrets = [url.user] if url.password is not None else []
        self.secrets += [str(settings.get(key, "")) for key in ("key", "secret", "token")]
        self._options: dict[str, Any] = {"skip_instance_cache": True, "use_listings_cache": False}
        if self.holds_objects:
            # Later than the caller's own time-out, which gives the reason.
            waits = {"connect_timeout": timeout + 1, "read_timeout": timeout + 1}
            config = waits | {"retries": {"max_attempts": 2}} | settings.get("config_kwargs", {})
            self._options["config_kwargs"] = config
            if url.password is not None:
                self._options |= {"key": url.user, "secret": url.password}
            elif url.user:
                self._options["profile"] = url.user

    def connect(self) -> None:
        url, options = self._url, self._options
        if not self.holds_objects:
            login = f"{quote(url.user, safe='')}@" if url.user else ""
            options = self._class._get_kwargs_from_urls(f"{url.scheme}://{login}{url.address}/")
            options |= self._options | ({"password": url.password} if url.password else {})
        self._fs = self._class(**options)
        if self.holds_objects:
            self._fs.retries = 2
            # A listing shows a refused login or a missing bucket by name; a HEAD does not.
            self._fs.call_s3("list_objects_v2", Bucket=url.host, Prefix=url.path[1:], MaxKeys=1)

    def is_refusal(self, error: Exception) -> bool:
        return isinstance(error, FileNotFoundError | PermissionError | FileExistsError)

    def entry(self, path: str) -> Entry:
        return _entry(self._fs.info(self._native(path)))

    def children(self, path: str) -> dict[str, Entry]:
        folder = self._native(path)
        found = {each["name"].rstrip("/"): each for each in self._fs.ls(folder, detail=True)}
        # A console makes a folder by storing an empty object under its name.
        found.pop(folder.rstrip("/"), None)
        return {name.rpartition("/")[2]: _entry(info) for name, info in found.items()}

    def resolved(self, path: str) -> str:
        return path

    def read(self, path: str, offset: int, length: int) -> bytes:
        return bytes(self._fs.cat_file(self._native(path), start=offset, end=offset + length))

    def read_fresh(self, path: str, limit: int) -> bytes:
        return bytes(self._fs.cat_file(self._native(path)))[:limit]

    def put(self, path: str, data: bytes, new: bool) -> None:
        if new and self._fs.exists(self._native(path)):
            raise FileExistsError(17, "File exists")
        if not self.holds_objects:
            self._fs.makedirs(self._native(path.rpartition("/")[0]), exist_ok=True)
        self._fs.pipe_file(self._native(path), data, mode="create" if new else "overwrite")

    def create(self, path: str, access: Access, size: int) -> "ObjectWriter":
        if not self.holds_objects:
            self._fs.makedirs(self._native(path.rpartition("/")[0]), exist_ok=True)
        part = max(_PART_BYTES, size // _MOST_PARTS)
        file = self._fs.open(self._native(path), "wb", part, autocommit=not self.holds_objects)
        self._written.append(file)
        return ObjectWriter(file, self.holds_objects)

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
        """Writing a file makes its folder."""

    def remove_folder(self, path: str) -> None:
        """None was made."""

    def close(self) -> None:
        # An unfinished file would send what it holds when collected, to a server that may hang.
        for file in self._written:
            if isinstance(file, fsspec.spec.AbstractBufferedFile):
                file.closed = True

    def _native(self, path: str) -> str:
        return str(self._class._strip_protocol(f"{self._url.scheme}://{self._url.address}{path}"))


class ObjectWriter:
    def __init__(self, file: Any, uncommitted: bool) -> None:
        self._file = file
        self._uncommitted = uncommitted

    def write(self, data: bytes) -> None:
        self._file.write(data)

    def seal(self) -> None:
        self._file.close()

    def commit(self) -> None:
        self._file.commit()

    def abandon(self) -> None:
        if self._uncommitted:
            self._file.discard()
        else:
            self._file.close()


def _entry(info: dict[str, Any]) -> Entry:
    if info["type"] == "file":
        date = info.get("LastModified")
        return Entry("file", info["size"] or 0, modified=date.timestamp() if date else None)
    return Entry("folder" if info["type"] == "directory" else "other")
