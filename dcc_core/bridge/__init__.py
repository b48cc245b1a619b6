"""The page's only door into the library: a JSON request in, a JSON response out.

The request ``{"command": "workbench.decode", "params": {...}}`` runs ``COMMANDS["decode"]`` of
``dcc_core.bridge.workbench``. The page and this package ship together, so the commands are
internal and may change.
"""

import json
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from time import monotonic
from typing import Any

from dcc_core.errors import InvalidInput

_VIEWS = ("workbench", "experiments", "storage")
_SECONDS_BETWEEN_REPORTS = 0.05


class Call:
    """What a command has besides its parameters: files in, a folder for files out, progress."""

    def __init__(
        self,
        inputs: tuple[Path, ...] = (),
        outputs: Path | None = None,
        report: Callable[[float, float, Any], object] | None = None,
    ) -> None:
        self.inputs = inputs
        self._outputs = outputs
        self._report = report
        self._next_report = 0.0

    @property
    def outputs(self) -> Path:
        """An empty folder. Each file left directly in it goes back to the page."""
        if self._outputs is None:
            raise RuntimeError("this call has no folder for output files")
        return self._outputs

    def progress(self, done: float, total: float, detail: Any = None) -> None:
        """Tell the page how far the work is. Frequent reports are thinned; the last never is."""
        if self._report is not None and (done >= total or monotonic() >= self._next_report):
            self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
            self._report(done, total, detail)


Command = Callable[[dict[str, Any], Call], Any]


def handle(request_json: str, call: Call | None = None) -> str:
    """Answer a request with ``{"result": ...}`` or ``{"error": {"kind", "message", ...}}``."""
    try:
        request = json.loads(request_json)
        result = _find(request["command"])(request.get("params", {}), call or Call())
        return json.dumps({"result": result}, allow_nan=False)
    except InvalidInput as error:
        return _failure(
            "invalid-input",
            str(error),
            position=error.position,
            length=error.length,
            parameter=error.parameter,
        )
    except MemoryError:
        return _failure("memory", "The browser ran out of memory. Try a smaller input.")
    except Exception as error:
        import traceback

        return _failure(
            "internal",
            f"This is a fault in the program, not in your input: {type(error).__name__}: {error}",
            traceback=traceback.format_exc(),
        )


def _find(command: str) -> Command:
    view, _, name = command.partition(".")
    commands: dict[str, Command] = (
        import_module(f"{__name__}.{view}").COMMANDS if view in _VIEWS else {}
    )
    if name not in commands:
        raise LookupError(f"there is no command {command!r}")
    return commands[name]


def _failure(kind: str, message: str, **details: object) -> str:
    place = {"position": None, "length": None, "parameter": None}
    return json.dumps({"error": {"kind": kind, "message": message, **place, **details}})
