"""A channel made by OpenSSH's `ssh` program, so that all of the user's SSH settings apply."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryFile

from dcc_core.errors import InvalidInput
from dcc_core.storage.places.location import reason
from dcc_core.storage.places.url import Url

CHANGED_KEY = "the server's host key is not the one in known_hosts"
UNKNOWN_KEY = "the server's host key is not in known_hosts; check it and add it with ssh"
REFUSED_LOGIN = "the login was refused"

_COMMAND_VARIABLE = "DCC_SSH_COMMAND"
_OPTIONS = (
    # Several places connect at once, often with nobody at the terminal to answer a prompt.
    "BatchMode=yes",
    # The reason for a failure must be printed, and nothing else.
    "LogLevel=ERROR",
    # The rest turn off settings that are meant for an interactive login.
    "ClearAllForwardings=yes",
    "ControlMaster=no",
    "ForwardAgent=no",
    "ForwardX11=no",
    "PermitLocalCommand=no",
    "RemoteCommand=none",
    "RequestTTY=no",
)
# With "StrictHostKeyChecking no", ssh prints these warnings and carries on. We do not.
_FATAL_WARNINGS = {
    "REMOTE HOST IDENTIFICATION HAS CHANGED": CHANGED_KEY,
    "REVOKED HOST KEY DETECTED": "the server's host key is marked as revoked in known_hosts",
}
_FAILURES = _FATAL_WARNINGS | {
    "Host key verification failed": UNKNOWN_KEY,
    "Permission denied (": REFUSED_LOGIN,
}
_SECONDS_TO_EXIT = 2


def ssh_command() -> list[str] | None:
    """Return the words of DCC_SSH_COMMAND, or else the installed `ssh`, or else None."""
    if not (command := os.getenv(_COMMAND_VARIABLE, "").strip()):
        return [program] if (program := shutil.which("ssh")) else None
    try:
        return shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError:
        raise InvalidInput(f"{_COMMAND_VARIABLE} has a quotation that is not closed") from None


class OpenSshChannel:
    """The standard input and output of `ssh -s HOST sftp`. See `protocol.Channel`."""

    def __init__(self, command: list[str], url: Url) -> None:
        self._command = [*command, *(f"-o{option}" for option in _OPTIONS)]
        self._command += ["-p", str(url.port)] if url.port else []
        self._command += ["-l", url.user] if url.user else []
        self._command += ["-s", "--", url.host, "sftp"]
        self._process: subprocess.Popen[bytes] | None = None
        self._answered = False

    def open(self) -> None:
        self._log = TemporaryFile("a+b", buffering=0)  # noqa: SIM115
        try:
            # In a session of its own, ssh outlives Ctrl-C, so that drafts can still be removed.
            self._process = subprocess.Popen(
                self._command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            self._log.close()
            raise ConnectionError(f"cannot run {self._command[0]}: {reason(error)}") from None
        assert self._process.stdin
        assert self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout

    def send(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._input.write(data) :]
        except OSError:
            raise self._failure() from None

    def receive(self, limit: int) -> bytes:
        if not (data := self._output.read(limit)):
            raise self._failure()
        if not self._answered:
            self._answered = True
            if warning := _recognize(self._printed(), _FATAL_WARNINGS):
                raise ConnectionError(warning)
        return data

    def close(self) -> None:
        if not (process := self._process):
            return
        if process.poll() is None:
            if sys.platform == "win32":
                process.terminate()
            else:
                # The group also holds the connection to a jump host.
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGTERM)
        if not self._has_exited():
            process.kill()
            process.wait()
        for file in (self._input, self._output, self._log):
            file.close()

    def _has_exited(self) -> bool:
        assert self._process
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_EXIT)
        return self._process.returncode is not None

    def _printed(self) -> str:
        self._log.seek(0)
        return self._log.read().decode("utf-8", "replace")

    def _failure(self) -> ConnectionError:
        """Return an error that says why ssh closed the channel."""
        self._has_exited()
        printed = self._printed()
        last_lines = "; ".join(printed.strip().splitlines()[-3:])
        explanation = re.sub(r"^ssh: (connect to host \S+ port \d+: )?", "", last_lines)
        known = _recognize(printed, _FAILURES)
        return ConnectionError(known or explanation or "the connection was closed")


def _recognize(printed: str, meanings: dict[str, str]) -> str | None:
    return next((meaning for phrase, meaning in meanings.items() if phrase in printed), None)
