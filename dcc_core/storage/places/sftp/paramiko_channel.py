"""A channel made by paramiko, for logins with a password and for machines without `ssh`.

paramiko understands only the basic settings in ~/.ssh/config and no wildcard in known_hosts.
"""

import logging
import socket
from contextlib import suppress
from pathlib import Path
from typing import Any

import paramiko

from dcc_core.storage.places.sftp.openssh import CHANGED_KEY, REFUSED_LOGIN, UNKNOWN_KEY
from dcc_core.storage.places.url import Url

_USER_HOSTS = "~/.ssh/known_hosts"
_SYSTEM_HOSTS = "/etc/ssh/ssh_known_hosts"

# Without a handler, paramiko prints a traceback for each connection that breaks.
logging.getLogger("paramiko").addHandler(logging.NullHandler())


class ParamikoChannel:
    """See `protocol.Channel`. `settings` are further arguments for `SSHClient.connect`."""

    def __init__(self, url: Url, timeout: float, settings: dict[str, Any]) -> None:
        self._url = url
        self._timeout = timeout
        self._settings = settings
        self._ssh = paramiko.SSHClient()

    def open(self) -> None:
        url, file = self._url, Path("~/.ssh/config").expanduser()
        config = paramiko.SSHConfig.from_path(file) if file.exists() else paramiko.SSHConfig()
        host = config.lookup(url.host)
        if host.get("proxycommand") or host.get("proxyjump", "none") != "none":
            raise OSError("a jump host or proxy needs OpenSSH's ssh and a login by key")
        self._trust_hosts(host)
        keys = [key for key in host.get("identityfile", []) if Path(key).exists()]
        configured = {"port": host.get("port", 22), "username": host.get("user")}
        given = {"port": url.port, "username": url.user, "password": url.password}
        options: dict[str, Any] = configured | {"key_filename": keys or None} | self._settings
        options |= {name: value for name, value in given.items() if value}
        options["port"] = int(options["port"])
        # These expire after our own deadline, whose message is clearer.
        waits = dict.fromkeys(("timeout", "banner_timeout", "auth_timeout"), self._timeout + 1)
        try:
            self._ssh.connect(host["hostname"], **waits | options)
        except paramiko.BadHostKeyException:
            raise OSError(CHANGED_KEY) from None
        except paramiko.ssh_exception.NoValidConnectionsError as error:
            raise next(iter(error.errors.values())) from None
        except paramiko.SSHException:
            # paramiko reports only its last try, which may be a key read as the wrong type.
            transport = self._ssh.get_transport()
            if transport and transport.is_active() and not transport.is_authenticated():
                raise OSError(REFUSED_LOGIN) from None
            raise
        # Each small request would otherwise wait some 40 ms for the one before to be acknowledged.
        with suppress(OSError, AttributeError):
            self._ssh.get_transport().sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._channel = self._ssh.get_transport().open_session()
        self._channel.invoke_subsystem("sftp")

    def send(self, data: bytes) -> None:
        try:
            self._channel.sendall(data)
        except OSError:
            raise ConnectionError("the connection was closed") from None

    def receive(self, limit: int) -> bytes:
        if not (data := self._channel.recv(limit)):
            raise ConnectionError("the connection was closed")
        return bytes(data)

    def close(self) -> None:
        self._ssh.close()

    def _trust_hosts(self, host: dict[str, str]) -> None:
        """Load the known host keys, and decide what to do about an unknown one."""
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


class _Refuse:
    def missing_host_key(self, *_: object) -> None:
        raise OSError(UNKNOWN_KEY)
