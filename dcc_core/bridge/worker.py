"""The function that the page's worker calls; only strings and numbers cross to JavaScript."""

import json
from collections.abc import Callable
from pathlib import Path

from dcc_core.bridge import Call, handle


def answer(
    request_json: str, inputs: str, outputs: str, post_progress: Callable[[str], object]
) -> str:
    """Handle a request whose files, named 0, 1, ..., are in the folder ``inputs``."""

    def report(done: float, total: float, detail: object) -> None:
        post_progress(json.dumps({"done": done, "total": total, "detail": detail}))

    files = sorted(Path(inputs).iterdir(), key=lambda path: int(path.name))
    return handle(request_json, Call(tuple(files), Path(outputs), report))
