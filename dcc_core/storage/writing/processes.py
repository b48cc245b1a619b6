"""Who this process is, and whether another process on this machine is still running."""

import os
from contextlib import suppress
from hashlib import sha256
from pathlib import Path


def user_name() -> str:
    """Return the login name of this process, or "someone" where there is none."""
    with suppress(ImportError, KeyError, OSError):
        import getpass

        return getpass.getuser()
    return "someone"


def host_name() -> str:
    """Return the name of this machine."""
    return os.uname().nodename if hasattr(os, "uname") else os.getenv("COMPUTERNAME", "")


def machine_key() -> str:
    """Return a hash that two processes share only if a process id means the same to both.

    Machines and containers may share a host name, so Linux's ids of the boot and of the process
    namespace count too.
    """
    parts = [host_name()]
    with suppress(OSError):
        parts.append(Path("/proc/sys/kernel/random/boot_id").read_text("ascii"))
        parts.append(str(Path("/proc/self/ns/pid").readlink()))
    return sha256(ascii(parts).encode()).hexdigest()[:16]


def has_ended(pid: int) -> bool:
    """Return whether the process with this id has certainly ended."""
    # On Windows, os.kill would end the process instead of looking for it.
    if os.name != "posix" or pid <= 0:
        return False
    try:
        os.kill(pid, 0)
    except (OSError, OverflowError) as error:
        return isinstance(error, ProcessLookupError)
    with suppress(OSError):
        # A killed process keeps its id, in the state Z, until its parent has asked for its status.
        return Path(f"/proc/{pid}/stat").read_bytes().rpartition(b") ")[2].startswith(b"Z")
    return False
