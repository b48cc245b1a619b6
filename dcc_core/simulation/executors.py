"""The executors that the command starts: processes on this machine, or a Dask cluster.

What they need is imported on use: it is slow to load, and the browser has none of it.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

from dcc_core.errors import InvalidInput, require_integer
from dcc_core.extras import install_command
from dcc_core.simulation.running import MAX_BATCHES_IN_FLIGHT

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_JOBS = 61 if os.name == "nt" else MAX_BATCHES_IN_FLIGHT  # Windows can wait on no more
_SECONDS_TO_CONNECT = 10


class WorkersLost(Exception):
    """The run cannot go on, for the reason given. Its rows so far are sound."""


@contextmanager
def processes(jobs: int) -> Iterator[Executor]:
    """A pool whose processes end with the block, even in the middle of a slow word."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import active_children

    jobs, others = require_integer("jobs", jobs, 1, _MOST_JOBS), set(active_children())
    with ProcessPoolExecutor(jobs, initializer=_serve_the_parent) as pool:
        try:
            yield pool
        except BrokenExecutor:
            raise WorkersLost("a worker process was killed, perhaps for want of memory") from None
        finally:
            for child in set(active_children()) - others:
                child.terminate()


def _serve_the_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    import signal
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()


@contextmanager
def cluster(address: str, on_no_workers: Callable[[], None]) -> Iterator[Executor]:
    """The Dask scheduler at `address`. It gives the work of a lost worker to another."""
    from concurrent.futures import CancelledError

    try:
        from distributed import KilledWorker
    except ImportError:
        raise InvalidInput(
            f"a scheduler needs Dask; install it with: {install_command('dask')}",
            parameter="scheduler",
        ) from None
    with _quiet(), _connected(address) as client:
        try:
            if not _ready_workers(client):
                on_no_workers()
            yield client.get_executor(pure=False)
        except KilledWorker:
            raise WorkersLost("workers keep dying on the same words") from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise WorkersLost(f"the scheduler at {address} was lost or dropped the work") from None


def _connected(address: str) -> Any:
    """A client. Left to itself, it waits for ever on a server that does not answer."""
    import asyncio

    from distributed import Client, Security, rpc

    async def identity() -> Any:
        secured = Security().get_connection_args("client")
        async with rpc(address, timeout=_SECONDS_TO_CONNECT, connection_args=secured) as server:
            return await asyncio.wait_for(server.identity(), _SECONDS_TO_CONNECT + 1)

    _check_address(address)
    try:
        if (kind := asyncio.run(identity())["type"]) == "Scheduler":
            return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        reason = f"a {kind} answers there"
    except Exception as error:  # another kind of server can cause any
        reason = str(error.__cause__ or error).rpartition(": ")[2] or _why_silent(address)
    raise InvalidInput(
        f"cannot reach a Dask scheduler at {address}: {reason}", parameter="scheduler"
    )


def _why_silent(address: str) -> str:
    """Dask reports only its last try, which the deadline can cut short before it is refused."""
    from socket import create_connection

    from distributed.comm import get_address_host_port

    try:
        create_connection(get_address_host_port(address), 1).close()
    except OSError as error:
        return error.strerror or "no answer"
    return "no answer"


def _check_address(address: str) -> None:
    """Dask would read some faulty addresses as others."""
    from distributed.comm import get_address_host_port

    with suppress(ValueError):
        host, port = get_address_host_port(address)
        if host and 0 < port < 2**16:
            return
    raise InvalidInput(
        f"scheduler must be an address such as tcp://HOST:8786, not {address!r:.60}",
        parameter="scheduler",
    )


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each result that is on its way when the connection closes."""
    import logging

    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)


def _ready_workers(client: Any) -> int:
    """Asked first, since a task that cannot be read can bring a worker down."""

    def has_this_module() -> bool:  # local, so that it is sent whole and not by its name
        try:
            return bool(import_module(__name__))
        except ImportError:
            return False

    workers = client.run(has_this_module, on_error="ignore")
    machines = {"the scheduler": client.run_on_scheduler(has_this_module), **workers}
    if lacking := [name for name, ready in machines.items() if not ready]:
        raise InvalidInput(
            f"install this release of dcc-core throughout the cluster: {lacking[0]} lacks it",
            parameter="scheduler",
        )
    return len(workers)
