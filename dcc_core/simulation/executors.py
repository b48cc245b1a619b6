"""The executors that the command starts: processes on this machine, or a Dask cluster.

What they need is imported on use: it is slow to load, and the browser has none of it.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from dcc_core.errors import InvalidInput, require_integer
from dcc_core.extras import install_command
from dcc_core.simulation import running

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Windows can wait on no more than 61 processes.
_MOST_JOBS = 61 if os.name == "nt" else running.MAX_BATCHES_IN_FLIGHT
_SECONDS_TO_CONNECT = 10


class WorkersLost(Exception):
    """The run cannot go on, for the reason in the message. Its rows so far are valid."""


@contextmanager
def processes(jobs: int) -> Iterator[Executor]:
    """Provide a pool of `jobs` processes, which are ended on exit even if they are busy."""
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
    """Make a worker process ignore Ctrl-C, and exit when its parent process is killed."""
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
    """Provide an executor for the Dask scheduler at `address`, after checking its cluster.

    `on_no_workers` is called if no worker has joined yet. Dask gives the work of a lost worker to
    another one.
    """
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
    """Return a Dask client. The server is asked first, as a client would wait on it for ever."""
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
    """Return why a connection fails. Dask reports only its last try, which may have timed out."""
    from socket import create_connection

    from distributed.comm import get_address_host_port

    try:
        create_connection(get_address_host_port(address), 1).close()
    except OSError as error:
        return error.strerror or "no answer"
    return "no answer"


def _check_address(address: str) -> None:
    """Refuse an address without a valid host and port, which Dask might read as another one."""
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
    """Turn logging off: Dask logs a traceback for each result that a closed connection loses."""
    import logging

    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)


def _ready_workers(client: Any) -> int:
    """Return the number of workers, or refuse a cluster on which the work could not run.

    This comes before any task, because a task that cannot be read can bring a worker down.
    """
    from pkgutil import resolve_name

    _require_same_python(client.get_versions())
    # A function of the standard library is sent by its name, never as bytecode.
    question = (resolve_name, f"{running.__name__}:WORK_FORMAT")
    try:
        scheduler = client.run_on_scheduler(*question)
    except (ImportError, AttributeError):
        scheduler = None
    workers = client.run(*question, on_error="return")
    for name, answer in {"the scheduler": scheduler, **workers}.items():
        is_gone = isinstance(answer, OSError)  # Dask goes on without such a worker
        if answer != running.WORK_FORMAT and not is_gone:
            raise InvalidInput(
                f"install this release of dcc-core throughout the cluster: {name} lacks it",
                parameter="scheduler",
            )
    return len(workers)


def _require_same_python(versions: dict[str, Any]) -> None:
    """Refuse a cluster with another minor version of Python, at which Dask itself only warns.

    Dask sends some functions as bytecode, and another version of Python can crash on it.
    """
    ours = _python_version(versions["client"])
    for name, machine in {"the scheduler": versions["scheduler"], **versions["workers"]}.items():
        if (theirs := _python_version(machine)) != ours:
            raise InvalidInput(
                f"{name} runs Python {theirs}, and this command runs Python {ours}; "
                "Dask needs the same version throughout the cluster",
                parameter="scheduler",
            )


def _python_version(machine: dict[str, Any]) -> str:
    """Return "3.12" for a machine whose report to Dask says "3.12.4.final.0"."""
    return ".".join(machine["host"]["python"].split(".")[:2])
