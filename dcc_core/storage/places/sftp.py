"""SFTP, straight through paramiko.

fsspec's own class cannot be given known host keys, takes any error for "no such file", and writes
its drafts to /tmp. Its settings for "sftp" still apply, as arguments of `SSHClient.connect`.
"""

import logging
import socket
import stat
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import fsspec.config
import paramiko

from dcc_core.storage.places.location import Access, Entry
from dcc_core.storage.places.url import Url

_OPEN_FILES = 64
_USER_HOSTS = "~/.ssh/known_hosts"
_SYSTEM_HOSTS = "/etc/ssh/ssh_known_hosts"

# Without a handler, paramiko prints a traceback for each connection that breaks.
logging.getLogger("paramiko").addHandler(logging.NullHandler())


class SftpClient:
    holds_objects = False

    def __init__(self, url: Url, timeout: float) -> None:
        self._url = url
        self._timeout = timeout
        self._settings: dict[str, Any] = dict(fsspec.config.conf.get("sftp", {}))
        self.secrets = [str(self._settings.get(key, "")) for key in ("password", "passphrase")]
        self._ssh = paramiko.SSHClient()
        self._files: dict[str, Any] = {}

    def connect(self) -> None:
        url, file = self._url, Path("~/.ssh/config").expanduser()
        config = paramiko.SSHConfig.from_path(file) if file.exists() else paramiko.SSHConfig()
        host = config.lookup(url.host)
        if host.get("proxycommand") or host.get("proxyjump", "none") != "none":
            raise OSError("~/.ssh/config asks for a proxy, which is not supported")
        self._trust_hosts(host)
        keys = [key for key in host.get("identityfile", []) if Path(key).exists()]
        configured = {"port": host.get("port", 22), "username": host.get("user")}
        given = {"port": url.port, "username": url.user, "password": url.password}
        options: dict[str, Any] = configured | {"key_filename": keys or None} | self._settings
        options |= {name: value for name, value in given.items() if value}
        options["port"] = int(options["port"])
        # Later than the caller's own time-out, which gives the reason.
        waits = dict.fromkeys(("timeout", "banner_timeout", "auth_timeout"), self._timeout + 1)
        try:
            self._ssh.connect(host["hostname"], **waits | options)
        except paramiko.BadHostKeyException:
            raise OSError("the server's host key is not the one in known_hosts") from None
        except paramiko.ssh_exception.NoValidConnectionsError as error:
            raise next(iter(error.errors.values())) from None
        except paramiko.SSHException:
            # paramiko reports only its last try, which may be a key read as the wrong type.
            transport = self._ssh.get_transport()
            if transport and transport.is_active() and not transport.is_authenticated():
                raise OSError("the login was refused") from None
            raise
        # Each small request would otherwise wait some 40 ms for the one before to be acknowledged.
        with suppress(OSError, AttributeError):
            self._ssh.get_transport().sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._sftp = self._ssh.open_sftp()

    def _trust_hosts(self, host: dict[str, str]) -> None:
        files = host.get("userknownhostsfile", _USER_HOSTS).split()
        files += host.get("globalknownhostsfile", _SYSTEM_HOSTS).split()
        lines = []
        for file in files:
            with suppress(FileNotFoundError):
                lines += Path(file).expanduser().read_text("utf-8", "replace").splitlines()
        rows = [line.split() for line in lines if not line.lstrip().startswith("#")]
        revoked = {key for row in rows if row[:1] == ["@revoked"] for key in row[3:4]}
        # Line by line, because paramiko gives up on a file with a marker such as @cert-authority.
        for row in rows:
            if len(row) >= 3 and not row[0].startswith("@") and row[2] not in revoked:
                with suppress(paramiko.hostkeys.InvalidHostKey, paramiko.SSHException, ValueError):
                    entry = paramiko.hostkeys.HostKeyEntry.from_line(" ".join(row))
                    for name in entry.hostnames if entry else ():
                        self._ssh.get_host_keys().add(name, entry.key.get_name(), entry.key)
        lenient = host.get("stricthostkeychecking", "").lower() in ("no", "off")
        self._ssh.set_missing_host_key_policy(paramiko.AutoAddPolicy() if lenient else _Refuse())

    def is_refusal(self, error: Exception) -> bool:
        return isinstance(error, OSError) and not self._sftp.get_channel().closed

    def entry(self, path: str) -> Entry:
        return self._entry(path, self._sftp.lstat(_native(path)))

    def children(self, path: str) -> dict[str, Entry]:
        listed = self._sftp.listdir_attr(_native(path))
        return {each.filename: self._entry(f"{path}/{each.filename}", each) for each in listed}

    def _entry(self, path: str, status: Any) -> Entry:
        if link := stat.S_ISLNK(status.st_mode):
            try:
                status = self._sftp.stat(_native(path))
            except (FileNotFoundError, PermissionError) as error:
                return Entry("other", link=True, problem=error)
        return Entry.of(status, link, self._url.address)

    def resolved(self, path: str) -> str:
        return str(self._sftp.normalize(_native(path)))

    def read(self, path: str, offset: int, length: int) -> bytes:
        if path not in self._files:
            if len(self._files) >= _OPEN_FILES:
                self._forget(next(iter(self._files)))
            self._files[path] = file = self._sftp.open(_native(path), "rb")
            # That thread prints a traceback if the server dies, which the reader hears of anyway.
            file._prefetch_thread = partial(_quietly, file._prefetch_thread)
        try:
            # Unlike read, readv asks for every packet before it waits for the first.
            return b"".join(self._files[path].readv([(offset, length)]))
        except EOFError:
            self._forget(path)
            return b""

    def read_fresh(self, path: str, limit: int) -> bytes:
        with self._sftp.open(_native(path), "rb") as file:
            return bytes(file.read(limit))

    def put(self, path: str, data: bytes, new: bool) -> None:
        try:
            file = self._sftp.open(_native(path), "wbx" if new else "r+b")
        except OSError as error:
            if new and error.errno is None:
                raise FileExistsError(17, "File exists") from None
            raise
        with file:
            file.write(data)
            file.flush()
            file.truncate(len(data))

    def create(self, path: str, access: Access, size: int) -> "SftpWriter":
        return SftpWriter(self._sftp.open(_native(path), "wbx", bufsize=0), access)

    def move(self, path: str, target: str, overwrite: bool) -> None:
        self._forget(path)
        self._forget(target)
        rename = self._sftp.posix_rename if overwrite else self._sftp.rename
        rename(_native(path), _native(target))

    def remove(self, path: str) -> None:
        self._forget(path)
        self._sftp.remove(_native(path))

    def make_folder(self, path: str, access: Access) -> None:
        self._sftp.mkdir(_native(path))
        if access.owner:
            with suppress(OSError):
                self._sftp.chown(_native(path), *access.owner)

    def remove_folder(self, path: str) -> None:
        self._sftp.rmdir(_native(path))

    def close(self) -> None:
        self._ssh.close()

    def _forget(self, path: str) -> None:
        if file := self._files.pop(path, None):
            file.close()


