"""Real servers on the loopback address, with keys and settings that are theirs alone.

A test gets them through the fixtures at the end: `sftp`, `s3`, or `server` for each in turn.
"""

import getpass
import os
import shlex
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from tools.programs import SSHD, all_are_required

KEY_ID, SECRET = "dummy-key-id", "dummy/secret+key"
LOOPBACK = "127.0.0.1"


def free_port():
    with socket.create_server((LOOPBACK, 0)) as listener:
        return listener.getsockname()[1]


def new_key(path):
    """Returns the public half."""
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    return path.with_suffix(".pub").read_text()


def ssh_settings(home, key):
    return (
        f"IdentityFile {key}\nUserKnownHostsFile {home}/.ssh/known_hosts\n"
        f"GlobalKnownHostsFile {home}/none\nKexAlgorithms curve25519-sha256\n"
    )


class Server:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self._processes = []
        self.running = False

    def start(self):
        with (self.folder / "log").open("ab") as log:
            self._main = subprocess.Popen(self.command(), stdout=log, stderr=log)
        self._processes = [psutil.Process(self._main.pid)]
        deadline = time.monotonic() + 60
        while self._main.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection((LOOPBACK, self.port)):
                self.running = True
                return
            time.sleep(0.02)
        self.kill()
        raise RuntimeError((self.folder / "log").read_text())

    def _signal(self, action):
        """sshd serves each connection from a process of its own."""
        with suppress(psutil.NoSuchProcess):
            self._processes += self._processes[0].children(recursive=True)
        for process in self._processes:
            with suppress(psutil.NoSuchProcess):
                action(process)

    def kill(self):
        self._signal(psutil.Process.kill)
        self._main.wait()
        self.running = False

    def hang(self):
        self._signal(psutil.Process.suspend)

    def revive(self):
        if self.running:
            self._signal(psutil.Process.resume)
        else:
            self.start()


class Sshd(Server):
    def __init__(self, folder, program, **changes):
        super().__init__(folder)
        self._program = program
        self.known_host = f"[{LOOPBACK}]:{self.port} {new_key(folder / 'host')}"
        self.key = folder / "user"
        (folder / "authorized").write_text(new_key(self.key))
        settings = {
            "ListenAddress": f"{LOOPBACK}:{self.port}",
            "HostKey": folder / "host",
            "AuthorizedKeysFile": folder / "authorized",
            "AuthenticationMethods": "publickey",
            "PidFile": "none",
            "StrictModes": "no",
            "Subsystem": "sftp internal-sftp",
            "ForceCommand": "internal-sftp",
            "DisableForwarding": "yes",
        } | changes
        (folder / "config").write_text("".join(f"{k} {v}\n" for k, v in settings.items()))
        if os.geteuid() == 0 and sys.platform == "linux":
            # Run by root, sshd wants the empty folder that its service would have made.
            Path("/run/sshd").mkdir(exist_ok=True)

    def command(self):
        return [self._program, "-D", "-e", "-f", self.folder / "config"]

    def trust(self, home):
        """Let a user with this home folder know the server and log in to it."""
        (home / ".ssh").mkdir(exist_ok=True)
        known = f"@cert-authority *.invalid a b\n{self.known_host}"
        (home / ".ssh/known_hosts").write_text(known)
        (home / ".ssh/config").write_text(ssh_settings(home, self.key))

    def place(self, folder, password=""):
        login = getpass.getuser() + (password and f":{password}")
        return f"sftp://{login}@{LOOPBACK}:{self.port}{folder}"

    def contents(self, folder):
        return {path.name: path.read_bytes() for path in folder.glob("*")}

    def put(self, path, data):
        path.write_bytes(data)

    def delete(self, path):
        path.unlink()


class Moto(Server):
    """A folder's path is its prefix in one bucket."""

    BUCKET = "shards"

    @property
    def endpoint(self):
        return f"http://{LOOPBACK}:{self.port}"

    def command(self):
        return [sys.executable, "-m", "moto.server", "-H", LOOPBACK, "-p", str(self.port)]

    def start(self):
        import boto3
        from botocore.config import Config

        super().start()
        session = boto3.Session(KEY_ID, SECRET, region_name="us-east-1")
        self.client = session.client("s3", endpoint_url=self.endpoint, config=Config(proxies={}))
        self.client.create_bucket(Bucket=self.BUCKET)

    def place(self, folder, password=""):
        return f"s3://{password and f'{KEY_ID}:{password}@'}{self.BUCKET}{folder}"

    def contents(self, folder):
        """Unfinished uploads count too: they are billed."""
        where = {"Bucket": self.BUCKET, "Prefix": f"{str(folder)[1:]}/"}
        found = {
            each["Key"]: self.client.get_object(Bucket=self.BUCKET, Key=each["Key"])["Body"].read()
            for each in self.client.list_objects_v2(**where).get("Contents", [])
        }
        for each in self.client.list_multipart_uploads(**where).get("Uploads", []):
            found[f"{each['Key']} (unfinished)"] = b""
        return {key.rpartition("/")[2]: data for key, data in found.items()}

    def put(self, path, data):
        self.client.put_object(Bucket=self.BUCKET, Key=str(path)[1:], Body=data)

    def delete(self, path):
        self.client.delete_object(Bucket=self.BUCKET, Key=str(path)[1:])


@pytest.fixture
def home(tmp_path_factory, monkeypatch):
    """An empty home folder. Nothing of the user's is read, and no request can leave the machine."""
    import fsspec.config

    home = tmp_path_factory.mktemp("home")
    for name in list(os.environ):
        if name.startswith(("AWS_", "FSSPEC_", "SSH_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    settings = {
        "HOME": str(home),
        "USERPROFILE": str(home),
        # ssh finds the home folder in the list of users, not in HOME.
        "DCC_SSH_COMMAND": f"ssh -F {shlex.quote(str(home / '.ssh/config'))}",
        "AWS_ACCESS_KEY_ID": KEY_ID,
        "AWS_SECRET_ACCESS_KEY": SECRET,
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_ENDPOINT_URL": f"http://{LOOPBACK}:{free_port()}",
    }
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    for protocol in list(fsspec.config.conf):
        monkeypatch.delitem(fsspec.config.conf, protocol)
    return home


def start_sshd(folder, **changes):
    if not (program := SSHD.find()):
        (pytest.fail if all_are_required() else pytest.skip)(SSHD.advice)
    server = Sshd(folder, program, **changes)
    try:
        server.start()
    except RuntimeError as error:
        (pytest.fail if all_are_required() else pytest.skip)(f"sshd does not start: {error}")
    return server


@pytest.fixture(scope="session")
def sshd(tmp_path_factory):
    yield (server := start_sshd(tmp_path_factory.mktemp("sshd")))
    server.kill()


@pytest.fixture(scope="session")
def moto(tmp_path_factory):
    server = Moto(tmp_path_factory.mktemp("moto"))
    server.start()
    yield server
    server.kill()


@pytest.fixture
def sftp(sshd, home):
    sshd.revive()
    sshd.trust(home)
    return sshd


@pytest.fixture
def s3(moto, home, monkeypatch):
    moto.revive()
    monkeypatch.setenv("AWS_ENDPOINT_URL", moto.endpoint)
    return moto


@pytest.fixture(params=["sftp", "s3"])
def server(request):
    return request.getfixturevalue(request.param)
