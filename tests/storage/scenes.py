"""Short ways to store, read back and interrupt, for tests of whole commands."""

import errno
import os
import signal
from io import BytesIO
from itertools import count

from dcc_core.storage import join, split, tasks

# The calls at which a process can be stopped between two changes to a folder.
STEPS = ("open", "fsync", "link", "rename", "replace", "unlink")
NOT_REACHED = 100


def store(places, data, k=2, m=4, name="f", **options):
    return split(BytesIO(data), places, k, m, name=name, **options)


def fetch(places, **options):
    join(places, output := BytesIO(), **options)
    return output.getvalue()


def tree(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def backdate(folders, seconds=60):
    """Make the files older, so that they differ from the next ones on any file system."""
    for path in [path for folder in folders for path in folder.glob("*")]:
        os.utime(path, (path.stat().st_mtime - seconds,) * 2)


def words(paths):
    return " ".join(f"'{path}'" for path in paths)


def once(action):
    """Return a `progress` function that runs `action` the first time it is called."""
    pending = [action]
    return lambda *_: pending and pending.pop()()


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


def in_child(action):
    """Return the exit code of a process that runs `action`: 0, an errno, or minus a signal."""
    if not (child := os.fork()):
        code = 255
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(60)
            action()
            code = 0
        except OSError as error:
            code = error.errno
        finally:
            os._exit(code)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def interrupted(action, step, mishap=kill, threads=True):
    """Run `action` in a child that meets `mishap` at this step, and return its exit code.

    The code is NOT_REACHED if the action has fewer steps. Without threads, their order is fixed.
    """

    def sabotaged():
        tasks.HAS_THREADS = threads
        calls = count()
        for name in STEPS:

            def counted(*args, real=getattr(os, name), **options):  # noqa: B008
                if next(calls) == step:
                    mishap()
                return real(*args, **options)

            setattr(os, name, counted)
        action()
        if next(calls) <= step:
            os._exit(NOT_REACHED)

    return in_child(sabotaged)