class SftpWriter:
    def __init__(self, file: Any, access: Access) -> None:
        self._file = file
        self._size = 0
        # Not every server has modes and owners, and only root may give a file away.
        with suppress(OSError):
            file.chmod(access.mode if access.exact else file.stat().st_mode & access.ceiling)
            if access.owner:
                file.chown(*access.owner)

    def write(self, data: bytes) -> None:
        # The last byte waits for all the answers, which paramiko would otherwise drop unread.
        self._file.set_pipelined(True)
        self._file.write(data[:-1])
        self._file.set_pipelined(False)
        self._file.write(data[-1:])
        self._size += len(data)

    def seal(self) -> None:
        file = self._file
        try:
            file.sftp._request(paramiko.sftp.CMD_EXTENDED, "fsync@openssh.com", file.handle)
        except OSError as error:
            if "unsupported" not in str(error).lower().replace("not ", "un"):
                raise
        # paramiko hides a close that fails.
        if (size := file.stat().st_size) != self._size:
            raise OSError(f"the server kept {size:,} of {self._size:,} bytes")
        file.close()

    def commit(self) -> None:
        """It has had its name from the start."""

    def abandon(self) -> None:
        self._file.close()


class _Refuse:
    def missing_host_key(self, *_: object) -> None:
        raise OSError("the server's host key is not in known_hosts; check it and add it with ssh")


def _quietly(work: Callable[..., None], *arguments: object) -> None:
    with suppress(OSError, EOFError, paramiko.SSHException):
        work(*arguments)


def _native(path: str) -> str:
    """As with curl, a path that starts with /~ is in the home folder."""
    return f".{path[2:]}" if f"{path}/".startswith("/~/") else path or "/"
