"""A static host that a test can redeploy, slow down or break."""

from functools import partial
from pathlib import Path
from threading import Thread
from typing import Any, Self

from tools.server import Server, StaticFiles


class Host:
    """Serves each folder of `sites` under its sub-path, and nothing else."""

    def __init__(self, sites: dict[str, Path]) -> None:
        self.sites = sites
        self.headers: dict[str, str] = {}
        # By the end of a path: an HTTP status to answer with, or other contents.
        self.faults: dict[str, int | bytes] = {}
        self.requests: list[str] = []
        self.is_down = False
        # MIME types by the end of a path, in place of the right ones.
        self.types: dict[str, str] = {}
        # As on Cloudflare Pages: x.html redirects to x, and index.html to its folder.
        self.strips_html = False
        self._server = Server(("127.0.0.1", 0), partial(_Handler, self))
        self.origin = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self) -> Self:
        Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()


class _Handler(StaticFiles):
    def __init__(self, host: Host, *arguments: Any) -> None:
        self.host = host
        super().__init__(*arguments)

    def _sub_path(self) -> str:
        return max(filter(self.path.startswith, self.host.sites), key=len, default="")

    def do_GET(self) -> None:
        if self.host.is_down:
            return
        self.host.requests.append(self.path)
        # Two deployments built within a second would otherwise look unchanged.
        del self.headers["If-Modified-Since"]
        faults = [fault for end, fault in self.host.faults.items() if self.path.endswith(end)]
        if not self._sub_path():
            self.send_error(404)
        elif self.host.strips_html and self.path.endswith(".html"):
            self.send_response(308)
            self.send_header("Location", self.path.removesuffix(".html").removesuffix("index"))
            self.end_headers()
        elif not faults:
            super().do_GET()
        elif isinstance(faults[0], int):
            self.send_error(faults[0])
        else:
            self.send_response(200)
            self.send_header("Content-Type", self.guess_type(self.path))
            self.end_headers()
            self.wfile.write(faults[0])

    def translate_path(self, path: str) -> str:
        self.directory = str(self.host.sites[self._sub_path()])
        file = super().translate_path("/" + path.removeprefix(self._sub_path()))
        return f"{file}.html" if self.host.strips_html and Path(f"{file}.html").exists() else file

    def guess_type(self, path: Any) -> str:
        types = [kind for end, kind in self.host.types.items() if str(path).endswith(end)]
        return types[0] if types else super().guess_type(path)

    def end_headers(self) -> None:
        for name, value in self.host.headers.items():
            self.send_header(name, value)
        super().end_headers()
