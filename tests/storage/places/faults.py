"""Servers that misbehave or lack features, and a helper for places that refuse to be used."""

import http.client
import os
import socket
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl, unquote, urlsplit

import paramiko
import pytest

from dcc_core.storage import split, verify
from tests.storage.servers import LOOPBACK


def why_unreachable(place, tmp_path):
    """Return why a split fails, which must also be why `verify` counts the place as missing."""
    with pytest.raises(OSError, match="://") as caught:
        split(BytesIO(b"data"), [tmp_path / "near", place], 1, 1, name="f")
    assert not (tmp_path / "near").exists()
    [shard] = verify(place).shards
    assert (shard.status, shard.detail) == ("unreachable", caught.value.strerror)
    return shard.detail


class S3Front(ThreadingHTTPServer):
    """A proxy before moto. It records the requests, and answers one itself where `rule` says so.

    `rule(request)` returns None to pass the request on, or else an HTTP status and an error code.
    """

    def __init__(self, moto):
        super().__init__((LOOPBACK, 0), _S3Handler)
        self.moto = moto
        self.requests = []
        self.rule = lambda request: None
        self.endpoint = f"http://{LOOPBACK}:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()


class _S3Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def answer(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = SimpleNamespace(
            method=self.command,
            key=unquote(url.path).removeprefix(f"/{self.server.moto.BUCKET}").lstrip("/"),
            query=dict(parse_qsl(url.query, keep_blank_values=True)),
            headers=self.headers,
            size=len(body),
        )
        self.server.requests.append(request)
        if refusal := self.server.rule(request):
            status, code = refusal
            body = f"<Error><Code>{code}</Code><Message>{code}</Message></Error>".encode()
            headers = [("Content-Length", len(body))]
        else:
            status, headers, body = self._pass_on(body)
        with suppress(OSError):
            self.send_response_only(status)
            for name, value in headers:
                if name.lower() != "connection":
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(b"" if self.command == "HEAD" else body)

    def _pass_on(self, body):
        del self.headers["Expect"]
        connection = http.client.HTTPConnection(LOOPBACK, self.server.moto.port, timeout=60)
        connection.request(self.command, self.path, body, dict(self.headers))
        response = connection.getresponse()
        return response.status, response.getheaders(), response.read()

    do_GET = do_HEAD = do_PUT = do_POST = do_DELETE = answer


@contextmanager
def password_server(password):
    """Run paramiko's SFTP server, which lacks OpenSSH's extensions. Yield its port and key."""
    key, transports = paramiko.ECDSAKey.generate(), []

    class Login(paramiko.ServerInterface):
        def check_auth_password(self, user, given):
            return paramiko.AUTH_SUCCESSFUL if given == password else paramiko.AUTH_FAILED

        def check_channel_request(self, *_):
            return paramiko.OPEN_SUCCEEDED

    def serve():
        with suppress(OSError):
            while True:
                connection = listener.accept()[0]
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                transports.append(transport := paramiko.Transport(connection))
                transport.add_server_key(key)
                transport.set_subsystem_handler("sftp", paramiko.SFTPServer, _PlainFiles)
                transport.start_server(threading.Event(), Login())

    with socket.create_server((LOOPBACK, 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        try:
            yield listener.getsockname()[1], f"{key.get_name()} {key.get_base64()}"
        finally:
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)
            for transport in transports:
                transport.close()


def _with_status(operation):
    def method(_, *arguments):
        try:
            result = operation(*arguments)
        except OSError as error:
            return paramiko.SFTPServer.convert_errno(error.errno)
        return paramiko.SFTP_OK if result is None else result

    return method


def _attributes(path):
    return paramiko.SFTPAttributes.from_stat(Path(path).lstat(), Path(path).name)


def _open(path, flags, _):
    handle = paramiko.SFTPHandle(flags)
    mode = "wb" if flags & os.O_WRONLY else "rb"
    handle.readfile = handle.writefile = os.fdopen(os.open(path, flags, 0o666), mode)
    return handle


def _rename(path, target):
    os.link(path, target)
    Path(path).unlink()


class _PlainFiles(paramiko.SFTPServerInterface):
    stat = lstat = _with_status(_attributes)
    list_folder = _with_status(lambda path: [*map(_attributes, Path(path).iterdir())])
    open = _with_status(_open)
    remove = _with_status(os.unlink)
    rename = _with_status(_rename)
    mkdir = _with_status(lambda path, _: Path(path).mkdir())
    rmdir = _with_status(os.rmdir)
