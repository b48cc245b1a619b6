"""The Python console, which runs what the visitor types.

It has its own worker and its own entry point, so that no request to `handle` can run code.
"""

import ast
import codeop
import inspect
import json
import os
import re
import textwrap
import warnings
from collections.abc import Callable
from functools import cache, reduce
from typing import Any

import dcc_core
from dcc_core.bridge.inputs import Fields, read_any_code
from dcc_core.bridge.transmission import read_algorithm, read_transmission
from dcc_core.bridge.values import Json

# Past these sizes the page would stall, as it would under `while True: print()`.
MOST_CHARACTERS = 100_000
MOST_PIECES = 4000
MOST_LATEX = 6000
MOST_TYPESET = 100

_FILE_NAME = "<console>"
_SYMPY_NAME = re.compile(r"[\w.]*(sympy|mpmath)[\w.]*")
_BOUND: dict[str, Callable[[Fields], object]] = {
    "code": read_any_code,
    "received": lambda fields: read_transmission(fields).received,
    "result": lambda fields: read_transmission(fields).outcome(read_algorithm(fields)),
}


class Output:
    """Sends a command's output to the page while it runs, and cuts it off if it gets too long."""

    def __init__(self, send: Callable[[Json], object]) -> None:
        self._send = send
        self._characters = self._pieces = self._typeset = 0
        self._is_cut = False

    def write(self, kind: str, text: str, latex: str | None = None) -> None:
        """Send a piece of output of the kind "stdout", "stderr" or "value"."""
        if self._is_cut or not text:
            return
        room = MOST_CHARACTERS - self._characters
        self._send({"kind": kind, "text": text[:room], "latex": latex})
        self._characters += len(text)
        self._pieces += 1
        self._is_cut = len(text) > room or self._pieces >= MOST_PIECES
        if self._is_cut:
            self.note("The rest of this output is too long to show.")

    def show(self, value: object) -> None:
        """Send a value as text, and as LaTeX too if it offers that."""
        latex = _latex_of(value) if self._typeset < MOST_TYPESET else None
        self._typeset += latex is not None
        self.write("value", repr(value), latex)

    def note(self, text: str) -> None:
        """Send a remark of the console's own, which no limit applies to."""
        self._send({"kind": "note", "text": text})

    def error(self, text: str) -> None:
        """Send a traceback, or only its end if it is too long."""
        self._send({"kind": "error", "text": text[-MOST_CHARACTERS:]})


def _latex_of(value: Any) -> str | None:
    """Return the LaTeX that Jupyter would show, if it is a single formula of moderate size."""
    source = value._repr_latex_() if hasattr(type(value), "_repr_latex_") else None
    if not isinstance(source, str) or len(source) > MOST_LATEX:
        return None
    formula = re.fullmatch(r"\$+([^$]+)\$+", source.strip())
    return formula[1] if formula else None


def cells(source: str) -> list[str]:
    """Split a pasted ">>>" session into its commands. Any other source is one command."""
    source = textwrap.dedent(source).lstrip("\n")
    if not source.startswith(">>>"):
        return [source]
    commands = re.findall(r"^>>>.*(?:\n\.\.\.(?: .*)?$)*", source, re.MULTILINE)
    return [re.sub(r"^(>>>|\.\.\.) ?", "", command, flags=re.MULTILINE) for command in commands]


