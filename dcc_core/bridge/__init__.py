"""The page's interface to the library, which answers each JSON request with a JSON response.

The request ``{"command": "workbench.decode", "params": {...}}`` runs ``COMMANDS["decode"]`` of
``dcc_core.bridge.workbench.commands``. The page and this package ship together, so the commands are
internal and may change.
"""

import json
from importlib import import_module

from dcc_core.bridge.call import Call, Command
from dcc_core.errors import InvalidInput

__all__ = ["Call", "handle"]

_VIEWS = ("workbench", "stream", "encoder", "experiments", "storage")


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
