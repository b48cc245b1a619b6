"""A plain static server on the loopback address."""

import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tools.workspace import BuildError

_USUAL_PORT = 8000


class StaticFiles(SimpleHTTPRequestHandler):
    """Serves the files of one folder, with the MIME types that browsers insist on."""

    # Python takes types from the system, and Windows often calls JavaScript plain text.
    extensions_map = {  # noqa: RUF012 (the base class declares it so)
        ".css": "text/css",
        ".js": "text/javascript",
        ".wasm": "application/wasm",
    }

    def handle(self) -> None:
        """Answer the requests of one connection."""
        with suppress(ConnectionError):  # The browser left before the download ended.
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """Stay quiet: one visit is about a hundred requests."""


class Server(ThreadingHTTPServer):
    """A server that can take all of a page's requests at once."""

    # With the default of 5, a burst of requests loses connections and waits a second for each.
    request_queue_size = 128
    # Elsewhere this only frees a port that was just closed. On Windows it binds a busy one.
    allow_reuse_address = sys.platform != "win32"


def listen(folder: Path, port: int | None) -> Server:
    """Return a server for ``folder``. Without a port, it takes 8000 or else any free one."""
    handler = partial(StaticFiles, directory=str(folder))
    try:
        return Server(("127.0.0.1", _USUAL_PORT if port is None else port), handler)
    except (OSError, OverflowError) as error:
        if port is None:
            return listen(folder, 0)
        raise BuildError(f"cannot serve on port {port} ({error}). Choose another --port.") from None