def is_unfinished(source: str) -> bool:
    """Say whether the source needs more lines before it can run, as an open bracket does."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return codeop.compile_command(source + "\n", symbol="exec") is None
    except (SyntaxError, ValueError, OverflowError):
        return False


def needs_sympy(source: str) -> bool:
    """Say whether a command names SymPy or mpmath, which the page installs only on demand.

    Comments and ordinary strings do not count. A string that is a module's name does.
    """
    for command in cells(source):
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(command)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
        for node in ast.walk(tree):
            texts = [value for _, value in ast.iter_fields(node) if isinstance(value, str)]
            if any(_SYMPY_NAME.fullmatch(text) for text in texts):
                return True
    return False


def attribute_matches(names: dict[str, object], word: str) -> list[str]:
    """Return the completions of a dotted name, such as "code.dec".

    rlcompleter would compute each cached property that matches, which for a large code takes long.
    """
    first, *path, start = word.split(".")
    try:
        owner = reduce(getattr, path, names[first])
    except Exception:
        return []
    matches = []
    for name in dir(owner):
        if name.startswith(start) and (start or not name.startswith("_")):
            member = inspect.getattr_static(owner, name, None)
            is_called = inspect.isfunction(getattr(member, "__func__", member))
            matches.append(".".join([first, *path, name + "(" * is_called]))
    return matches


def bind(names: dict[str, object], workbench: Fields) -> str:
    """Set `code`, `received` and `result` from the Workbench, and return a note for the visitor."""
    for name in _BOUND:
        names.pop(name, None)
    for name, read in _BOUND.items():
        try:
            names[name] = read(workbench)
        except Exception as error:  # The visitor may have altered the library itself.
            return f"The Workbench has no {name}: {error}"
    return "code, received and result are the Workbench's."


class ConsoleSession:
    """The visitor's variables, and the Pyodide console that runs commands on them."""

    def __init__(self) -> None:
        from pyodide.console import Console

        os.environ["NO_COLOR"] = "1"  # Pyodide's streams claim to be terminals.
        self.output = Output(lambda _: None)
        self._workbench: Fields | None = None
        self._names = {name: getattr(dcc_core, name) for name in dcc_core.__all__}
        self._names |= {"__name__": "__main__", "display": self.display}
        self._console = Console(
            self._names,
            stdin_callback=_refuse_input,
            stdout_callback=lambda text: self.output.write("stdout", text),
            stderr_callback=lambda text: self.output.write("stderr", text),
            filename=_FILE_NAME,
        )

    def display(self, *values: object) -> None:
        """Show values as the console shows a command's result, typeset where they can be."""
        for value in values:
            self.output.show(value)

    def follow(self, workbench: Fields) -> None:
        """Set `code`, `received` and `result` again, but only if the Workbench has changed."""
        if workbench != self._workbench:
            self._workbench = workbench
            self.output.note(bind(self._names, workbench))

    def complete(self, source: str) -> Json:
        """Return the unfinished name at the end of `source`, and its completions."""
        word = re.split(r"[^\w.]", source)[-1]
        if "." in word:
            return {"word": word, "matches": attribute_matches(self._names, word)}
        return {"word": word, "matches": sorted(set(self._console.complete(word)[0]))}

    async def run(self, source: str) -> Json:
        """Run the source and send its output, or else answer that it needs more lines."""
        commands = cells(source)
        if commands == [source] and is_unfinished(source):
            return {"unfinished": True}
        try:
            for command in commands:
                await self._run(command)
        except SystemExit:
            self.output.note("There is nothing to exit. Restart clears the variables.")
        except BaseException as error:  # Console.push would let an interrupt end the worker.
            self.output.error(self._console.formattraceback(error))
        return {"unfinished": False}

    async def _run(self, command: str) -> None:
        from pyodide.code import CodeRunner

        runner = CodeRunner(command, filename=_FILE_NAME, flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        value = await self._console.runcode(command, runner.compile())
        if value is not None:
            self._names["_"] = value
            self.display(value)


def _refuse_input(_size: int) -> str:
    raise OSError("this console cannot ask for input; assign the value to a variable instead")


_session = cache(ConsoleSession)


async def answer(
    request_json: str, _inputs: str, _outputs: str, post_progress: Callable[[str], object]
) -> str:
    """Handle "run" or "complete", as `dcc_core.bridge.worker.answer` does the other commands.

    With the parameter `asksForSympy`, a command that needs SymPy is not run. The answer says so,
    and the page installs SymPy before it sends the command again.
    """
    request, session = json.loads(request_json), _session()
    source = request["params"]["source"]
    session.output = Output(lambda piece: post_progress(json.dumps({"detail": piece})))
    session.follow(request["params"]["workbench"])
    if request["command"] == "complete":
        result = session.complete(source)
    elif request["params"].get("asksForSympy") and needs_sympy(source):
        result = {"needsSympy": True}
    else:
        result = await session.run(source)
    return json.dumps({"result": result})
